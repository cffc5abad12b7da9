import { vec3, type Vec3 } from "../../geometry/vec3.ts";
import type { Model, Point, Site } from "./model.ts";
import { restraintsOf, type Restraint } from "./restraints.ts";

/** Holds atoms where they started, as far as the restraints do not care. */
const TETHER = 0.01;
const MOMENTUM = 0.7;
const MAX_STEPS = 120;
/** Ångström. */
const SMALLEST_STEP = 5e-4;

/** Adds the gradient of half the weighted squared deviation. `at` holds offsets into `x`. */
function addGradient(
  x: Float64Array,
  g: Float64Array,
  { atoms: at, target, weight }: Restraint<number>,
): void {
  const a = at[0];
  if (at.length === 2) {
    const b = at[1];
    const length = Math.sqrt(
      (x[b] - x[a]) ** 2 + (x[b + 1] - x[a + 1]) ** 2 + (x[b + 2] - x[a + 2]) ** 2,
    );
    const factor = weight * (1 - target / (length || 1));
    for (let k = 0; k < 3; k++) {
      g[b + k] += factor * (x[b + k] - x[a + k]);
      g[a + k] -= factor * (x[b + k] - x[a + k]);
    }
    return;
  }
  const crossed = (p: number, q: number, k: number): number => {
    const i = (k + 1) % 3;
    const j = (k + 2) % 3;
    return (
      (x[p + i] - x[a + i]) * (x[q + j] - x[a + j]) - (x[p + j] - x[a + j]) * (x[q + i] - x[a + i])
    );
  };
  let volume = 0;
  for (let k = 0; k < 3; k++) volume += (x[at[1] + k] - x[a + k]) * crossed(at[2], at[3], k);
  // Bounded, so that atoms that lie far apart do not throw the others about.
  const factor = weight * Math.max(-3, Math.min(3, volume - target));
  for (let corner = 1; corner < 4; corner++) {
    for (let k = 0; k < 3; k++) {
      const slope = factor * crossed(at[(corner % 3) + 1], at[((corner + 1) % 3) + 1], k);
      g[at[corner] + k] += slope;
      g[a + k] -= slope;
    }
  }
}

/** Where the mobile atoms best meet the restraints, by preconditioned descent with momentum. */
export function relaxed<Atom extends Vec3>(
  restraints: readonly Restraint<Atom>[],
  isMobile: (atom: Atom) => boolean,
): Map<Atom, Vec3> {
  const offsets = new Map<Atom, number>();
  const start: number[] = [];
  const offsetOf = (atom: Atom): number => {
    let offset = offsets.get(atom);
    if (offset === undefined) offsets.set(atom, (offset = start.push(atom.x, atom.y, atom.z) - 3));
    return offset;
  };
  const terms = restraints.map((one) => ({ ...one, atoms: one.atoms.map(offsetOf) }));
  const mobile = [...offsets].filter(([atom]) => isMobile(atom));
  const moving = mobile.map(([, offset]) => offset);
  const x = Float64Array.from(start);
  const [gradient, velocity, stiffness] = [0, 1, 2].map(() => new Float64Array(x.length));
  for (const { atoms, weight } of terms) {
    for (const offset of atoms) stiffness[offset] += atoms.length === 2 ? weight : 10 * weight;
  }
  for (let step = 0, largest = Infinity; step < MAX_STEPS && largest > SMALLEST_STEP; step++) {
    gradient.fill(0);
    for (const term of terms) addGradient(x, gradient, term);
    largest = 0;
    for (const offset of moving) {
      for (let at = offset; at < offset + 3; at++) {
        const push = (gradient[at] + TETHER * (x[at] - start[at])) / (stiffness[offset] + TETHER);
        velocity[at] = Math.max(-0.3, Math.min(0.3, MOMENTUM * velocity[at] - push));
        x[at] += velocity[at];
        largest = Math.max(largest, Math.abs(velocity[at]));
      }
    }
  }
  return new Map(mobile.map(([atom, at]) => [atom, vec3(x[at], x[at + 1], x[at + 2])]));
}

/** Moves built atoms of these sites, all unless said otherwise, toward ideal geometry. */
export function regularise(
  model: Model,
  sites: readonly Site[],
  isChosen: (atom: Point) => boolean = () => true,
  extra: readonly Restraint<Point>[] = [],
): void {
  const indices = new Set(sites.map(({ index }) => index));
  const isMobile = (atom: Point): boolean =>
    atom.isBuilt && indices.has(atom.residue) && isChosen(atom);
  const restraints = sites.flatMap((site) => restraintsOf(model, site, isMobile)).concat(extra);
  for (const [atom, position] of relaxed(restraints, isMobile)) {
    const site = model.site(atom.residue);
    if (site) model.build(site, atom.name, position);
  }
}
