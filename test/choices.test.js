import assert from "node:assert/strict";
import {
  buildPeptide,
  bundledForcefield,
  prepare,
  readStructure,
  writeStructure,
} from "../src/index.ts";
import { addHydrogens, rename } from "../src/prepare/index.ts";

describe("a mistyped option", () => {
  const structure = buildPeptide("AG");
  const refuses = (call, message) =>
    assert.rejects(async () => call(), { name: "UsageError", message });
  let forcefield;
  before(async () => (forcefield = await bundledForcefield()));

  it("does not act as the default of a reader or writer", async () => {
    const bytes = await writeStructure(structure, { format: "mmcif" });
    await refuses(() => readStructure(bytes, { naming: "labels" }), /author or label/);
    await refuses(
      () => writeStructure(structure, { format: "mmcif", entities: "given" }),
      /stated or inferred/,
    );
  });

  it("is not ignored in preparing", async () => {
    await refuses(() => prepare(structure, { forcefield, pH: 3 }), /no option pH\n.* ph,/);
    await refuses(() => addHydrogens(structure, { forcefield, names: "pdb" }), /or wwpdb/);
    await refuses(() => addHydrogens(structure, { forcefield, hydrogens: "new" }), /or rebuild/);
  });

  it("is refused in place of a force field", async () => {
    for (const step of [prepare, addHydrogens, rename]) {
      for (const options of [
        undefined,
        { forcefield: "oplsaa" },
        { forcefield: bundledForcefield() },
      ])
        await refuses(() => step(structure, options), /must be a Forcefield/);
    }
  });

  it("is no end of a chain", async () => {
    await refuses(() => forcefield.termini("N"), /start or end/);
    await refuses(() => forcefield.findTerminus("N", "ALA"), /start or end/);
  });
});
