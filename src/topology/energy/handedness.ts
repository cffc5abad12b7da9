// Keeps tetrahedral centres from turning inside out while overlaps are pushed apart.
import type { Space } from "./space.ts";
import type { SystemAtoms } from "./system-atoms.ts";
import type { GroupBuilder, TermGroup } from "./term-group.ts";
import { crossAt } from "./virtual-sites.ts";

/** The triple product of three unit bonds is 0.77 in a tetrahedron. The restraint acts below this. */
const MIN_VOLUME = 0.35;
/** A centre that starts flatter than this has no hand to keep. */
const FLAT_VOLUME = 0.15;
/** kJ/mol. */
const STIFFNESS = 4000;
/** Daltons. Metals beyond sulfur need not be tetrahedral. */
const MAX_CENTER_MASS = 33;
/** Daltons: a carbon with its hydrogen, as united-atom force fields have it. */
const UNITED_CH_MASS = 13.019;
/** The four faces of a tetrahedron, all turning the same way. */
const FACES = [
  [0, 1, 2],
  [1, 0, 3],
  [2, 1, 3],
  [0, 2, 3],
];

function facesOf(bondCount: number, mass: number): number[][] {
  if (bondCount === 4 && mass <= MAX_CENTER_MASS) return FACES;
  return bondCount === 3 && Math.abs(mass - UNITED_CH_MASS) < 0.1 ? FACES.slice(0, 1) : [];
}

/** Leaves the three bonds from the centre `atoms[at]` in `vectors`, and returns their volume. */
function volumeOf(space: Space, atoms: ArrayLike<number>, at: number): number {
  const v = space.vectors;
  for (let n = 0; n < 3; n++) space.difference(3 * n, atoms[at + n + 1], atoms[at]);
  return v[0] * crossAt(v, 3, 6, 0) + v[1] * crossAt(v, 3, 6, 1) + v[2] * crossAt(v, 3, 6, 2);
}

/** nm. Bonds that start stretched must be free to shrink. */
function bondLength({ vectors: v }: Space, at: number, mass: number): number {
  return Math.min(Math.hypot(v[at], v[at + 1], v[at + 2]), mass < 5 ? 0.11 : 0.155);
}

/** Restrains each tetrahedral centre to the hand that its three heaviest partners start with. */
export function restrainHands(atoms: SystemAtoms, space: Space, group: GroupBuilder): void {
  for (const [molecule, firstAtoms] of atoms.movingMolecules()) {
    const { starts, partners } = atoms.bondsOf(molecule);
    const massOf = (index: number): number => molecule.atoms[index].mass;
    for (const first of firstAtoms) {
      const moves = (index: number): boolean => atoms.isMoving[first + index] === 1;
      for (let center = 0; center < molecule.atoms.length; center++) {
        const faces = facesOf(starts[center + 1] - starts[center], massOf(center));
        if (faces.length === 0) continue;
        const bonded = partners.subarray(starts[center], starts[center + 1]);
        if (!moves(center) && !bonded.some(moves)) continue;
        const around = Array.from(bonded).sort((a, b) => massOf(b) - massOf(a));
        let hand = 0;
        for (const face of faces) {
          const corner = [first + center, ...face.map((place) => first + around[place])];
          const volume = volumeOf(space, corner, 0);
          const full = face.reduce(
            (product, place, n) => product * bondLength(space, 3 * n, massOf(around[place])),
            1,
          );
          if (hand === 0 && !(Math.abs(volume) > FLAT_VOLUME * full)) break;
          hand ||= Math.sign(volume);
          if (full > 1e-4) group.add(corner, [hand / full]);
        }
      }
    }
  }
}

/** A term's one value turns its volume into that of unit bonds, positive for the wanted hand. */
export function addHands({ count, atoms, values, energies }: TermGroup, space: Space): void {
  const { gradient, vectors } = space;
  for (let term = 0; term < count; term++) {
    const lack = Math.max(0, MIN_VOLUME - values[term] * volumeOf(space, atoms, 4 * term));
    energies[term] = 0.5 * STIFFNESS * lack * lack;
    if (lack === 0) continue;
    for (let n = 0; n < 3; n++) {
      for (let axis = 0; axis < 3; axis++) {
        const slope = crossAt(vectors, 3 * ((n + 1) % 3), 3 * ((n + 2) % 3), axis);
        const share = -STIFFNESS * lack * values[term] * slope;
        gradient[3 * atoms[4 * term + n + 1] + axis] += share;
        gradient[3 * atoms[4 * term] + axis] -= share;
      }
    }
  }
}
