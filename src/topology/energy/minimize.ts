import { StructureError, UsageError } from "../../errors.ts";
import type { SystemTopology } from "../system-topology.ts";
import { descend, type Descent } from "./lbfgs.ts";
import type { NonbondedOptions } from "./pair-model.ts";
import { Potential } from "./potential.ts";

/** How to minimise. */
export interface MinimizeOptions extends NonbondedOptions {
  /** The indices, from 0, of the atoms that move. By default all do. */
  readonly moving?: Iterable<number>;
  /** Ties moving atoms to where they start: a force constant in kJ/mol/nm², for all or by atom index. */
  readonly tether?: number | ((atom: number) => number);
  /** Whether tetrahedral centres are kept from inverting, which is the default. */
  readonly keepChirality?: boolean;
  /** 200 by default. */
  readonly maxIterations?: number;
  /** It ends when no force is larger than this, in kJ/mol/nm; 10 by default. */
  readonly forceTolerance?: number;
}

/** Where a minimisation ended. */
export interface Minimum {
  /** x, y and z of every atom in turn, in nm. */
  readonly positions: Float64Array;
  /** In kJ/mol, of the terms that depend on the moving atoms. */
  readonly initialEnergy: number;
  readonly energy: number;
  /** The largest force on a moving atom, in kJ/mol/nm. */
  readonly maxForce: number;
  readonly iterations: number;
  /** Whether `maxForce` is within the tolerance. */
  readonly converged: boolean;
}

/** nm. Atoms that coincide, or lie in one line, feel no force to tell them where to go. */
const NUDGE = 1e-5;

function checkAmount(value: number, name: string): number {
  if (value >= 0) return value;
  throw new UsageError(`${name} must be a number that is not negative, and is ${value}`);
}

/**
 * Moves some atoms to a local minimum of the energy in a vacuum, by L-BFGS, and holds the rest.
 * `positions` are x, y and z of every atom in turn, in nm. Constraints act as stiff springs.
 */
export function minimize(
  system: SystemTopology,
  positions: ArrayLike<number>,
  options: MinimizeOptions = {},
): Minimum {
  const { tether = 0, keepChirality = true, maxIterations = 200, forceTolerance = 10 } = options;
  const limits = {
    maxIterations: checkAmount(maxIterations, "maxIterations"),
    tolerance: checkAmount(forceTolerance, "forceTolerance"),
  };
  const tetherOf = (atom: number): number =>
    checkAmount(typeof tether === "number" ? tether : tether(atom), "a tether");
  const potential = new Potential(system, positions, {
    ...options,
    cell: undefined,
    minimizing: { tetherOf, keepChirality },
  });
  const { space } = potential;
  const { moving } = potential.nonbonded;
  const slots = new Int32Array(3 * moving.length).map(
    (_, at) => 3 * moving[Math.floor(at / 3)] + (at % 3),
  );
  const start = new Float64Array(slots.length).map((_, at) => space.positions[slots[at]]);
  const nudged = start.map((value, at) => value + NUDGE * Math.sin(at * at + 1));
  const objective = (point: Float64Array, gradient: Float64Array): number => {
    for (let at = 0; at < slots.length; at++) space.positions[slots[at]] = point[at];
    const energy = potential.evaluate();
    for (let at = 0; at < slots.length; at++) gradient[at] = space.gradient[slots[at]];
    return energy;
  };
  const stay = (): Descent => descend(objective, start, { ...limits, maxIterations: 0 });
  const initialEnergy = stay().value;
  if (!Number.isFinite(initialEnergy))
    throw new StructureError("the energy at the starting positions is not a finite number");
  const descent = descend(objective, nudged, limits);
  const { value, steepest, iterations } =
    descent.iterations > 0 && descent.value < initialEnergy ? descent : stay();
  return {
    positions: space.positions,
    initialEnergy,
    energy: value,
    maxForce: steepest,
    iterations,
    converged: steepest <= forceTolerance,
  };
}
