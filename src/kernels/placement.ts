// Positions for built atoms. Points are three reals each, and the first of `points` is the parent.
import {
  copyBytes,
  intAt,
  truncate,
  type Flag,
  realAt,
  setReal,
  squareRoot,
  type Address,
  type Int,
  type Real,
} from "./intrinsics.ts";

/** A method is this many reals: one of the shapes below, a count, and the shape's numbers. */
export const METHOD_SIZE: Int = 11;
/** The count is that of the neighbours, and the number is the bond length. */
export const OPPOSITE_DIRECTIONS: Int = 1;
export const OPPOSITE_CENTRE: Int = 2;
/** The numbers are `along` and `across`. */
export const ASTRIDE: Int = 3;
/** The count is that of the offsets which follow. */
export const ON_BOND: Int = 4;

/** A step is this many integers: its method, four control points and three targets; −1 is none. */
export const STEP_SIZE: Int = 8;
export const FIRST_TARGET: Int = 5;
/** Bytes of scratch that `placeSteps` needs. */
export const STEP_SCRATCH: Int = 7 * 24;

function lengthOf(x: Real, y: Real, z: Real): Real {
  return squareRoot(x * x + y * y + z * z);
}

/** One coordinate of the vector between two of the points. */
function between(points: Address, from: Int, to: Int, axis: Int): Real {
  return realAt(points, 3 * to + axis) - realAt(points, 3 * from + axis);
}

function setBeside(parent: Address, x: Real, y: Real, z: Real, out: Address): void {
  setReal(out, 0, realAt(parent, 0) + x);
  setReal(out, 1, realAt(parent, 1) + y);
  setReal(out, 2, realAt(parent, 2) + z);
}

/**
 * The point at `length` from the parent that is farthest from its `count` neighbours. Each counts
 * the same with `byDirection`, and else by its distance.
 */
function placeOpposite(
  points: Address,
  count: Int,
  byDirection: Flag,
  length: Real,
  out: Address,
): void {
  let x: Real = 0;
  let y: Real = 0;
  let z: Real = 0;
  for (let neighbour = 1; neighbour <= count; neighbour++) {
    const dx = between(points, neighbour, 0, 0);
    const dy = between(points, neighbour, 0, 1);
    const dz = between(points, neighbour, 0, 2);
    const divisor: Real = byDirection ? lengthOf(dx, dy, dz) : 1;
    x += dx / divisor;
    y += dy / divisor;
    z += dz / divisor;
  }
  const factor = length / lengthOf(x, y, z);
  setBeside(points, factor * x, factor * y, factor * z, out);
}

/** Two points, `along` the way from two neighbours and `across` their plane on either side. */
function placeAstride(points: Address, along: Real, across: Real, out: Address): void {
  const ax = between(points, 1, 0, 0);
  const ay = between(points, 1, 0, 1);
  const az = between(points, 1, 0, 2);
  const bx = between(points, 2, 0, 0);
  const by = between(points, 2, 0, 1);
  const bz = between(points, 2, 0, 2);
  const nx = ay * bz - az * by;
  const ny = az * bx - ax * bz;
  const nz = ax * by - ay * bx;
  const forward = along / lengthOf(ax + bx, ay + by, az + bz);
  const x = forward * (ax + bx);
  const y = forward * (ay + by);
  const z = forward * (az + bz);
  const side = across / lengthOf(nx, ny, nz);
  setBeside(points, x + side * nx, y + side * ny, z + side * nz, out);
  setBeside(points, x - side * nx, y - side * ny, z - side * nz, out + 24);
}

/**
 * Moves `count` points into place from the frame of a bond: along it from the second point to the
 * parent, towards a torsion of zero to the third point, and across. If that point is NaN or on the
 * axis, a direction in space stands in for it.
 */
function placeOnBond(points: Address, count: Int, offsets: Address, out: Address): void {
  const length = lengthOf(
    between(points, 1, 0, 0),
    between(points, 1, 0, 1),
    between(points, 1, 0, 2),
  );
  const ux = between(points, 1, 0, 0) / length;
  const uy = between(points, 1, 0, 1) / length;
  const uz = between(points, 1, 0, 2) / length;
  let px = between(points, 2, 1, 0);
  let py = between(points, 2, 1, 1);
  let pz = between(points, 2, 1, 2);
  const offAxis = lengthOf(py * uz - pz * uy, pz * ux - px * uz, px * uy - py * ux);
  if (!(offAxis > 1e-3 * lengthOf(px, py, pz))) {
    px = ux > -0.9 && ux < 0.9 ? -1 : 0;
    py = -1 - px;
    pz = 0;
  }
  const nx = py * uz - pz * uy;
  const ny = pz * ux - px * uz;
  const nz = px * uy - py * ux;
  const size = lengthOf(nx, ny, nz);
  for (let at = 0; at < 3 * count; at += 3) {
    const along = realAt(offsets, at);
    const inPlane = realAt(offsets, at + 1) / size;
    const across = realAt(offsets, at + 2) / size;
    setBeside(
      points,
      along * ux + inPlane * (ny * uz - nz * uy) + across * nx,
      along * uy + inPlane * (nz * ux - nx * uz) + across * ny,
      along * uz + inPlane * (nx * uy - ny * ux) + across * nz,
      out + 8 * at,
    );
  }
}

/** Fills in the targets of each step in turn. Returns 1 if all are finite, and else 0. */
export function placeSteps(
  methods: Address,
  steps: Address,
  stepCount: Int,
  points: Address,
  scratch: Address,
): Int {
  const out = scratch + 4 * 24;
  let sum: Real = 0;
  for (let step = steps; step < steps + 4 * STEP_SIZE * stepCount; step += 4 * STEP_SIZE) {
    for (let at = 1; at < FIRST_TARGET; at++) {
      if (intAt(step, at) < 0) setReal(scratch, 3 * (at - 1), NaN);
      else copyBytes(scratch + 24 * (at - 1), points + 24 * intAt(step, at), 24);
    }
    const method = methods + 8 * METHOD_SIZE * intAt(step, 0);
    const shape = truncate(realAt(method, 0));
    const count = truncate(realAt(method, 1));
    if (shape === ON_BOND) placeOnBond(scratch, count, method + 16, out);
    else if (shape === ASTRIDE) placeAstride(scratch, realAt(method, 2), realAt(method, 3), out);
    else placeOpposite(scratch, count, shape === OPPOSITE_DIRECTIONS, realAt(method, 2), out);
    for (let at = FIRST_TARGET; at < STEP_SIZE; at++) {
      if (intAt(step, at) < 0) continue;
      const point = out + 24 * (at - FIRST_TARGET);
      copyBytes(points + 24 * intAt(step, at), point, 24);
      sum += realAt(point, 0) + realAt(point, 1) + realAt(point, 2);
    }
  }
  return sum > -Infinity && sum < Infinity ? 1 : 0;
}
