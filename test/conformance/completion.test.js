// Cuts atoms from deposited entries, none of which the contact energies were fitted on.
import assert from "node:assert/strict";
import { checkStereochemistry, findDisulfides } from "../../src/analysis/index.ts";
import { completeStructure } from "../../src/build/index.ts";
import { rmsd, toRadians } from "../../src/geometry/index.ts";
import { loadStructure } from "../../src/node/structure-files.ts";
import { corpusPath } from "./corpus.js";

const BACKBONE = "aname=N,CA,C,O and rname!=HOH";

/** An entry, and the same rebuilt from the atoms that match a query. */
async function rebuilt(entry, query) {
  const native = await loadStructure(corpusPath("structures", "clean", `${entry}.pdb.gz`));
  const { structure: entity } = completeStructure(native.select(query).toEntity());
  const faults = checkStereochemistry(entity).faults.filter(
    ({ kind, atoms }) =>
      ["chirality", "pierced-ring", "clash"].includes(kind) &&
      atoms.some(({ occupancy }) => occupancy === 0) &&
      !atoms.some(({ residue }) => residue.isWater),
  );
  assert.deepEqual(
    faults.map(({ kind, atoms }) => `${kind} ${atoms.join()}`),
    [],
  );
  return { native, entity };
}

const counterpart = (entity, { chain, number }) => entity.findResidue(chain.name, number);

function deviation({ native, entity }, query) {
  const { atoms } = native.select(query);
  return rmsd(
    atoms,
    atoms.map(({ residue, name }) => counterpart(entity, residue).findAtom(name)),
  );
}

describe("completing deposited entries", () => {
  it("gets four χ1 in five within 40°", async () => {
    const hits = [];
    for (const entry of ["1aki", "1crn", "1lee", "1ubq", "3i40", "4ake"]) {
      const { native, entity } = await rebuilt(entry, BACKBONE);
      for (const residue of native.residues.filter(({ chi }) => chi[0])) {
        const error = residue.chi[0].angle - counterpart(entity, residue).chi[0].angle;
        hits.push(Math.cos(error) >= Math.cos(toRadians(40)));
      }
    }
    assert.ok(hits.filter(Boolean).length >= 0.8 * hits.length && hits.length > 800);
  });

  it("closes the deposited disulfides and no others", async () => {
    for (const entry of ["1aki", "1crn", "3i40"]) {
      const { native, entity } = await rebuilt(entry, BACKBONE);
      const bridges = findDisulfides(entity);
      const namesOf = (pairs) => pairs.map(({ first, second }) => `${first} ${second}`);
      assert.deepEqual(namesOf(bridges), namesOf(findDisulfides(native)));
      assert.ok(bridges.length >= 3);
      for (const { distance } of bridges)
        assert.ok(Math.abs(distance - 2.04) < 0.06, `${distance}`);
    }
  });

  it("builds a backbone on a Cα trace", async () => {
    // A peptide that is flipped moves its O by 3 Å and its N by 1 Å. The first N has no peptide.
    for (const entry of ["1aki", "1ubq"]) {
      const result = await rebuilt(entry, "aname=CA");
      assert.ok(deviation(result, "aname=O and rname!=HOH") < 0.8);
      assert.ok(deviation(result, "aname=N and rnum>1") < 0.3);
    }
  });

  it("builds the bases of a double helix", async () => {
    const bases = "aname=N1,C2,N2,O2,N3,C4,N4,O4,C5,C6,N6,O6,C7,N7,C8,N9";
    assert.ok(deviation(await rebuilt("1bna", `not ${bases}`), bases) < 0.6);
  });
});
