import {
  applyMatrix,
  IDENTITY_MATRIX,
  multiplyMatrices,
  rotationMatrix,
  transpose,
  type Mat3,
} from "./mat3.ts";
import { add, cross, normalize, scale, subtract, vec3, type Vec3 } from "./vec3.ts";

/** A rotation about the origin, followed by a translation in ångström. */
export interface RigidTransform {
  readonly rotation: Mat3;
  readonly translation: Vec3;
}

/** The transform that moves every point by `offset`, in ångström. */
export function translationBy(offset: Vec3): RigidTransform {
  return { rotation: IDENTITY_MATRIX, translation: offset };
}

/** The right-handed rotation by `angle` radians about the line along `axis` through `point`. */
export function rotationAbout(
  axis: Vec3,
  angle: number,
  point: Vec3 = vec3(0, 0, 0),
): RigidTransform {
  const rotation = rotationMatrix(axis, angle);
  return { rotation, translation: subtract(point, applyMatrix(rotation, point)) };
}

/** Where the transform takes a point. */
export function applyTransform(transform: RigidTransform, point: Vec3): Vec3 {
  return add(applyMatrix(transform.rotation, point), transform.translation);
}

/** The transform that applies `first` and then `second`. */
export function composeTransforms(first: RigidTransform, second: RigidTransform): RigidTransform {
  return {
    rotation: multiplyMatrices(second.rotation, first.rotation),
    translation: applyTransform(second, first.translation),
  };
}

/** The transform that undoes this one. */
export function invertTransform({ rotation, translation }: RigidTransform): RigidTransform {
  const inverse = transpose(rotation);
  return { rotation: inverse, translation: scale(applyMatrix(inverse, translation), -1) };
}

/** Three points that do not lie on one line. */
export type Triangle = readonly [Vec3, Vec3, Vec3];

function cornerFrame([a, corner, b]: Triangle): RigidTransform {
  const toA = normalize(subtract(a, corner));
  const toB = normalize(subtract(b, corner));
  const bisector = normalize(add(toA, toB));
  const normal = normalize(cross(toA, toB));
  return { rotation: transpose([bisector, cross(normal, bisector), normal]), translation: corner };
}

/** The transform that lays one angle on another: middle point, bisector and plane coincide. */
export function alignCorners(from: Triangle, to: Triangle): RigidTransform {
  return composeTransforms(invertTransform(cornerFrame(from)), cornerFrame(to));
}
