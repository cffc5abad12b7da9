import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import {
  readStructure,
  readStructureFile,
  STRUCTURE_FORMATS,
  writeStructure,
} from "../../src/formats/index.ts";
import { atomLine, atomRows, ENTRY, pdbText, textOf } from "./support.js";

const VARIATIONS = {
  "a byte-order mark": (text) => Buffer.from(`\ufeff${text}`),
  "UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "big-endian UTF-16": (text) => Buffer.from(text, "utf16le").swap16(),
  "Latin-1": (text) => Buffer.from(text.replace("SMALL", "SMÅLL"), "latin1"),
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  CR: (text) => text.replaceAll("\n", "\r"),
  "no final newline": (text) => text.trimEnd(),
  "trailing blanks": (text) => `${text.replaceAll("\n", "  \n")}\n \n`,
  "no-break spaces": (text) => text.replaceAll(" ", "\u00a0"),
  "two gzip members": (text) =>
    Buffer.concat([text.slice(0, 99), text.slice(99)].map((part) => gzipSync(part))),
  gzip: (text) => gzipSync(text),
};

const sample = async (format) => writeStructure(await readStructure(ENTRY), { format });

describe("reading any format", () => {
  for (const format of STRUCTURE_FORMATS) {
    it(`knows ${format} by its content`, async () => {
      const file = await readStructureFile(await sample(format));
      assert.deepEqual([file.format, file.structure.atomCount], [format, 8]);
    });

    it(`answers damaged ${format} with a result or an error of its own`, async () => {
      const bytes = await sample(format);
      const edit = fc.tuple(
        fc.nat(bytes.length - 1),
        fc.constantFrom(...Buffer.from("\n -.9x'_;")),
      );
      const survives = async (edits, faultTolerant) => {
        const damaged = bytes.slice();
        for (const [at, byte] of edits) damaged[at] = byte;
        const result = await readStructure(damaged, { format, faultTolerant }).catch(
          (error) => error,
        );
        if (result instanceof Error) assert.equal(result.name, "FormatError", result.stack);
        else assert.ok(result.atoms.every(({ x, y, z }) => Number.isFinite(x + y + z)));
      };
      await fc.assert(fc.asyncProperty(fc.array(edit), fc.boolean(), survives), {
        seed: 1,
        numRuns: 150,
      });
    });

    if (format === "bcif") continue;

    it(`reads ordinary variations of ${format} alike`, async () => {
      const text = textOf(await sample(format));
      const expected = atomRows(await readStructure(text));
      for (const [name, vary] of Object.entries(VARIATIONS)) {
        assert.deepEqual(atomRows(await readStructure(vary(text))), expected, name);
      }
    });

    it(`names the cause when ${format} has a NaN or is cut off`, async () => {
      const text = textOf(await sample(format));
      const number = format === "gro" ? /0\.530/ : /5\.30+/;
      const withNan = text.replace(number, (match) => "NaN".padStart(match.length));
      await assert.rejects(
        readStructure(withNan, { file: `a.${format}` }),
        /a\.\w+:\d+: the z coordinate is "NaN"/,
      );
      await assert.rejects(
        readStructure(text.slice(0, text.search(number) + 2), { format }),
        /truncated/,
      );
    });
  }

  it("refuses BinaryCIF that is cut off anywhere", async () => {
    const bytes = await sample("bcif");
    for (let lost = 1; lost < bytes.length - 12; lost += lost < 40 ? 1 : 97) {
      await assert.rejects(readStructure(bytes.subarray(0, -lost)), /truncated/);
    }
  });

  for (const [what, input, cause] of [
    ["an empty file", " \n", /is empty/],
    ["an error page", "<!DOCTYPE html>\n<html>404</html>", /HTML/],
    ["binary data", Buffer.from([80, 75, 3, 4, 0, 0, 0, 9]), /binary data/],
    ["a file with no atoms", "REMARK nothing\n", /no atoms/],
    ["an entry cut between atoms", ENTRY.slice(0, ENTRY.indexOf("HETATM")), /truncated/],
    [
      "a cut after the coordinates",
      pdbText({ element: "C" }) + atomLine().slice(0, 63),
      /truncated/,
    ],
    ["an indented atom", pdbText({}, ` ${atomLine()}`), /a.pdb:2: .*does not start with ATOM/],
    ["cut gzip data", gzipSync(ENTRY).subarray(0, -9), /gzip data is truncated/],
  ]) {
    it(`names the cause for ${what}`, () =>
      assert.rejects(readStructure(input, { file: "a.pdb" }), {
        name: "FormatError",
        message: cause,
      }));
  }

  it("refuses a gzip bomb", async () => {
    await assert.rejects(
      readStructure(gzipSync(Buffer.alloc(40 * 2 ** 20, " "))),
      /past the limit/,
    );
  });

  it("goes by the content when the extension is wrong", async () => {
    assert.equal(
      (await readStructureFile(await sample("mmcif"), { file: "a.pdb" })).format,
      "mmcif",
    );
    assert.equal((await readStructureFile(ENTRY, { file: "a.cif" })).format, "pdb");
    await assert.rejects(readStructure("hello"), /which format/);
    await assert.rejects(readStructure(ENTRY, { format: "xyz" }), { name: "UsageError" });
  });
});

describe("read options", () => {
  const MODELS = pdbText(
    "MODEL        1",
    {},
    "ENDMDL",
    "MODEL        2",
    { at: [7, 8, 9] },
    "ENDMDL",
  );
  const names = async (options) =>
    (await readStructure(ENTRY, options)).atoms.map(({ name }) => name).join(" ");

  it("takes the first model, another, or all", async () => {
    const xs = async (model, input = MODELS) =>
      (await readStructureFile(input, { model })).models.map(({ atoms }) => atoms[0].x);
    assert.deepEqual([await xs(), await xs(2), await xs("all")], [[1], [7], [1, 7]]);
    await assert.rejects(xs(3), /no model 3: the file has 2/);
    const { models } = await readStructureFile(MODELS, { model: "all" });
    for (const format of ["pdb", "mmcif", "bcif", "gro", "sdf"]) {
      assert.deepEqual(await xs("all", await writeStructure(models, { format })), [1, 7]);
    }
    await assert.rejects(writeStructure(models, { format: "crd" }), /one model/);
  });

  it("keeps chains, polymer atoms or alpha carbons", async () => {
    assert.equal(await names({ hetero: false }), "CA SG CA SG");
    assert.equal(await names({ alphaCarbonsOnly: true }), "CA CA CA");
    assert.equal(
      (await readStructure(pdbText({}, { chain: "B" }), { chains: ["B"] })).chains[0].name,
      "B",
    );
    await assert.rejects(names({ chains: ["Z"] }), /no chain "Z"\n {2}Choose from "A"/);
  });

  it("joins spread records", async () => {
    const text = pdbText(
      {},
      { number: 2 },
      { chain: "B" },
      "TER",
      { name: " H  " },
      { name: " H  ", number: 2 },
    );
    const sizes = async (options) =>
      (await readStructure(text, options)).residues.map(({ atoms }) => atoms.length);
    assert.deepEqual(
      [await sizes({}), await sizes({ joinSpreadRecords: true })],
      [
        [1, 1, 1, 1, 1],
        [2, 2, 1],
      ],
    );
  });

  it("lists what it skips when tolerant", async () => {
    const text = pdbText({}, { at: [NaN, 0, 0] }, { number: "x y" }, { name: " CB " });
    const { structure: entity, skipped } = await readStructureFile(text, { faultTolerant: true });
    assert.deepEqual([entity.atomCount, skipped.map(({ line }) => line)], [2, [2, 3]]);
  });
});
