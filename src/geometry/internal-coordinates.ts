import { addScaled, cross, dot, norm, normalize, subtract, type Vec3 } from "./vec3.ts";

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
  const axis = normalize(subtract(c, b));
  const normal = normalize(cross(subtract(b, a), axis));
  const radius = at.length * Math.sin(at.angle);
  const onAxis = addScaled(c, axis, -at.length * Math.cos(at.angle));
  const inPlane = addScaled(onAxis, cross(normal, axis), radius * Math.cos(at.torsion));
  return addScaled(inPlane, normal, radius * Math.sin(at.torsion));
}
