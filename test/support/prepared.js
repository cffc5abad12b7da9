// Force fields and short views of a prepared system, for the tests of the pipeline.
import assert from "node:assert/strict";
import { StructureError } from "../../src/errors.ts";
import { bundledForcefield } from "../../src/formats/gromacs/index.ts";
import { distance } from "../../src/geometry/vec3.ts";
import { prepare } from "../../src/prepare/index.ts";
import { termsOf } from "../../src/topology/index.ts";

export const [amber, charmm, opls, gromos] = await Promise.all(
  ["amber99sb-ildn", "charmm27", "oplsaa", "gromos54a7"].map((name) => bundledForcefield(name)),
);
export const ALL = [amber, charmm, opls, gromos];

export const blocks = ({ topology }) =>
  topology.moleculeTypes.flatMap(({ residues }) => residues.map(({ block }) => block)).join(" ");
export const molecules = ({ topology }) =>
  topology.molecules.map(({ name, count }) => `${name}*${count}`).join(" ");
export const found = ({ findings }, kind) => findings.filter((finding) => finding.kind === kind);

export function bondLengths({ topology, structure }) {
  let first = 0;
  return topology.moleculeTypes.flatMap((type) => {
    const atoms = structure.atoms.slice(first, (first += type.atoms.length));
    return Array.from(termsOf(type, "bonds"), ({ atoms: [i, j] }) => distance(atoms[i], atoms[j]));
  });
}

export async function problems(structure, options) {
  try {
    await prepare(structure, options);
  } catch (error) {
    assert.ok(error instanceof StructureError, error.stack);
    return error.problems;
  }
  return assert.fail("it was not refused");
}

/** The messages of one kind of finding, a line each. */
export const said = (system, kind) =>
  found(system, kind)
    .map(({ residue, message }) => `${residue}: ${message}`)
    .join("\n");
