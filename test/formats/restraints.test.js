import assert from "node:assert/strict";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readRestraints } from "../../src/formats/restraints/read.ts";
import { loadRestraints } from "../../src/node/restraint-files.ts";
import { scratchFolder } from "../support/cli.js";

const loop = (category, items, rows) =>
  `loop_\n${items.replace(/\S+ ?/g, (item) => `_chem_comp_${category}.${item}\n`)}${rows}\n`;

const MONOMER = [
  "global_\n_lib_name ?\ndata_comp_EOH\n",
  loop("atom", "comp_id atom_id type_symbol", `EOH "C1'" C\nEOH C2 C\nEOH O O\nEOH HO H`),
  loop(
    "bond",
    "comp_id atom_id_1 atom_id_2 value_dist value_dist_esd",
    `EOH "C1'" C2 1.5 0.02\nEOH O HO 0.9 0.02\nEOH C2 O . .`,
  ),
  loop(
    "angle",
    "comp_id atom_id_1 atom_id_2 atom_id_3 value_angle value_angle_esd",
    `EOH "C1'" C2 O 90 1.8`,
  ),
].join("");

const TABLE = `Bond\tResidue\tMean\tStdDev
C1'-C2\teoh\t1.5\t0.02 # a comment
-

Angle Residue Mean StdDev
C1'-C2-O EOH 90 1.8
-
Non-bonded distance     Minimum Dist    Tolerance
C-C 3.4 1.5
`;

const EXPECTED = new Map([
  [
    "EOH",
    [
      { atoms: ["C1'", "C2"], mean: 1.5, standardDeviation: 0.02 },
      { atoms: ["C1'", "C2", "O"], mean: Math.PI / 2, standardDeviation: Math.PI / 100 },
    ],
  ],
]);

describe("restraint files", () => {
  it("give the same in both forms, in any encoding", () => {
    for (const text of [MONOMER, TABLE]) {
      assert.deepEqual(readRestraints(text), EXPECTED);
      const windows = Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le");
      assert.deepEqual(readRestraints(windows), EXPECTED);
    }
  });

  it("are refused with the line of a fault", () => {
    const read = (text) => () => readRestraints(text, { file: "my" });
    assert.throws(read(TABLE.replace("90", "wide")), /my:6: the mean is "wide"/);
    assert.throws(read(TABLE.replace("0.02", "0")), /my:2: the standard deviation must be above 0/);
    assert.throws(read(TABLE.replace("\teoh", "")), /my:2: expected two or three atoms/);
    assert.throws(read(MONOMER.replace("1.5", "long")), /my:18: the mean is "long"/);
    assert.throws(read("data_x\n_cell.length_a 1"), /no bond or angle/);
  });

  it("are taken from a library's folder by residue name", async () => {
    const folder = scratchFolder();
    await assert.rejects(loadRestraints(folder), /not a monomer library/);
    mkdirSync(join(folder, "e"));
    writeFileSync(join(folder, "e", "EOH.cif"), MONOMER);
    assert.deepEqual(await loadRestraints(folder, { residueNames: ["eoh", "XYZ"] }), EXPECTED);
    assert.equal((await loadRestraints(folder, { residueNames: ["e/EOH"] })).size, 0);
  });
});
