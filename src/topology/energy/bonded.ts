// The inner loops of bonded terms. Each fills a group's energies and adds to the gradient.
import type { Space } from "./space.ts";
import type { TermGroup } from "./term-group.ts";

/** Keeps coinciding atoms and straight angles from dividing by zero. */
export const TINY = 1e-30;

/** Adds the gradient of an energy that rises by `factor`·r along the vector at `vectors[0]`. */
export function addAlong(
  { gradient, vectors }: Space,
  to: number,
  from: number,
  factor: number,
): void {
  for (let axis = 0; axis < 3; axis++) {
    gradient[3 * to + axis] += factor * vectors[axis];
    gradient[3 * from + axis] -= factor * vectors[axis];
  }
}

export function addStretches(group: TermGroup, space: Space): void {
  const { formula, count, atoms, values, energies, measures } = group;
  const { vectors: v } = space;
  const stride = values.length / count;
  for (let term = 0, at = 0; term < count; term++, at += stride) {
    space.difference(0, atoms[2 * term], atoms[2 * term + 1]);
    const r = Math.sqrt(v[0] * v[0] + v[1] * v[1] + v[2] * v[2] + TINY);
    const rest = values[at];
    const k = values[at + 1];
    const d = r - rest;
    let slope = 0;
    if (formula === "spring") {
      energies[term] = 0.5 * k * d * d;
      slope = k * d;
    } else if (formula === "quarticSpring") {
      const excess = r * r - rest * rest;
      energies[term] = 0.25 * k * excess * excess;
      slope = k * excess * r;
    } else if (formula === "morse") {
      const decay = Math.exp(-values[at + 2] * d);
      energies[term] = k * (1 - decay) * (1 - decay);
      slope = 2 * k * values[at + 2] * decay * (1 - decay);
    } else if (formula === "cubic") {
      energies[term] = k * d * d * (1 + values[at + 2] * d);
      slope = k * d * (2 + 3 * values[at + 2] * d);
    } else if (formula === "fene") {
      const slack = 1 - (r * r) / (rest * rest);
      energies[term] = -0.5 * k * rest * rest * Math.log(slack);
      slope = (k * r) / slack;
    } else {
      // Flat from `rest` to the first upper bound, harmonic up to the second, and then linear.
      const beyond = d < 0 ? d : Math.max(0, r - values[at + 2]);
      const harmonic = Math.min(beyond, values[at + 3] - values[at + 2]);
      energies[term] = k * harmonic * (beyond - 0.5 * harmonic);
      slope = k * harmonic;
    }
    measures[term] = r;
    addAlong(space, atoms[2 * term], atoms[2 * term + 1], slope / r);
  }
}

export function addBends(group: TermGroup, space: Space): void {
  const { count, atoms, values, energies, measures } = group;
  const { vectors: v, gradient } = space;
  const isHarmonic = group.formula === "bend";
  for (let term = 0; term < count; term++) {
    const i = atoms[3 * term];
    const j = atoms[3 * term + 1];
    const k = atoms[3 * term + 2];
    space.difference(0, i, j);
    space.difference(3, k, j);
    const first = 1 / (v[0] * v[0] + v[1] * v[1] + v[2] * v[2] + TINY);
    const second = 1 / (v[3] * v[3] + v[4] * v[4] + v[5] * v[5] + TINY);
    const both = Math.sqrt(first * second);
    const cosine = Math.max(-1, Math.min(1, (v[0] * v[3] + v[1] * v[4] + v[2] * v[5]) * both));
    const angle = Math.acos(cosine);
    const d = (isHarmonic ? angle : cosine) - values[2 * term];
    let byCosine = values[2 * term + 1] * d;
    energies[term] = 0.5 * byCosine * d;
    measures[term] = angle;
    if (isHarmonic) byCosine *= cosine * cosine < 1 ? -1 / Math.sqrt(1 - cosine * cosine) : 0;
    for (let axis = 0; axis < 3; axis++) {
      const onFirst = byCosine * (v[3 + axis] * both - v[axis] * cosine * first);
      const onLast = byCosine * (v[axis] * both - v[3 + axis] * cosine * second);
      gradient[3 * i + axis] += onFirst;
      gradient[3 * j + axis] -= onFirst + onLast;
      gradient[3 * k + axis] += onLast;
    }
  }
}

/** One dihedral angle with its derivatives, after Blondel and Karplus (1996). */
export class Torsion {
  angle = 0.5;
  /** The energy's derivative by the angle, to be set before `addGradient`. */
  slope = 0.5;
  readonly #derivatives = new Float64Array(12);

  measure(space: Space, atoms: Int32Array, at: number): void {
    space.difference(0, atoms[at], atoms[at + 1]);
    space.difference(3, atoms[at + 2], atoms[at + 1]);
    space.difference(6, atoms[at + 2], atoms[at + 3]);
    const v = space.vectors;
    const d = this.#derivatives;
    // The normals of the two planes.
    d[0] = v[1] * v[5] - v[2] * v[4];
    d[1] = v[2] * v[3] - v[0] * v[5];
    d[2] = v[0] * v[4] - v[1] * v[3];
    d[9] = v[4] * v[8] - v[5] * v[7];
    d[10] = v[5] * v[6] - v[3] * v[8];
    d[11] = v[3] * v[7] - v[4] * v[6];
    const axisSquared = v[3] * v[3] + v[4] * v[4] + v[5] * v[5] + TINY;
    const axisLength = Math.sqrt(axisSquared);
    this.angle = Math.atan2(
      axisLength * (v[0] * d[9] + v[1] * d[10] + v[2] * d[11]),
      d[0] * d[9] + d[1] * d[10] + d[2] * d[11],
    );
    const first = axisLength / (d[0] * d[0] + d[1] * d[1] + d[2] * d[2] + TINY);
    const last = -axisLength / (d[9] * d[9] + d[10] * d[10] + d[11] * d[11] + TINY);
    const p = (v[0] * v[3] + v[1] * v[4] + v[2] * v[5]) / axisSquared;
    const q = (v[6] * v[3] + v[7] * v[4] + v[8] * v[5]) / axisSquared;
    for (let axis = 0; axis < 3; axis++) {
      d[axis] *= first;
      d[9 + axis] *= last;
      const shared = p * d[axis] - q * d[9 + axis];
      d[3 + axis] = shared - d[axis];
      d[6 + axis] = -shared - d[9 + axis];
    }
  }

  addGradient({ gradient }: Space, atoms: Int32Array, at: number): void {
    const d = this.#derivatives;
    const { slope } = this;
    for (let n = 0; n < 4; n++) {
      const target = 3 * atoms[at + n];
      gradient[target] += slope * d[3 * n];
      gradient[target + 1] += slope * d[3 * n + 1];
      gradient[target + 2] += slope * d[3 * n + 2];
    }
  }
}

/** Sets a term's energy at the torsion's angle, and adds to the torsion's slope. */
export function applyTorsionFormula(group: TermGroup, term: number, torsion: Torsion): void {
  const { formula, values, energies } = group;
  const { angle } = torsion;
  if (formula === "periodic") {
    const k = values[3 * term + 1];
    const n = values[3 * term + 2];
    const phase = n * angle - values[3 * term];
    energies[term] = k * (1 + Math.cos(phase));
    torsion.slope -= k * n * Math.sin(phase);
  } else if (formula === "twist") {
    // Harmonic outside a flat bottom, which an improper has none of.
    const turned = angle - values[3 * term];
    const d = turned - 2 * Math.PI * Math.round(turned / (2 * Math.PI));
    const beyond = Math.sign(d) * Math.max(0, Math.abs(d) - values[3 * term + 2]);
    energies[term] = 0.5 * values[3 * term + 1] * beyond * beyond;
    torsion.slope += values[3 * term + 1] * beyond;
  } else {
    const cosine = -Math.cos(angle);
    let energy = 0;
    let derivative = 0;
    for (let power = 5; power >= 0; power--) {
      derivative = derivative * cosine + energy;
      energy = energy * cosine + values[6 * term + power];
    }
    energies[term] = energy;
    torsion.slope += derivative * Math.sin(angle);
  }
}

/** Whether a torsion is on the same atoms as the one before it. */
export function sharesAtoms({ count, atoms }: TermGroup, term: number): boolean {
  if (term >= count) return false;
  for (let at = 4 * term; at < 4 * term + 4; at++) if (atoms[at] !== atoms[at - 4]) return false;
  return true;
}

export function addTorsions(group: TermGroup, space: Space): void {
  const { count, atoms, measures } = group;
  const torsion = new Torsion();
  for (let term = 0; term < count;) {
    const first = term;
    torsion.measure(space, atoms, 4 * first);
    torsion.slope = 0;
    do {
      measures[term] = torsion.angle;
      applyTorsionFormula(group, term, torsion);
    } while (sharesAtoms(group, ++term));
    torsion.addGradient(space, atoms, 4 * first);
  }
}

/** The values are three force constants and the point that the atom is tied to. */
export function addTethers({ count, atoms, values, energies }: TermGroup, space: Space): void {
  const { positions, gradient } = space;
  for (let term = 0; term < count; term++) {
    energies[term] = 0;
    for (let axis = 0; axis < 3; axis++) {
      const d = positions[3 * atoms[term] + axis] - values[6 * term + 3 + axis];
      energies[term] += 0.5 * values[6 * term + axis] * d * d;
      gradient[3 * atoms[term] + axis] += values[6 * term + axis] * d;
    }
  }
}
