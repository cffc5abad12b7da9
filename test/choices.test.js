import assert from "node:assert/strict";
import { buildPeptide, bundledForcefield, readStructure, writeStructure } from "../src/index.ts";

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

  it("is no end of a chain", async () => {
    await refuses(() => forcefield.termini("N"), /start or end/);
    await refuses(() => forcefield.findTerminus("N", "ALA"), /start or end/);
  });
});
