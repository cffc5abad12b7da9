import assert from "node:assert/strict";
import {
  fitToPdb,
  readStructure,
  readStructureFile,
  writeStructure,
} from "../../src/formats/index.ts";
import { atomRows, bondLabels, cifLoop, ENTRY } from "./support.js";

const MATRIX = [1, 2, 3]
  .map((i) => `matrix[${i}][1] matrix[${i}][2] matrix[${i}][3] vector[${i}]`)
  .join(" ");

/** One atom at (1, 0, 0). Operators 1 to 3 shift it along x; R turns it by 90° about z. */
function entryWith(expression) {
  const shifts = [1, 2, 3].map((id) => `${id} 1 0 0 ${10 * (id - 1)} 0 1 0 0 0 0 1 0`);
  return [
    "data_x",
    cifLoop("pdbx_struct_oper_list", `id ${MATRIX}`, ...shifts, "R 0 -1 0 0 1 0 0 0 0 0 1 0"),
    cifLoop(
      "pdbx_struct_assembly_gen",
      "assembly_id oper_expression asym_id_list",
      `1 '${expression}' L`,
    ),
    cifLoop(
      "atom_site",
      "label_atom_id label_comp_id label_asym_id auth_asym_id auth_seq_id Cartn_x Cartn_y Cartn_z",
      "CA GLY L A 1 1 0 0",
      "CA GLY M L 1 5 5 5",
    ),
  ].join("\n");
}

describe("assemblies", () => {
  for (const [expression, expected] of [
    ["1", "1,0"],
    ["1,3", "1,0 21,0"],
    ["(1-3,R)", "1,0 11,0 21,0 0,1"],
    ["(R)(2)", "0,11"],
    ["(2-3)(R,1)", "10,1 11,0 20,1 21,0"],
  ]) {
    it(`expands ${expression}`, async () => {
      const { atoms } = await readStructure(entryWith(expression), { assembly: 1 });
      assert.equal(atoms.map(({ x, y }) => `${x},${y}`).join(" "), expected);
    });
  }

  for (const [expression, cause] of [
    ["1-999999999999", /operator "4" is missing/],
    ["(1", /operator "\(1" is missing/],
    ["(1-3)".repeat(20), /limit of 100000 operators/],
    ["(1-2)".repeat(12) + "(1)".repeat(3000), /limit of 300000 operators/],
  ]) {
    it(`refuses ${expression.slice(0, 15)} only when asked for it`, async () => {
      assert.match((await readStructureFile(entryWith(expression))).skipped[0].message, cause);
      await assert.rejects(readStructure(entryWith(expression), { assembly: 1 }), cause);
    });
  }

  it("copies chains and bonds by REMARK 350, under new names and ids", async () => {
    const entity = await readStructure(ENTRY, { assembly: "1" });
    assert.deepEqual(
      entity.chains.map(({ name }) => name),
      ["A", "A", "A-2", "A-2"],
    );
    assert.deepEqual(entity.atoms[8].position, { x: 38, y: 1, z: 3 });
    assert.equal(new Set(entity.records.map(({ id }) => id)).size, 16);
    assert.ok(bondLabels(entity).includes("A-2/2/SG A-2/4/SG single disulfide"));
    assert.deepEqual([entity.data.bonds.length, entity.cell], [6, undefined]);
  });

  it("lists the assemblies when the id is wrong", async () => {
    await assert.rejects(readStructure(ENTRY, { assembly: 2 }), /no assembly 2\n {2}Choose from 1/);
  });

  it("fits an assembly to the PDB format", async () => {
    const entity = await readStructure(ENTRY, { assembly: 1 });
    const outline = ({ data }) =>
      data.chains.map(
        ({ name, residues }) => name + residues.map((r) => r.number + r.insertionCode).join(),
      );
    const fitted = fitToPdb(entity, { minPolymerSize: 4 });
    assert.deepEqual(outline(fitted), ["A2,3,4", "B2,3,4", "_1,2", "-1,2"]);
    assert.deepEqual(outline(fitToPdb(entity)), ["_1A,1B,1C,2,3A,3B,3C,4", "-1,2"]);
    const back = await readStructure(await writeStructure(fitted, { format: "pdb" }));
    assert.deepEqual([atomRows(back), bondLabels(back)], [atomRows(fitted), bondLabels(fitted)]);
  });
});
