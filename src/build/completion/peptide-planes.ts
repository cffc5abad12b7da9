// Between two α carbons a peptide group has one freedom, its turn about their axis. The best turns
// of a whole run are found together, by dynamic programming.
import { idealResidue, residueAfter } from "../../geometry/backbone.ts";
import { placePoint, torsionAngle } from "../../geometry/internal-coordinates.ts";
import { toRadians } from "../../geometry/units.ts";
import {
  addScaled,
  cross,
  distance,
  dot,
  norm,
  normalize,
  subtract,
  vec3,
  type Vec3,
} from "../../geometry/vec3.ts";
import { carbonylOxygen, PEPTIDE } from "../peptide-link.ts";
import { torsionCost, torsionMapOf } from "../ramachandran.ts";
import { crowding } from "./contact-energy.ts";
import { lacks, type Model } from "./model.ts";
import { rulesOf } from "./restraints.ts";
import { turnCosts } from "./trace-turns.ts";

/** One way to lay the atoms between two α carbons, or beyond the last. */
interface Plane {
  readonly c?: Vec3;
  readonly o?: Vec3;
  readonly n?: Vec3;
  readonly cost: number;
}

const TURNS = 48;
const DIRECTIONS = 300;
/** Planes that cost this much more than the best by themselves are not followed up. */
const COST_WINDOW = 25;
/** The cost of 1 Å² between an atom and where known atoms would have it. */
const MISFIT_WEIGHT = 20;
/** The spread of N–CA–C, with room for the coarse turns and for groups that are not quite flat. */
const TAU_SPREAD = toRadians(4.5);
const TORSION_WEIGHT = 0.5;

/** C, O and N of a flat peptide group: the share of the way from CA to CA, and ångström across. */
function flatPeptide(omega: number): { span: number; atoms: (readonly [number, number])[] } {
  const first = idealResidue();
  const second = residueAfter(first, { psi: 0, omega, phi: 0 });
  const span = distance(first.ca, second.ca);
  const axis = normalize(subtract(second.ca, first.ca));
  const oxygen = carbonylOxygen(first.ca, first.c, second.n);
  const across = normalize(cross(cross(axis, subtract(oxygen, first.ca)), axis));
  const atoms = [first.c, oxygen, second.n].map((atom) => {
    const offset = subtract(atom, first.ca);
    return [dot(offset, axis) / span, dot(offset, across)] as const;
  });
  return { span, atoms };
}

const [TRANS, CIS] = [Math.PI, 0].map(flatPeptide);

/** What the known atoms have against an atom at some place. */
function evidence(model: Model, index: number, name: string): (at: Vec3) => number {
  const [known, site] = [model.at(index, name), model.site(index)];
  if (known) return (at) => MISFIT_WEIGHT * distance(at, known) ** 2;
  if (!site) return () => 0;
  const targets = rulesOf(model, site).flatMap(({ atoms, target }) => {
    const other = atoms.length === 2 && atoms.includes(name) && atoms[atoms[0] === name ? 1 : 0];
    // The planes are laid out from the α carbons, which thus have no more to tell.
    const to = other && !other.endsWith("CA") && model.at(index, other);
    return to ? { to, target } : [];
  });
  return (at) =>
    targets.reduce(
      (sum, { to, target }) => sum + MISFIT_WEIGHT * (distance(at, to) - target) ** 2,
      0,
    );
}

function likeliest(planes: readonly Plane[]): Plane[] {
  const least = Math.min(...planes.map(({ cost }) => cost));
  return planes.filter(({ cost }) => cost <= least + COST_WINDOW);
}

function planesBetween(model: Model, first: number, second: number, from: Vec3, to: Vec3): Plane[] {
  const [c, o, n] = [model.at(first, "C"), model.at(first, "O"), model.at(second, "N")];
  if (c && n) return [{ c, n, o: carbonylOxygen(from, c, n), cost: 0 }];
  const costs = [
    evidence(model, first, "C"),
    evidence(model, first, "O"),
    evidence(model, second, "N"),
  ];
  const way = subtract(to, from);
  const span = norm(way);
  const { across, costOf } = turnCosts(model, first, from, to);
  const side = cross(normalize(way), across);
  const planes: Plane[] = [];
  for (const shape of [TRANS, CIS]) {
    const rarity = shape === TRANS ? 0 : model.residues[second].name === "PRO" ? 3 : 10;
    for (let step = 0; step < TURNS; step++) {
      const turn = (2 * Math.PI * step) / TURNS;
      const atoms = shape.atoms.map(([along, out]) =>
        addScaled(
          addScaled(addScaled(from, way, along), across, out * Math.cos(turn)),
          side,
          out * Math.sin(turn),
        ),
      );
      let cost = rarity + MISFIT_WEIGHT * (span - shape.span) ** 2;
      if (shape === TRANS) cost += costOf(turn);
      for (let k = 0; k < 3; k++) cost += costs[k](atoms[k]);
      planes.push({ c: c ?? atoms[0], o: o ?? atoms[1], n: n ?? atoms[2], cost });
    }
  }
  return likeliest(planes);
}

/** The places of an N or C that has no α carbon beyond it. */
function freeEnds(model: Model, index: number, name: "N" | "C", ca: Vec3): Plane[] {
  const asPlane = (at: Vec3 | undefined, cost: number): Plane =>
    name === "N"
      ? { n: at, c: model.at(index, "-C"), cost }
      : { c: at, n: model.at(index, "+N"), cost };
  const site = model.site(index);
  if (!site || !lacks(site, name)) return [asPlane(model.at(index, name), 0)];
  const costAt = evidence(model, index, name);
  const around = model.near(ca, 5);
  const length = name === "N" ? PEPTIDE.nCaLength : PEPTIDE.caCLength;
  return likeliest(
    Array.from({ length: DIRECTIONS }, (_, k) => {
      // A spiral by the golden angle covers the sphere evenly.
      const z = (2 * k + 1) / DIRECTIONS - 1;
      const [radius, turn] = [Math.sqrt(1 - z * z), k * Math.PI * (3 - Math.sqrt(5))];
      const at = addScaled(ca, vec3(radius * Math.cos(turn), radius * Math.sin(turn), z), length);
      return asPlane(at, costAt(at) + crowding(site, name, at, around));
    }),
  );
}

/** The cost of a residue between two planes. It may stop early once that is above `limit`. */
function residueCost(
  model: Model,
  index: number,
  ca: Vec3,
): (before: Plane, after: Plane, limit: number) => number {
  const { name, isMirrored } = model.residues[index];
  const map = torsionMapOf(name, model.residues[model.next(index)]?.name, isMirrored);
  const toBeta = {
    length: 1.53,
    angle: toRadians(110.5),
    torsion: toRadians(isMirrored ? 122.5 : -122.5),
  };
  const site = model.site(index);
  const hasSide = site?.template.steps.some((step) => site.atoms.has(step.name));
  const betaCost = (hasSide || model.at(index, "CB")) && evidence(model, index, "CB");
  return ({ c: lastC, n }, { c, n: nextN }, limit) => {
    if (!n || !c) return 0;
    const cosine =
      ((n.x - ca.x) * (c.x - ca.x) + (n.y - ca.y) * (c.y - ca.y) + (n.z - ca.z) * (c.z - ca.z)) /
      (distance(n, ca) * distance(c, ca));
    let cost = ((Math.acos(cosine) - PEPTIDE.nCaCAngle) / TAU_SPREAD) ** 2 / 2;
    if (!(cost < limit)) return Infinity;
    if (betaCost) cost += betaCost(placePoint(c, n, ca, toBeta));
    const phi = lastC && torsionAngle(lastC, n, ca, c);
    const psi = nextN && torsionAngle(n, ca, c, nextN);
    // Rare torsions do occur, and the cost must not go below zero for `limit` to hold.
    return (
      cost +
      TORSION_WEIGHT * Math.log1p(Math.exp(3) / (Math.exp(-torsionCost(map, phi, psi)) + 1e-4))
    );
  };
}

/** One plane before each residue and one after the last, such that the total cost is least. */
function bestPlanes(
  model: Model,
  run: readonly number[],
  alphas: readonly Vec3[],
  choices: readonly Plane[][],
): Plane[] {
  let totals = choices[0].map(({ cost }) => cost);
  const origins = run.map((index, k) => {
    const costOf = residueCost(model, index, alphas[k]);
    const order = totals.map((_, i) => i).sort((a, b) => totals[a] - totals[b]);
    const reached = choices[k + 1].map((after) => {
      let best = { total: Infinity, origin: order[0] };
      for (const origin of order) {
        if (totals[origin] >= best.total) break;
        const total =
          totals[origin] + costOf(choices[k][origin], after, best.total - totals[origin]);
        if (total < best.total) best = { total, origin };
      }
      return best;
    });
    totals = reached.map(({ total }, i) => (total < Infinity ? total : 0) + choices[k + 1][i].cost);
    return reached.map(({ origin }) => origin);
  });
  let choice = totals.indexOf(Math.min(...totals));
  const planes = [choices[run.length][choice]];
  for (let k = run.length - 1; k >= 0; k--) planes.push(choices[k][(choice = origins[k][choice])]);
  return planes.reverse();
}

/** Nearer than this, in ångström, two α carbons give no axis. */
const SHORTEST_SPAN = 0.5;
/** How many residues a ring is followed past its start, so that its two ends agree. */
const RING_OVERLAP = 4;

/** Builds the N, C and O that the residues lack, but for the O at the end of a chain. */
export function buildPeptidePlanes(model: Model, indices: readonly number[]): void {
  const pending = new Set(indices.filter((index) => model.at(index, "CA")));
  const alphaOf = (index: number): Vec3 => model.at(index, "CA") ?? vec3(NaN, NaN, NaN);
  const planesOf = (first: number, second: number, end: "N" | "C"): Plane[] => {
    const [from, to] = [alphaOf(first), alphaOf(second)];
    if (distance(from, to) > SHORTEST_SPAN) return planesBetween(model, first, second, from, to);
    return end === "N" ? freeEnds(model, second, end, to) : freeEnds(model, first, end, from);
  };
  for (const seed of pending) {
    let start = seed;
    for (let left = pending.size; left > 0 && pending.has(model.previous(start)); left--)
      start = model.previous(start);
    const own: number[] = [];
    for (let at = start; pending.delete(at); at = model.next(at)) own.push(at);
    const overlap =
      model.next(own[own.length - 1]) === start ? Math.min(RING_OVERLAP, own.length) : 0;
    const run = [...own.slice(own.length - overlap), ...own, ...own.slice(0, overlap)];
    const choices = [
      planesOf(model.previous(run[0]), run[0], "N"),
      ...run.map((index) => planesOf(index, model.next(index), "C")),
    ];
    const planes = bestPlanes(model, run, run.map(alphaOf), choices);
    own.forEach((index, k) => {
      const site = model.site(index);
      const [{ n }, { c, o }] = planes.slice(overlap + k, overlap + k + 2);
      for (const [name, at] of [
        ["N", n],
        ["C", c],
        ["O", o],
      ] as const) {
        if (site && at && lacks(site, name)) model.build(site, name, at);
      }
    });
  }
}
