import type { ParametersOf } from "./interaction.ts";

/** 1: C6 and C12, both geometric. 2: σ arithmetic, ε geometric. 3: σ and ε, both geometric. */
export type MixingRule = 1 | 2 | 3;

/** A Lennard-Jones potential in both of its usual forms. */
export interface LennardJones {
  /** nm; 0 when `c6` or `c12` is 0 under mixing rule 1. */
  readonly sigma: number;
  /** kJ/mol. */
  readonly epsilon: number;
  /** kJ/mol·nm⁶. */
  readonly c6: number;
  /** kJ/mol·nm¹². */
  readonly c12: number;
}

type Columns = ParametersOf<"lennardJones">;
type Buckingham = ParametersOf<"buckingham">;

export function mixLennardJones(a: Columns, b: Columns, rule: MixingRule): Columns {
  const w = Math.sqrt(a.w * b.w);
  if (rule === 1) return { v: Math.sqrt(a.v * b.v), w };
  const size = rule === 2 ? (Math.abs(a.v) + Math.abs(b.v)) / 2 : Math.sqrt(Math.abs(a.v * b.v));
  return { v: a.v < 0 || b.v < 0 ? -size : size, w };
}

export function mixBuckingham(first: Buckingham, second: Buckingham): Buckingham {
  return {
    a: Math.sqrt(first.a * second.a),
    b: first.b * second.b === 0 ? 0 : 2 / (1 / first.b + 1 / second.b),
    c: Math.sqrt(first.c * second.c),
  };
}

/** Multiplies the energy by `factor`. */
export function scaleLennardJones({ v, w }: Columns, factor: number, rule: MixingRule): Columns {
  return { v: rule === 1 ? v * factor : v, w: w * factor };
}

export function toLennardJones({ v, w }: Columns, rule: MixingRule): LennardJones {
  if (rule !== 1) {
    // A negative σ is GROMACS's way to ask for repulsion alone.
    return { sigma: v, epsilon: w, c6: v < 0 ? 0 : 4 * w * v ** 6, c12: 4 * w * v ** 12 };
  }
  if (v <= 0 || w <= 0) return { sigma: 0, epsilon: 0, c6: v, c12: w };
  return { sigma: (w / v) ** (1 / 6), epsilon: (v * v) / (4 * w), c6: v, c12: w };
}
