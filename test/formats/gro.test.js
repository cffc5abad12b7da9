import assert from "node:assert/strict";
import { Entity } from "../../src/entity/entity.ts";
import { writeGro } from "../../src/formats/gro/write.ts";
import { readStructure, readStructureFile } from "../../src/formats/index.ts";
import { groText, pdbText, textOf } from "./support.js";

const WATER = [
  [1, "SOL", "OW"],
  [1, "SOL", "HW1"],
  [2, "SOL", "OW"],
];

describe("GRO files", () => {
  it("reads nanometres as ångström", async () => {
    const { title, cell, atoms, residueCount } = await readStructure(groText(WATER));
    assert.deepEqual([title, cell.a, cell.c, atoms[2].y, residueCount], ["A title", 10, 30, 2, 2]);
  });

  it("reads touching fields, more decimals and velocities", async () => {
    const line = "99999ABCDEH123499999-100.12345-200.12345   3.12345  0.100000  0.200000  0.300000";
    const [atom] = (
      await readStructure(`\n1\n${line}\n1000.000001000.000001000.00000`, { format: "gro" })
    ).atoms;
    assert.deepEqual(
      [atom.name, atom.x, atom.y, atom.z],
      ["H1234", -1001.2345, -2001.2345, 31.2345],
    );
    assert.equal(atom.structure.cell.b, 10000);
  });

  it("writes back a triclinic box as it was", async () => {
    const text = groText(
      WATER,
      "   5.00000   5.00000   3.53553   0.00000   0.00000   0.00000   0.00000   2.50000   2.50000",
    );
    assert.equal(textOf(writeGro(await readStructure(text))), text);
  });

  it("has no cell for a zero or missing box", async () => {
    for (const box of ["0 0 0", ""])
      assert.equal((await readStructure(groText(WATER, box))).cell, undefined);
  });

  it("reads frames as models", async () => {
    const file = await readStructureFile(groText(WATER) + groText(WATER, "4 4 4"), { model: 2 });
    assert.deepEqual([file.modelCount, file.structure.cell.a], [2, 40]);
  });

  it("writes the extent as the box, and rounds a tie as printf does", async () => {
    const entity = await readStructure(pdbText({ at: [15.625, 0, -5] }, { at: [-4.375, 10, 25] }));
    const lines = textOf(writeGro(entity)).split("\n");
    assert.equal(lines[2], "    1ALA     CA    1   1.562   0.000  -0.500");
    assert.equal(lines[4], "   2.00000   1.00000   3.00000");
  });

  it("wraps numbers at 100,000", async () => {
    const { data } = await readStructure(groText(WATER));
    const atoms = Array(100_001).fill(data.chains[0].residues[0].atoms[0]);
    const residues = [{ name: "SOL", number: 100_007, insertionCode: "", atoms }];
    const text = textOf(writeGro(new Entity({ ...data, chains: [{ name: "", residues }] })));
    assert.equal(text.split("\n").at(-3).slice(0, 20), "    7SOL     OW    1");
  });

  it("refuses a wrong atom count", async () => {
    for (const count of [2, 4, 9]) {
      await assert.rejects(
        readStructure(groText(WATER).replace("    3\n", `${count}\n`)),
        /atom count|truncated/,
      );
    }
  });
});
