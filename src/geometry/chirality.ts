import { cross, dot, subtract, type Vec3 } from "./vec3.ts";

/** Å³. Three bonds at a tetrahedral atom span about 2.5, and at a planar one nothing. */
const TETRAHEDRAL = 1;

/** The triple product of the bonds from an atom to three neighbours. */
export function chiralVolume(center: Vec3, neighbours: readonly Vec3[]): number {
  const [a, b, c] = neighbours.map((point) => subtract(point, center));
  return dot(a, cross(b, c));
}

/** 1 or −1 by the order of three neighbours round an atom, and 0 if all four lie in a plane. */
export function handedness(center: Vec3, neighbours: readonly Vec3[]): number {
  const volume = chiralVolume(center, neighbours);
  return Math.abs(volume) < TETRAHEDRAL ? 0 : Math.sign(volume);
}
