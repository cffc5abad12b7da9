import { UsageError } from "../errors.ts";
import {
  add,
  addScaled,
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

export function unitVector(v: Vec3, shape: string): Vec3 {
  const unit = normalize(v);
  if (Number.isFinite(norm(unit))) return unit;
  throw new UsageError(`cannot make ${shape}: the values given fix no direction`);
}

export function checkSize(value: number, what: string): number {
  if (value >= 0) return value;
  throw new UsageError(`${what} must be zero or more, not ${value}`);
}

/** An endless line in space. */
export class Line3 {
  readonly origin: Vec3;
  /** Of length 1. */
  readonly direction: Vec3;

  /** The line from one point towards another; the x axis unless given. */
  constructor(from: Vec3 = vec3(0, 0, 0), towards: Vec3 = add(from, vec3(1, 0, 0))) {
    this.origin = vec3(from.x, from.y, from.z);
    this.direction = unitVector(subtract(towards, from), "a line");
  }

  /** The point at the signed distance `t` from the origin. */
  at(t: number): Vec3 {
    return addScaled(this.origin, this.direction, t);
  }
}

/** The points p with normal · p = offset. */
export class Plane {
  /** Of length 1. */
  readonly normal: Vec3;
  /** The signed distance from the origin to the plane, along the normal. */
  readonly offset: number;

  /** The plane through a point with this normal; the xy plane unless given. */
  constructor(point: Vec3 = vec3(0, 0, 0), normal: Vec3 = vec3(0, 0, 1)) {
    this.normal = unitVector(normal, "a plane");
    this.offset = dot(this.normal, point);
  }

  /** The plane through three points, which run anticlockwise as seen from its normal's tip. */
  static fromPoints(a: Vec3, b: Vec3, c: Vec3): Plane {
    return new Plane(a, cross(subtract(b, a), subtract(c, a)));
  }

  /** The plane that holds a line and a point beside it. */
  static fromLineAndPoint(line: Line3, point: Vec3): Plane {
    return Plane.fromPoints(line.origin, line.at(1), point);
  }

  /** The plane ax + by + cz + d = 0. */
  static fromEquation(a: number, b: number, c: number, d: number): Plane {
    const normal = vec3(a, b, c);
    return new Plane(scale(normal, -d / dot(normal, normal)), normal);
  }

  /** The distance to a point, positive on the side to which the normal points. */
  signedDistance(point: Vec3): number {
    return dot(this.normal, point) - this.offset;
  }
}

/** A solid sphere; the unit sphere unless given. */
export class Sphere {
  readonly center: Vec3;
  readonly radius: number;

  constructor(center: Vec3 = vec3(0, 0, 0), radius = 1) {
    this.center = vec3(center.x, center.y, center.z);
    this.radius = checkSize(radius, "a radius");
  }

  /** Whether a point is inside or on the surface. */
  contains(point: Vec3): boolean {
    return distance(point, this.center) <= this.radius;
  }
}

/** A box with its edges along the axes. */
export class AlignedCuboid {
  /** The corner with the lowest coordinates. */
  readonly min: Vec3;
  /** The corner with the highest coordinates. */
  readonly max: Vec3;

  /** The box between two opposite corners. */
  constructor(a: Vec3, b: Vec3) {
    this.min = vec3(Math.min(a.x, b.x), Math.min(a.y, b.y), Math.min(a.z, b.z));
    this.max = vec3(Math.max(a.x, b.x), Math.max(a.y, b.y), Math.max(a.z, b.z));
  }

  /** The smallest box that holds the points, or undefined when there are none. */
  static around(points: Iterable<Vec3>): AlignedCuboid | undefined {
    let box: AlignedCuboid | undefined;
    for (const point of points) {
      if (box?.contains(point)) continue;
      const { min, max } = box ?? { min: point, max: point };
      box = new AlignedCuboid(new AlignedCuboid(min, point).min, new AlignedCuboid(max, point).max);
    }
    return box;
  }

  get center(): Vec3 {
    return scale(add(this.min, this.max), 0.5);
  }

  /** The lengths of the edges along x, y and z. */
  get size(): Vec3 {
    return subtract(this.max, this.min);
  }

  /** Whether a point is inside or on the surface. */
  contains({ x, y, z }: Vec3): boolean {
    const { min, max } = this;
    return x >= min.x && x <= max.x && y >= min.y && y <= max.y && z >= min.z && z <= max.z;
  }
}

/** One axis of a `Cuboid`. */
export class CuboidAxis {
  /** Of length 1. */
  readonly direction: Vec3;
  /** From the centre to a face. */
  readonly halfExtent: number;

  constructor(direction: Vec3, halfExtent: number) {
    this.direction = unitVector(direction, "an axis");
    this.halfExtent = checkSize(halfExtent, "a half extent");
  }

  /** From face to face. */
  get extent(): number {
    return 2 * this.halfExtent;
  }
}

/** A box in any orientation. Its axes stay in the order given, right-handed or not. */
export class Cuboid {
  readonly center: Vec3;
  readonly axes: readonly [CuboidAxis, CuboidAxis, CuboidAxis];

  constructor(center: Vec3, a: CuboidAxis, b: CuboidAxis, c: CuboidAxis) {
    this.center = vec3(center.x, center.y, center.z);
    this.axes = [a, b, c];
  }

  /** Whether a point is inside or on the surface. */
  contains(point: Vec3): boolean {
    const offset = subtract(point, this.center);
    return this.axes.every((axis) => Math.abs(dot(offset, axis.direction)) <= axis.halfExtent);
  }
}
