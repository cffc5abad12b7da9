export {
  appendResidue,
  backboneToFrames,
  backboneTorsions,
  DEFAULT_BACKBONE_GEOMETRY,
  framesToBackbone,
  idealResidue,
  prependResidue,
  STANDARD_RESIDUE_TEMPLATE,
  type Backbone,
  type BackboneGeometry,
  type BackboneResidue,
  type LinkTorsions,
} from "./backbone.ts";
export {
  bondAngle,
  placePoint,
  torsionAngle,
  type InternalCoordinates,
} from "./internal-coordinates.ts";
export {
  applyMatrix,
  determinant,
  IDENTITY_MATRIX,
  invertMatrix,
  multiplyMatrices,
  rotationMatrix,
  transpose,
  type Mat3,
} from "./mat3.ts";
export { NeighborGrid } from "./neighbor-grid.ts";
export {
  angleBetween,
  areIntersecting,
  areParallel,
  distanceBetween,
  intersectionLine,
  intersectionPoint,
  isInPlane,
  isOnLine,
  type LineOrPlane,
} from "./relations.ts";
export { Circle2, Ellipse2, Line2, Rectangle2, vec2, type Vec2 } from "./shapes-2d.ts";
export { AlignedCuboid, Cuboid, CuboidAxis, Line3, Plane, Sphere } from "./shapes-3d.ts";
export { centroid, rmsd, superpose, type Superposition } from "./superposition.ts";
export {
  applyTransform,
  composeTransforms,
  invertTransform,
  rotationAbout,
  translationBy,
  type RigidTransform,
} from "./transform.ts";
export { cellFromVectors, cellVectors, type UnitCell } from "./unit-cell.ts";
export { toDegrees, toRadians } from "./units.ts";
export {
  add,
  cross,
  distance,
  dot,
  norm,
  normalize,
  scale,
  subtract,
  vec3,
  type Vec3,
} from "./vec3.ts";
