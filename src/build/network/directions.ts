// Where hydrogens point, given the heavy atoms that they sit among. All results are unit vectors.
import {
  addScaled,
  cross,
  distance,
  dot,
  normalize,
  subtract,
  type Vec3,
} from "../../geometry/vec3.ts";

/** Away from the atoms bonded to `centre`. */
export function outward(centre: Vec3, bonded: readonly Vec3[]): Vec3 {
  const sum = { x: 0, y: 0, z: 0 };
  for (let index = 0; index < bonded.length; index++) {
    const other = bonded[index];
    const length = distance(centre, other);
    sum.x += (centre.x - other.x) / length;
    sum.y += (centre.y - other.y) / length;
    sum.z += (centre.z - other.z) / length;
  }
  return normalize(sum);
}

/** Directions at a fixed angle to an axis, by their turn in radians. */
export type Cone = (turn: number) => Vec3;

/** The cone at `opening` radians from `axis`, whose turn of 0 leans toward `reference`. */
export function coneAbout(axis: Vec3, reference: Vec3, opening: number): Cone {
  const first = normalize(addScaled(reference, axis, -dot(reference, axis)));
  const second = cross(axis, first);
  const along = Math.cos(opening);
  const radius = Math.sin(opening);
  return (turn) => {
    const u = radius * Math.cos(turn);
    const v = radius * Math.sin(turn);
    return {
      x: along * axis.x + u * first.x + v * second.x,
      y: along * axis.y + u * first.y + v * second.y,
      z: along * axis.z + u * first.z + v * second.z,
    };
  };
}

/** The directions from `c` that make `angle` with `b`, by their torsion from `a`. */
export function coneAfter(a: Vec3, b: Vec3, c: Vec3, angle: number): Cone {
  return coneAbout(normalize(subtract(c, b)), subtract(a, b), Math.PI - angle);
}

export const TETRAHEDRAL = Math.acos(-1 / 3);
export const THIRD_TURN = (2 * Math.PI) / 3;

/**
 * The hydrogens of an atom that cannot turn, and of a staggered methyl group. `beyond` is bonded to
 * the only neighbour, where there is just one.
 */
export function fixedDirections(
  centre: Vec3,
  bonded: readonly Vec3[],
  count: number,
  beyond?: Vec3,
): Vec3[] {
  if (bonded.length > 1) {
    const away = outward(centre, bonded);
    if (count === 1) return [away];
    const normal = cross(subtract(bonded[0], centre), subtract(bonded[1], centre));
    const cone = coneAbout(away, normal, TETRAHEDRAL / 2);
    return [cone(0), cone(Math.PI)];
  }
  if (!beyond) return [];
  const cone = coneAfter(beyond, bonded[0], centre, count === 2 ? THIRD_TURN : TETRAHEDRAL);
  return count === 2
    ? [cone(0), cone(Math.PI)]
    : [cone(Math.PI), cone(Math.PI - THIRD_TURN), cone(Math.PI + THIRD_TURN)];
}
