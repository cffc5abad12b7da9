import { cross, dot, subtract, type Vec3 } from "./vec3.ts";

/** Whether a segment meets the fan of triangles from a ring's centre, which follows its pucker. */
export function crossesRing(from: Vec3, to: Vec3, ring: readonly Vec3[], centre: Vec3): boolean {
  const along = subtract(to, from);
  const offset = subtract(from, centre);
  // Rounding must not let a bond slip between two triangles.
  const seam = -1e-9;
  return ring.some((corner, at) => {
    const u = subtract(corner, centre);
    const v = subtract(ring[(at + 1) % ring.length], centre);
    const normal = cross(u, v);
    const slope = dot(along, normal);
    if (Math.abs(slope) < 1e-6) return false;
    const t = -dot(offset, normal) / slope;
    const a = dot(along, cross(offset, v)) / slope;
    const b = dot(along, cross(u, offset)) / slope;
    return t >= 0 && t <= 1 && a >= seam && b >= seam && a + b <= 1;
  });
}
