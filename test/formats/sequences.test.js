import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import fc from "fast-check";
import {
  readAlignment,
  readProfile,
  readSequence,
  readSequences,
  writeSequences,
} from "../../src/formats/index.ts";
import { loadAlignment, loadSequence, saveSequences } from "../../src/node/sequence-files.ts";
import { scratchFolder } from "../support/cli.js";

const CLUSTAL = `CLUSTAL O(1.2.4) multiple sequence alignment

one   MK-AV 4
two   MRWGV 5
      *: .*

one   LE 6
two   -e 6
       *
`;
const ROWS = [
  { name: "one", letters: "MK-AVLE" },
  { name: "two", letters: "MRWGV-e" },
];

describe("sequence files", () => {
  it("reads FASTA with descriptions, comments, blanks and a closing star", () => {
    assert.deepEqual(readSequences("; note\n>sp|P1|X  a b \nAC de\n\nF*\n> y\nG*H"), [
      { name: "sp|P1|X", description: "a b", letters: "ACdeF" },
      { name: "y", letters: "G*H" },
    ]);
    assert.deepEqual(readSequence("ACD\nEF\n"), { name: "", letters: "ACDEF" });
  });

  it("reads PIR, whose second line is never letters", () => {
    assert.deepEqual(readSequences("C; note\n>P1;a b\nACD\nEF/ G-\nH*\nR; note\n>DL;c\n\nAT\n*"), [
      { name: "a b", description: "ACD", letters: "EF/G-H", pirCode: "P1" },
      { name: "c", letters: "AT", pirCode: "DL" },
    ]);
  });

  it("reads Clustal in any encoding and line ending, whatever the extension", () => {
    const windows = Buffer.from(`\ufeff${CLUSTAL.replaceAll("\n", " \r\n")}`, "utf16le");
    for (const input of [CLUSTAL, windows, CLUSTAL.trimEnd()]) {
      assert.deepEqual(readAlignment(input, { file: "x.FASTA" }), ROWS);
    }
    assert.equal(readSequence(">a\nAC\n", { file: "x.aln" }).letters, "AC");
  });

  it("marks conserved columns", () => {
    assert.equal(writeSequences(ROWS, { format: "clustal" }).split("\n")[5].slice(16), "*: .* *");
    const bases = ["AAT", "ATT"].map((letters) => ({ name: "n", letters }));
    assert.equal(writeSequences(bases, { format: "clustal" }).split("\n")[5].slice(16), "* *");
  });

  it("reads back what it writes", () => {
    const alignments = fc.integer({ min: 1, max: 130 }).chain((length) => {
      const letters = fc.string({
        unit: fc.constantFrom(..."ACWy-.".split("")),
        minLength: length,
        maxLength: length,
      });
      const name = fc.stringMatching(/^[a-c1>|][\w*;>/-]{0,25}$/);
      return fc.array(fc.record({ name, letters }), { minLength: 1, maxLength: 4 });
    });
    fc.assert(
      fc.property(alignments, fc.constantFrom("fasta", "clustal", "pir"), (rows, format) => {
        const pairs = (list) => list.map(({ name, letters }) => [name, letters]);
        assert.deepEqual(pairs(readAlignment(writeSequences(rows, { format }))), pairs(rows));
      }),
      { seed: 5 },
    );
    const stop = { name: "a", description: "b >c", letters: "AC*" };
    assert.deepEqual(
      readSequence(writeSequences({ ...stop, description: "b\n>c" }, { format: "fasta" })),
      stop,
    );
  });

  it("names the line of each fault", () => {
    for (const [text, message] of [
      ["", /is empty/],
      ["<html>", /HTML or XML page, not a sequence file/],
      [">a\nAC\nA1\n", /x:3: "1" is not a residue code/],
      [">a\n>b\nAC\n", /x:1: "a" has no letters/],
      [">a\nAC\n>b\nA\n", /x:3: "b" has 1 columns, but "a" has 2/],
      [">P1;a\n\nAC\n>P1;b\n\nAC*\n", /x:1: "a" does not end with \*/],
      [CLUSTAL.slice(0, CLUSTAL.indexOf("two   -e")), /x:7: the block has no row for "two"/],
      [CLUSTAL.replace("two   -e", "six   -e"), /x:8: expected the row of "two"/],
    ]) {
      assert.throws(() => readAlignment(text, { file: "x" }), { name: "FormatError", message });
    }
    assert.throws(() => readSequence(CLUSTAL), /2 sequences, not one/);
    assert.throws(() => readSequences(CLUSTAL, { format: "msf" }), { name: "UsageError" });
  });

  it("refuses what a format cannot hold", () => {
    for (const [rows, format, message] of [
      [{ name: "a b", letters: "A" }, "fasta", /one word/],
      [{ name: "a\n>b", letters: "A" }, "pir", /one line/],
      [{ name: "a", letters: "A\n>b" }, "fasta", /not a residue code/],
      [{ name: "a", letters: "A*C" }, "pir", /ends a PIR record/],
      [[ROWS[0], { name: "b", letters: "A" }], "clustal", /has 1 columns/],
    ]) {
      assert.throws(() => writeSequences(rows, { format }), message);
    }
  });

  it("saves and loads by extension, with gzip", async () => {
    const folder = scratchFolder();
    await saveSequences(ROWS, join(folder, "a.ALN.gz"));
    assert.match(gunzipSync(readFileSync(join(folder, "a.ALN.gz"))).toString(), /^CLUSTAL/);
    assert.deepEqual(await loadAlignment(join(folder, "a.ALN.gz")), ROWS);
    await saveSequences(ROWS[0], join(folder, "plain"), { format: "fasta" });
    assert.deepEqual(await loadSequence(join(folder, "plain")), ROWS[0]);
    await assert.rejects(saveSequences(ROWS, join(folder, "a.txt")), /does not say which format/);
  });
});

describe("sequence profiles", () => {
  const spaced = (letters) => letters.split("").join("  ");
  const HHM = `HHsearch 1.5
NAME  a family
LENG  2 match states
#
NULL ${"4000 ".repeat(20)}
HMM ${spaced("ACDEFGHIKLMNPQRSTVWY")}
    M->M M->I M->D I->M I->I D->M D->D Neff Neff_I Neff_D
    0 * * 0 * 0 * * * *
A 1 1000 2000 ${"* ".repeat(17)} 2000 1
    1000 2000 2000 0 * * * 1500 1000 0

Y 2 ${"* ".repeat(19)} 0 2
    0 * * * * * * 1000 0 0
//
`;
  const PSSM = `
Last position-specific scoring matrix computed
        ${spaced("ARNDCQEGHILKMFPSTWYV".repeat(2))}
   1 R   -4  7-10-11${"  0".repeat(16)}   0  74  26${"   0".repeat(17)}  1.96 0.65

                      K         Lambda
`;

  it("reads hhm scores as probabilities", () => {
    const { name, sequence, columns, background } = readProfile(HHM);
    assert.deepEqual([name, sequence, background.W], ["a family", "AY", 1 / 16]);
    const { A, C, D, Y } = columns[0].frequencies;
    assert.deepEqual([A, C, D, Y, columns[1].frequencies.Y], [0.5, 0.25, 0, 0.25, 1]);
    assert.deepEqual(Object.values(columns[0].transitions), [0.5, 0.25, 0.25, 1, 0, 0, 0]);
    assert.deepEqual(columns[0].effectiveCounts, { match: 1.5, insert: 1, delete: 0 });
  });

  it("reads a pssm, also where scores touch", () => {
    const [{ letter, scores, frequencies, information }] = readProfile(PSSM).columns;
    assert.deepEqual([letter, scores.R, scores.N, scores.D, information], ["R", 7, -10, -11, 1.96]);
    assert.deepEqual([frequencies.A, frequencies.R, frequencies.N], [0, 0.74, 0.26]);
  });

  it("refuses a profile that is cut anywhere, or is faulty", () => {
    for (const text of [HHM, PSSM]) {
      for (let end = 0; end < text.length - 1; end++) {
        assert.throws(() => readProfile(text.slice(0, end)), { name: "FormatError" });
      }
    }
    assert.throws(
      () => readProfile(HHM.replace("A 1 1000", "A 1 x")),
      /line 9: .*"x", not a number/,
    );
    assert.throws(() => readProfile(HHM.replace("LENG  2", "LENG  3")), /promises 3 positions/);
    assert.throws(() => readProfile(HHM + HHM), /a second profile/);
    assert.throws(() => readProfile(HHM, { format: "pssm" }), /no pssm profile/);
  });
});
