// Virtual sites: placed from the atoms that define them, to which their forces are handed on.
import { ForcefieldError } from "../../errors.ts";
import type { Interaction } from "../../forcefield/interaction.ts";
import type { Space } from "./space.ts";

/** The site lies at the first atom plus a weighted sum of the vectors from there to the others. */
export interface VirtualSite {
  readonly site: number;
  readonly atoms: readonly number[];
  /** For all atoms but the first. */
  readonly weights: readonly number[];
  /** In 1/nm: the weight of the cross product of the first two vectors. */
  readonly outOfPlane?: number;
  /** In nm: the length to which the sum is scaled. */
  readonly distance?: number;
}

type Construction = Omit<VirtualSite, "site" | "atoms">;

function centerOf(weights: readonly number[]): Construction {
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  if (total === 0) throw new ForcefieldError("the weights of a virtual site add up to zero");
  return { weights: weights.slice(1).map((weight) => weight / total) };
}

/** How a site is built from atoms of these masses; undefined for a form that is not computed. */
export function constructionOf(
  { form, parameters }: Interaction,
  masses: readonly number[],
): Construction | undefined {
  if (form === "virtualSite1" || form === "geometricCenterSite")
    return centerOf(masses.map(() => 1));
  if (form === "massCenterSite") return centerOf(masses);
  if (!parameters) return undefined;
  if (form === "weightedCenterSite") return centerOf(parameters.weights);
  if (form === "virtualSite2") return { weights: [parameters.a] };
  if (form === "virtualSite2fd") return { weights: [1], distance: parameters.distance };
  if (form === "virtualSite3") return { weights: [parameters.a, parameters.b] };
  if (form === "virtualSite3fd")
    return { weights: [1 - parameters.a, parameters.a], distance: parameters.distance };
  if (form === "virtualSite3out" || form === "virtualSite3outMirrored")
    return { weights: [parameters.a, parameters.b], outOfPlane: parameters.c };
  return undefined;
}

/** Where in `vectors` the weighted sum and the site's gradient are kept. */
const SUM = 6;
const PULL = 9;

/** One component of the cross product of two of the `vectors`. */
export function crossAt(v: Float64Array, first: number, second: number, axis: number): number {
  const next = (axis + 1) % 3;
  const last = (axis + 2) % 3;
  return v[first + next] * v[second + last] - v[first + last] * v[second + next];
}

function sumVectors({ atoms, weights }: VirtualSite, space: Space): number {
  const v = space.vectors.fill(0);
  for (let at = 0; at < weights.length; at++) {
    const slot = at === 0 ? 0 : 3;
    space.difference(slot, atoms[at + 1], atoms[0]);
    for (let axis = 0; axis < 3; axis++) v[SUM + axis] += weights[at] * v[slot + axis];
  }
  return Math.sqrt(v[SUM] ** 2 + v[SUM + 1] ** 2 + v[SUM + 2] ** 2);
}

export function placeSite(entry: VirtualSite, space: Space): void {
  const { site, atoms, distance, outOfPlane = 0 } = entry;
  const { positions, vectors: v } = space;
  const length = sumVectors(entry, space);
  const scale = distance === undefined ? 1 : distance / length;
  for (let axis = 0; axis < 3; axis++) {
    positions[3 * site + axis] =
      positions[3 * atoms[0] + axis] + scale * v[SUM + axis] + outOfPlane * crossAt(v, 0, 3, axis);
  }
}

export function spreadGradient(entry: VirtualSite, space: Space): void {
  const { site, atoms, weights, distance, outOfPlane = 0 } = entry;
  const { gradient, vectors: v } = space;
  const length = sumVectors(entry, space);
  let along = 0;
  for (let axis = 0; axis < 3; axis++) {
    v[PULL + axis] = gradient[3 * site + axis];
    gradient[3 * site + axis] = 0;
    gradient[3 * atoms[0] + axis] += v[PULL + axis];
    along += v[PULL + axis] * v[SUM + axis];
  }
  for (let at = 0; at < weights.length; at++) {
    for (let axis = 0; axis < 3; axis++) {
      let pull = v[PULL + axis];
      if (distance !== undefined)
        pull = (distance / length) * (pull - (along * v[SUM + axis]) / length ** 2);
      const twist = at === 0 ? crossAt(v, 3, PULL, axis) : crossAt(v, PULL, 0, axis);
      const share = weights[at] * pull + outOfPlane * twist;
      gradient[3 * atoms[at + 1] + axis] += share;
      gradient[3 * atoms[0] + axis] -= share;
    }
  }
}

/** In an order in which a site that is built from other sites comes after them. */
export function inBuildOrder(sites: readonly VirtualSite[]): VirtualSite[] {
  const waiting = new Set(sites.map(({ site }) => site));
  const ordered: VirtualSite[] = [];
  for (let rest = sites; rest.length > 0;) {
    const ready = new Set(rest.filter(({ atoms }) => atoms.every((atom) => !waiting.has(atom))));
    if (ready.size === 0)
      throw new ForcefieldError("virtual sites are built from each other in a circle");
    for (const entry of ready) {
      waiting.delete(entry.site);
      ordered.push(entry);
    }
    rest = rest.filter((entry) => !ready.has(entry));
  }
  return ordered;
}
