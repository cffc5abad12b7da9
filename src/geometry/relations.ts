// Angles, distances and intersections of shapes. Shapes in a plane are treated as lying in z = 0.
import { bondAngle } from "./internal-coordinates.ts";
import { Line2, vec2, type Vec2 } from "./shapes-2d.ts";
import { Line3, Plane } from "./shapes-3d.ts";
import { add, addScaled, cross, dot, norm, scale, subtract, vec3, type Vec3 } from "./vec3.ts";

/** The tolerance of the tests here unless one is given: a length, or the sine of an angle. */
const TOLERANCE = 1e-6;

/** An endless line or plane. */
export type LineOrPlane = Line2 | Line3 | Plane;

function inSpace(v: Vec2 | Vec3): Vec3 {
  return "z" in v ? v : vec3(v.x, v.y, 0);
}

function lineInSpace(line: Line2 | Line3): Line3 {
  return line instanceof Line3 ? line : new Line3(inSpace(line.origin), inSpace(line.at(1)));
}

function axisOf(shape: LineOrPlane | Vec2 | Vec3): Vec3 {
  if (shape instanceof Plane) return shape.normal;
  return inSpace("direction" in shape ? shape.direction : shape);
}

function pointOf(shape: LineOrPlane | Vec2 | Vec3): Vec3 {
  if (shape instanceof Plane) return scale(shape.normal, shape.offset);
  return inSpace("origin" in shape ? shape.origin : shape);
}

/**
 * The angle in radians: from 0 to π between two vectors, two lines' directions or two planes'
 * normals, and from 0 to π/2 between a plane and a line or vector.
 */
export function angleBetween(a: LineOrPlane | Vec2 | Vec3, b: LineOrPlane | Vec2 | Vec3): number {
  const angle = bondAngle(axisOf(a), vec3(0, 0, 0), axisOf(b));
  return a instanceof Plane === b instanceof Plane ? angle : Math.abs(Math.PI / 2 - angle);
}

/** Whether two lines or planes are parallel, in either sense, to `tolerance` radians. */
export function areParallel(
  a: LineOrPlane,
  b: LineOrPlane,
  tolerance: number = TOLERANCE,
): boolean {
  return Math.sin(angleBetween(a, b)) <= tolerance;
}

/** The shortest distance from a line or plane to a point, line or plane, in their unit. */
export function distanceBetween(shape: LineOrPlane, other: LineOrPlane | Vec2 | Vec3): number {
  const isPoint = "x" in other;
  if (shape instanceof Plane) {
    return isPoint || areParallel(shape, other)
      ? Math.abs(shape.signedDistance(pointOf(other)))
      : 0;
  }
  if (other instanceof Plane) return distanceBetween(other, shape);
  const offset = subtract(pointOf(other), pointOf(shape));
  if (isPoint || areParallel(shape, other)) return norm(cross(offset, axisOf(shape)));
  const across = cross(axisOf(shape), axisOf(other));
  return Math.abs(dot(offset, across)) / norm(across);
}

/** Whether a point is no farther than `tolerance` from a line. */
export function isOnLine(
  line: Line2 | Line3,
  point: Vec2 | Vec3,
  tolerance: number = TOLERANCE,
): boolean {
  return distanceBetween(line, point) <= tolerance;
}

/** Whether a point or a whole line lies in a plane, to `tolerance`. */
export function isInPlane(
  plane: Plane,
  object: Line3 | Vec3,
  tolerance: number = TOLERANCE,
): boolean {
  if (object instanceof Line3 && !areParallel(plane, object, tolerance)) return false;
  return distanceBetween(plane, pointOf(object)) <= tolerance;
}

/** Whether two lines or planes come within `tolerance` of each other. */
export function areIntersecting(
  a: LineOrPlane,
  b: LineOrPlane,
  tolerance: number = TOLERANCE,
): boolean {
  return distanceBetween(a, b) <= tolerance;
}

/** Where a line meets another line or a plane; undefined unless they meet in just one point. */
export function intersectionPoint(line: Line2, other: Line2, tolerance?: number): Vec2 | undefined;
export function intersectionPoint(
  line: Line3,
  other: Line3 | Plane,
  tolerance?: number,
): Vec3 | undefined;
export function intersectionPoint(
  line: Line2 | Line3,
  other: LineOrPlane,
  tolerance: number = TOLERANCE,
): Vec2 | Vec3 | undefined {
  if (areParallel(line, other) || !areIntersecting(line, other, tolerance)) return undefined;
  const path = lineInSpace(line);
  // A second line is met where the plane through it, square to the plane of both, is met.
  const plane =
    other instanceof Plane
      ? other
      : new Plane(pointOf(other), cross(axisOf(other), cross(path.direction, axisOf(other))));
  const point = path.at(-plane.signedDistance(path.origin) / dot(plane.normal, path.direction));
  return line instanceof Line2 ? vec2(point.x, point.y) : point;
}

/** The line in which two planes meet; undefined when they are parallel. */
export function intersectionLine(a: Plane, b: Plane): Line3 | undefined {
  if (areParallel(a, b)) return undefined;
  const direction = cross(a.normal, b.normal);
  const mixed = addScaled(scale(b.normal, a.offset), a.normal, -b.offset);
  const origin = scale(cross(mixed, direction), 1 / dot(direction, direction));
  return new Line3(origin, add(origin, scale(direction, 1 / norm(direction))));
}
