import { cross, dot, norm, subtract, type Vec3 } from "./vec3.ts";

/** The angle a–b–c at `b`, in radians from 0 to π. */
export function bondAngle(a: Vec3, b: Vec3, c: Vec3): number {
  const toA = subtract(a, b);
  const toC = subtract(c, b);
  return Math.atan2(norm(cross(toA, toC)), dot(toA, toC));
}

/** The torsion a–b–c–d with the IUPAC sign, in radians from −π to π. */
export function torsionAngle(a: Vec3, b: Vec3, c: Vec3, d: Vec3): number {
  const first = subtract(b, a);
  const axis = subtract(c, b);
  const far = cross(axis, subtract(d, c));
  return Math.atan2(norm(axis) * dot(first, far), dot(cross(first, axis), far));
}

/** Where a point d lies relative to three points a, b and c. */
export interface InternalCoordinates {
  /** c–d, in ångström. */
  readonly length: number;
  /** b–c–d, in radians. */
  readonly angle: number;
  /** a–b–c–d, in radians. */
  readonly torsion: number;
}

/** The point that continues the path a–b–c. The three points must not lie on one line. */
export function placePoint(a: Vec3, b: Vec3, c: Vec3, at: InternalCoordinates): Vec3 {
  // In scalars, as every built atom comes through here: u is along b–c, and n the plane's normal.
  const dx = c.x - b.x,
    dy = c.y - b.y,
    dz = c.z - b.z;
  const length = Math.sqrt(dx * dx + dy * dy + dz * dz);
  const ux = dx / length,
    uy = dy / length,
    uz = dz / length;
  const px = b.x - a.x,
    py = b.y - a.y,
    pz = b.z - a.z;
  const nx = py * uz - pz * uy,
    ny = pz * ux - px * uz,
    nz = px * uy - py * ux;
  const radius = (at.length * Math.sin(at.angle)) / Math.sqrt(nx * nx + ny * ny + nz * nz);
  const along = -at.length * Math.cos(at.angle);
  const inPlane = radius * Math.cos(at.torsion);
  const across = radius * Math.sin(at.torsion);
  return {
    x: c.x + along * ux + inPlane * (ny * uz - nz * uy) + across * nx,
    y: c.y + along * uy + inPlane * (nz * ux - nx * uz) + across * ny,
    z: c.z + along * uz + inPlane * (nx * uy - ny * ux) + across * nz,
  };
}
