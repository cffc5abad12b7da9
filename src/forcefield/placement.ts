// Where each method of the hydrogen database puts its atoms.
import { toRadians } from "../geometry/units.ts";
import {
  add,
  addScaled,
  copyPositions,
  normalize,
  subtract,
  vec3,
  type Vec3,
} from "../geometry/vec3.ts";
import {
  ASTRIDE,
  FIRST_TARGET,
  METHOD_SIZE,
  ON_BOND,
  OPPOSITE_CENTRE,
  OPPOSITE_DIRECTIONS,
  STEP_SCRATCH,
  STEP_SIZE,
} from "../kernels/placement.ts";
import { workspace } from "../kernels/workspace.ts";
import type { AtomRule, PlacementMethod } from "./atom-rule.ts";

/** Ångström, whatever the parent's element. */
const TO_HYDROGEN = 1;
const TETRAHEDRAL = Math.acos(-1 / 3);

/** The offsets of the kernel's shape `ON_BOND`, one for each torsion in degrees. */
function onBond(length: number, angle: number, ...torsions: number[]): number[] {
  const [along, radius] = [-length * Math.cos(angle), length * Math.sin(angle)];
  return torsions
    .map(toRadians)
    .flatMap((torsion) => [along, radius * Math.cos(torsion), radius * Math.sin(torsion)]);
}

/** For each method but water's, how many atoms the kernel places, and what it is told. */
const SHAPES: Readonly<Partial<Record<PlacementMethod, readonly [number, ...number[]]>>> = {
  1: [1, OPPOSITE_DIRECTIONS, 2, TO_HYDROGEN],
  2: [1, ON_BOND, 1, ...onBond(TO_HYDROGEN, TETRAHEDRAL, 180)],
  3: [2, ON_BOND, 2, ...onBond(TO_HYDROGEN, toRadians(120), 0, 180)],
  4: [3, ON_BOND, 3, ...onBond(TO_HYDROGEN, TETRAHEDRAL, 180, -60, 60)],
  5: [1, OPPOSITE_CENTRE, 3, TO_HYDROGEN],
  6: [
    2,
    ASTRIDE,
    2,
    TO_HYDROGEN * Math.cos(TETRAHEDRAL / 2),
    TO_HYDROGEN * Math.sin(TETRAHEDRAL / 2),
  ],
  8: [2, ON_BOND, 2, ...onBond(1.36, toRadians(117), 0, 180)],
  // The oxygens alone.
  9: [2, ON_BOND, 2, ...onBond(1.23, toRadians(121), 0), ...onBond(1.25, toRadians(115), 180)],
};

const METHODS = new Float64Array(10 * METHOD_SIZE);
for (const [method, shape] of Object.entries(SHAPES))
  METHODS.set(shape.slice(1), METHOD_SIZE * Number(method));

/** The corners of a tetrahedron, in ångström; waters take each pair of them in turn. */
const CORNERS = [
  vec3(0.81649, 0, 0.57735),
  vec3(-0.81649, 0, 0.57735),
  vec3(0, 0.81649, -0.57735),
  vec3(0, -0.81649, -0.57735),
];
const CORNER_PAIRS = [
  [0, 1],
  [0, 2],
  [0, 3],
  [1, 2],
  [1, 3],
  [2, 3],
];

/** A method with its atoms as indices of points; a target of −1 is not wanted. */
export interface PlacementStep {
  readonly method: PlacementMethod;
  readonly controls: readonly number[];
  readonly targets: readonly number[];
}

/** Whether `placeAll` can build all of a rule's atoms in one step. */
export function isOneStep({ method, names }: AtomRule): boolean {
  return names.length <= (SHAPES[method]?.[0] ?? 0);
}

export function encodeSteps(steps: readonly PlacementStep[]): Int32Array {
  const code = new Int32Array(STEP_SIZE * steps.length).fill(-1);
  steps.forEach(({ method, controls, targets }, at) => {
    code[STEP_SIZE * at] = method;
    code.set(controls, STEP_SIZE * at + 1);
    code.set(targets, STEP_SIZE * at + FIRST_TARGET);
  });
  return code;
}

/** Holds x, y and z of each point from `first` on, until the workspace is next used. */
export interface Placed {
  readonly reals: Float64Array;
  readonly first: number;
  readonly isFinite: boolean;
}

/** Runs encoded steps, which fill in the points that are undefined. */
export function placeAll(steps: Int32Array, points: readonly (Vec3 | undefined)[]): Placed {
  const space = workspace();
  const methods = space.scratch(
    METHODS.byteLength + STEP_SCRATCH + 24 * points.length + 4 * steps.length,
  );
  const scratch = methods + METHODS.byteLength;
  const first = (scratch + STEP_SCRATCH) >> 3;
  const code = 8 * (first + 3 * points.length);
  const { reals } = space;
  reals.set(METHODS, methods >> 3);
  space.ints.set(steps, code >> 2);
  copyPositions(points, reals, first);
  const status = space.kernels.placeSteps(
    methods,
    code,
    steps.length / STEP_SIZE,
    8 * first,
    scratch,
  );
  return { reals, first, isFinite: status === 1 };
}

/** The point at `length` from `parent` that is farthest from all of its `neighbours`. */
export function opposite(parent: Vec3, neighbours: readonly Vec3[], length: number): Vec3 {
  const directions = neighbours.map((neighbour) => normalize(subtract(parent, neighbour)));
  return addScaled(parent, normalize(directions.reduce(add, vec3(0, 0, 0))), length);
}

/** All positions that a method gives, in ångström. `waterCount` picks a water's orientation. */
export function placeByMethod(
  method: PlacementMethod,
  controls: readonly Vec3[],
  waterCount = 0,
): Vec3[] {
  const [parent] = controls;
  const count = SHAPES[method]?.[0];
  if (count === undefined) {
    const hydrogens = CORNER_PAIRS[waterCount % 6].map((corner) => add(parent, CORNERS[corner]));
    // Virtual sites start on the oxygen; GROMACS constructs them before the first step.
    return [...hydrogens, parent, parent];
  }
  const targets = [0, 1, 2].slice(0, count);
  const step = { method, controls: controls.map((_, at) => count + at), targets };
  const { reals, first } = placeAll(encodeSteps([step]), [
    ...targets.map(() => undefined),
    ...controls,
  ]);
  const placed = targets
    .map((at) => first + 3 * at)
    .map((at) => vec3(reals[at], reals[at + 1], reals[at + 2]));
  return method === 9 ? [...placed, ...placeByMethod(2, [placed[1], parent, controls[1]])] : placed;
}
