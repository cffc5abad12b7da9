// Two equal masses stand in for a rotor, with its mass, its centre of mass and its moment of
// inertia about the axis (GROMACS reference manual, "Removing fastest degrees of freedom").
import { centroid } from "../../geometry/superposition.ts";
import { addScaled, subtract, type Vec3 } from "../../geometry/vec3.ts";
import type { TopologyAtom } from "../../topology/topology.ts";
import type { HydrogenGroup } from "./groups.ts";
import type { Elbow } from "./rest-geometry.ts";

/** The hydrogens' part of a group's mass. Heavier ones take more of the same total. */
export function hydrogenShare(
  { parent, hydrogens }: HydrogenGroup,
  atoms: readonly TopologyAtom[],
  hydrogenMassFactor: number,
): number {
  const light = hydrogens.reduce((sum, atom) => sum + atoms[atom].mass, 0);
  return (hydrogenMassFactor * light) / (light + atoms[parent].mass);
}

/** The first mass lies on the side of the first hydrogen. */
export function dummyPositions(parent: Vec3, hydrogens: readonly Vec3[], share: number): Vec3[] {
  const middle = centroid(hydrogens);
  const centreOfMass = addScaled(parent, subtract(middle, parent), share);
  const spoke = subtract(hydrogens[0], middle);
  return [1, -1].map((side) => addScaled(centreOfMass, spoke, side * Math.sqrt(share)));
}

/** The same placement at rest: from each mass to the neighbour and between the two, in nm. */
export function dummyDistances(
  { neighbourBond, hydrogenBond, angle }: Elbow,
  share: number,
): { toNeighbour: number; between: number } {
  const along = neighbourBond - share * hydrogenBond * Math.cos(angle);
  const across = Math.sqrt(share) * hydrogenBond * Math.sin(angle);
  return { toNeighbour: Math.hypot(along, across), between: 2 * across };
}
