import assert from "node:assert/strict";
import { findComponent } from "../../src/chemistry/index.ts";
import { bundledForcefield } from "../../src/formats/gromacs/index.ts";
import { addHydrogens, rename } from "../../src/prepare/index.ts";
import {
  ALL_AMINO_ACIDS,
  buildNucleicAcid,
  buildPeptide,
  combine,
  singleAtoms,
  waters,
} from "../support/structures.js";

const amber = await bundledForcefield("amber99sb-ildn");
const charmm = await bundledForcefield("charmm27");
const labels = ({ residues }) =>
  residues.map(({ name, atoms }) => `${name}: ${atoms.map((atom) => atom.name).join(" ")}`);

describe("rename", () => {
  it("gives residues their blocks' names, and atoms their names in those", () => {
    const input = combine(waters("W", 1, 1), buildPeptide("GIG"));
    assert.deepEqual(labels(rename(input, { forcefield: amber }).structure), [
      "HOH: OW",
      "NGLY: N CA C O",
      "ILE: N CA C O CB CG1 CG2 CD",
      "CGLY: N CA C OC2 OC1",
    ]);
  });

  for (const forcefield of [amber, charmm]) {
    it(`and its reverse give back nucleic acids and caps with ${forcefield.name}`, () => {
      for (const built of [
        buildNucleicAcid("ACGT"),
        buildNucleicAcid("ACGU"),
        buildPeptide("A", { nCap: "ACE", cCap: "NME" }),
      ]) {
        const input = addHydrogens(built, { forcefield: amber, names: "wwpdb" }).structure;
        const renamed = rename(input, { forcefield }).structure;
        assert.notDeepEqual(labels(renamed), labels(input));
        assert.deepEqual(
          labels(rename(renamed, { forcefield, reverse: true }).structure),
          labels(input),
        );
      }
    });
  }

  it("leaves what it does not know, with a warning", () => {
    const { structure, findings } = rename(singleAtoms("A", 1, ["XYZ", "Q", "C"]), {
      forcefield: amber,
    });
    assert.deepEqual(labels(structure), ["XYZ: Q"]);
    assert.equal(findings[0].level, "warning");
  });
});

describe("addHydrogens", () => {
  it("gives each hydrogen the name and the parent that it has in the wwPDB's component", () => {
    for (const built of [
      buildPeptide(`G${ALL_AMINO_ACIDS}G`),
      buildNucleicAcid("AACGTA"),
      buildNucleicAcid("AACGUA"),
    ]) {
      const { structure } = addHydrogens(built, { forcefield: charmm, names: "wwpdb" });
      const hydrogens = structure.residues
        .slice(1)
        .flatMap(({ atoms }) => atoms.filter(({ element }) => element === "H"));
      assert.ok(hydrogens.length > 50);
      for (const { name, residue, qualifiedName, x, y, z } of hydrogens) {
        const parent = structure
          .findWithin({ x, y, z }, 1.05)
          .find(({ element }) => element !== "H");
        const { bonds } = findComponent(residue.name);
        assert.ok(
          bonds.some(({ first, second }) => first === parent.name && second === name),
          qualifiedName,
        );
      }
    }
  });

  it("keeps the order of the chains, and passes ligands through", () => {
    const input = combine(
      waters("W", 1, 1),
      singleAtoms("L", 5, ["XYZ", "Q", "C"]),
      buildPeptide("GG"),
    );
    const { structure } = addHydrogens(input, { forcefield: charmm });
    assert.deepEqual(labels(structure).slice(0, 3), [
      "HOH: OW HW1 HW2",
      "XYZ: Q",
      "GLY: N H1 H2 H3 CA HA1 HA2 C O",
    ]);
  });
});
