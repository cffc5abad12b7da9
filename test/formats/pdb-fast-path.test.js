import assert from "node:assert/strict";
import fc from "fast-check";
import { readStructureFile } from "../../src/formats/index.ts";
import { atomLine } from "./support.js";

const column = (width, letters) =>
  fc.string({ unit: fc.constantFrom(...letters), minLength: width, maxLength: width });
const coordinate = fc.integer({ min: -999_999, max: 9_999_999 }).map((value) => value / 1000);
const usualLine = fc
  .record({
    record: fc.constantFrom("ATOM", "HETATM"),
    name: fc.oneof(fc.constantFrom(" CA ", "CA  ", "HD11"), column(4, " CH1'")),
    alt: fc.constantFrom(" ", " ", "A", "B"),
    residue: fc.constantFrom("ALA", "ALA", "TIP3", "A"),
    chain: fc.constantFrom("A", "A", " "),
    number: fc.constantFrom(1, 1, 2, -3, "-0", 9999, 2710, "271a", "A000", "****", "1 ", "1 2"),
    code: fc.constantFrom(" ", " ", "A", "5"),
    at: fc.tuple(coordinate, coordinate, coordinate),
    segment: fc.constantFrom("", "", "", "", "PROA"),
    element: fc.constantFrom("C", "", "ZN", "C ", "D", "XX"),
    charge: fc.constantFrom("", "", "", "", "2+"),
  })
  .map(atomLine);
const slip = fc.tuple(
  fc.integer({ min: 6, max: 79 }),
  fc.constantFrom(" ", "-", ".", "0", "9", "A"),
);
const line = fc
  .tuple(usualLine, fc.array(slip, { maxLength: 2 }))
  .map(([text, slips]) =>
    slips.reduce(
      (result, [at, letter]) => result.slice(0, at) + letter + result.slice(at + 1),
      text,
    ),
  );

/** Lines that differ only in the atom's own columns, as those of one residue do. */
const residue = fc
  .tuple(usualLine, fc.array(line, { minLength: 1, maxLength: 4 }))
  .map(([first, lines]) =>
    lines.map((text) => text.slice(0, 16) + first.slice(16, 27) + text.slice(27)),
  );
const lines = fc
  .array(fc.oneof(line, residue), { minLength: 1, maxLength: 12 })
  .map((parts) => parts.flat());

async function outcome(lines) {
  const options = { format: "pdb", faultTolerant: true };
  return readStructureFile(`${lines.join("\n")}\nEND\n`, options).then(
    ({ structure, skipped }) => [structure.data, skipped],
    (error) => error.problems ?? assert.fail(error),
  );
}

describe("the quick way through a PDB atom line", () => {
  it("gives what the general way gives", async () => {
    await fc.assert(
      fc.asyncProperty(lines, async (lines) => {
        // Blanks past column 80 mean nothing, but only the general way takes them.
        const padded = lines.map((text) => `${text}   `);
        assert.deepEqual(await outcome(lines), await outcome(padded));
      }),
      { seed: 1, numRuns: 400 },
    );
  });

  it("keeps its place in a long file, past other scripts and very long lines", async () => {
    const others = ["REMARK Å 蛋白質 🧬", "", `REMARK ${"x".repeat(40_000)}`];
    const long = Array.from({ length: 1500 }, (_, at) =>
      at % 300 === 7
        ? others[Math.floor(at / 300) % 3]
        : atomLine({
            name: ` C${at % 9} `,
            number: Math.floor(at / 9),
            at: [at, -at / 8, 1],
            element: "C",
          }),
    );
    const read = await outcome(long);
    assert.equal(read[0].chains[0].residues.at(-1).atoms.at(-1).x, 1499);
    assert.deepEqual(read, await outcome(long.map((text) => `${text}   `)));
  });
});
