import assert from "node:assert/strict";
import { readStructure } from "../../src/formats/index.ts";
import { groText, pdbText } from "./support.js";

const elementsOf = async (text) =>
  (await readStructure(text)).atoms.map(({ element }) => element || "-").join(" ");

describe("elements from names", () => {
  for (const [residue, names, elements] of [
    ["ALA", "N HN HT1 CA 1HB OT1 OC2 OXT", "N H H C H O O O"],
    ["CYS", "N CA SG HG HG1", "N C S H H"],
    ["ARG", "N CA CD NE HE NH1 HH11 DE", "N C C N H N H D"],
    ["MSE", "N CA SE CE", "N C Se C"],
    ["LYS", "MN1 N CA MNZ1", "- N C -"],
    ["DA5", "P O1P C5* H5'1 HO5' N9", "P O C H H N"],
    ["HEM", "FE NA NB CHA", "Fe N N C"],
    ["LIG", "CL1 BR2 F1 I1 CAA Si1 PA", "Cl Br F I C Si P"],
    ["SOL", "OW HW1 MW LP1", "O H - -"],
    ["TIP3", "OH2 H1", "O H"],
    ["ALA", "CA", "C"],
    ["CA", "CA", "Ca"],
    ["Na+", "Na+", "Na"],
    ["SOD", "SOD", "Na"],
    ["CLA", "CLA", "Cl"],
    ["POT", "POT", "K"],
    ["ZN2", "ZN", "Zn"],
    ["NH2", "N", "N"],
  ]) {
    it(`reads ${residue} ${names}`, async () => {
      assert.equal(
        await elementsOf(groText(names.split(" ").map((name) => [1, residue, name]))),
        elements,
      );
    });
  }

  it("uses a PDB file's alignment only where the file aligns", async () => {
    const ligand = (...names) => pdbText(...names.map((name) => ({ name, residue: "LIG" })));
    assert.equal(await elementsOf(ligand("HG  ", " HG ", "CD  ", " CD ")), "Hg H Cd C");
    assert.equal(await elementsOf(ligand("HG  ", "CD  ", "CA  ")), "H C C");
  });
});
