import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createEntity } from "../../src/entity/index.ts";
import { readStructure } from "../../src/formats/index.ts";
import { placePoint } from "../../src/geometry/internal-coordinates.ts";
import { applyTransform, superpose } from "../../src/geometry/index.ts";
import { buildPeptide, combine, mapAtoms, mapResidues, pdbText } from "../support/structures.js";
import { corpusPath } from "./corpus.js";
import { minimisedForce, runOurs } from "./gromacs.js";

const reportOf = (folder) => JSON.parse(readFileSync(join(folder, "report.json"), "utf8"));

describe("an ACPYPE ligand", () => {
  const files = { "lig.itp": readFileSync(corpusPath("ligands/acpype-gaff.itp")) };

  it("gets its hydrogens back from a bare pose under other names, and GROMACS minimises it", async () => {
    const whole = await readStructure(readFileSync(corpusPath("ligands/acpype-gaff.gro")));
    const bare = mapResidues(whole, (residue) => ({
      ...residue,
      atoms: residue.atoms
        .filter(({ name }) => !name.startsWith("H"))
        .toReversed()
        .map((atom, at) => ({
          ...atom,
          element: /^CL/i.test(atom.name) ? "Cl" : atom.name[0],
          name: `X${at}`,
        })),
    }));
    for (const more of ["", " --standalone"]) {
      const { folder } = runOurs(
        pdbText(combine(buildPeptide("AKA"), bare)),
        `prepare in.pdb --ligand ZEN=lig.itp${more}`,
        { files },
      );
      const placed = (await readStructure(readFileSync(join(folder, "conf.gro")))).residues.at(
        -1,
      ).atoms;
      for (const atom of whole.atoms)
        assert.ok(
          placed.some(
            (other) => Math.hypot(atom.x - other.x, atom.y - other.y, atom.z - other.z) < 0.5,
          ),
          atom.name,
        );
      assert.ok(minimisedForce(folder) < 2000);
    }
  });
});

describe("heme under its wwPDB names", () => {
  const rows = readFileSync("/usr/share/refmac/monomers/h/HEM.cif", "utf8")
    .split("\n")
    .map((line) => line.trim().split(/\s+/))
    .filter(
      (row) =>
        row[0] === "HEM" &&
        row.length === 8 &&
        row[2] !== "H" &&
        /^(C|N|O|FE)$/.test(row[2]) &&
        /\./.test(row[4]) &&
        /\./.test(row[7]) &&
        /\./.test(row[5]),
    );
  const atoms = rows.map(([, name, element, , , x, y, z]) => ({
    name,
    element,
    position: { x: Number(x), y: Number(y), z: Number(z) },
  }));
  const heme = createEntity({
    chains: [{ name: "A", residues: [{ name: "HEM", number: 201, atoms }] }],
  });

  /** A peptide whose side chain points at the iron along the ring's axis. */
  function bound(sequence, names, length, angle) {
    const [nb, na, iron] = ["NB", "NA", "FE"].map((name) => heme.findAtom("A", 201, name));
    const ligand = placePoint(nb, na, iron, { length, angle: Math.PI / 2, torsion: Math.PI / 2 });
    const next = placePoint(na, iron, ligand, { length: 1.4, angle, torsion: 0.8 });
    const peptide = buildPeptide(sequence);
    const own = names.map((name) => peptide.findAtom("A", 2, name));
    const metal = placePoint(...own, { length, angle, torsion: Math.PI });
    const { transform } = superpose([metal, own[2], own[1]], [iron, ligand, next]);
    return pdbText(
      combine(
        mapAtoms(peptide, (atom) => ({ ...atom, ...applyTransform(transform, atom) })),
        heme,
      ),
    );
  }

  for (const ff of ["charmm27", "gromos43a1"]) {
    it(`is bonded to its histidine with ${ff}`, () => {
      const { folder } = runOurs(
        bound("GHG", ["CG", "CD2", "NE2"], 2.25, 2.2),
        `prepare in.pdb --ff ${ff}`,
      );
      assert.deepEqual(
        reportOf(folder).molecules.map(({ residues, charge }) => [residues, charge]),
        [[4, -2]],
      );
      assert.ok(minimisedForce(folder, { gromos: ff !== "charmm27" }) < 2000);
    });
  }

  it("names a link that charmm27 has no parameters for, and runs without it on request", () => {
    const pdb = bound("GMG", ["CB", "CG", "SD"], 2.3, 1.95);
    assert.throws(
      () => runOurs(pdb, "prepare in.pdb --ff charmm27"),
      /SD: the bond to FE of HEM 201 of chain A has no parameters/,
    );
    assert.ok(
      minimisedForce(runOurs(pdb, "prepare in.pdb --ff charmm27 --drop-unknown").folder) < 2000,
    );
  });
});
