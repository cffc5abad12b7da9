// Chooses one candidate for each side group, by belief propagation over their contacts.
import { NeighborGrid } from "../../geometry/neighbor-grid.ts";
import { toRadians } from "../../geometry/units.ts";
import { KINDS } from "./atom-kinds.ts";
import type { Candidate } from "./candidates.ts";
import { BIN_COUNT, BINS_PER_SQUARE, CUTOFF, energyTable } from "./contact-energy.ts";
import { boundsOf, coordinatesOf, type Bounds } from "./bounds.ts";
import type { Pose, SideGroup } from "./side-group.ts";

const SWEEPS = 3;
/** Poses with less belief than this have no say. */
const NEGLIGIBLE = 1e-4;
/** Two rigid rotamers fit each other less well than the side chains that they stand for. */
const PAIR_WEIGHT = 0.85;
/** No pair of poses is ruled out altogether, so that some choice always remains. */
const WORST_PAIR = 25;
/** More than any real side chain touches; the search stops here, to stay linear. */
const MOST_NEIGHBOURS = 100;
/** Poses whose χ1 is this close count as one answer. */
const SAME_WELL = toRadians(35);
/** Balls that are this far apart, in ångström, have no contact worth counting. */
const REACH = CUTOFF - 1.5;

interface Node {
  readonly group: SideGroup;
  readonly poses: readonly Pose[];
  /** x, y and z of each atom of each pose. */
  readonly coordinates: Float64Array;
  readonly balls: readonly Bounds[];
  readonly bounds: Bounds;
  readonly weights: Float64Array;
  readonly edges: Edge[];
  choice?: number;
}

/** A node's view of one neighbour. */
interface Edge {
  /** exp(−energy) of own pose i and the neighbour's j, at `i * ownStride + j * otherStride`. */
  readonly factors: Float32Array;
  readonly ownStride: number;
  readonly otherStride: number;
  /** What the neighbour thinks of each own pose, and the reverse. */
  readonly incoming: Float64Array;
  readonly outgoing: Float64Array;
}

function nodeOf(group: SideGroup, candidates: readonly Candidate[]): Node {
  const poses = candidates.map(({ pose }) => pose);
  const points = poses.flatMap(({ positions }) => positions);
  const least = Math.min(...candidates.map(({ cost }) => cost));
  return {
    group,
    poses,
    coordinates: coordinatesOf(points),
    balls: poses.map(({ positions }) => boundsOf(positions)),
    bounds: boundsOf(points),
    weights: Float64Array.from(candidates, ({ cost }) => Math.exp(least - cost)),
    edges: [],
  };
}

const areInReach = (a: Bounds, b: Bounds): boolean =>
  (a.x - b.x) ** 2 + (a.y - b.y) ** 2 + (a.z - b.z) ** 2 < (a.radius + b.radius + REACH) ** 2;

function pairEnergy(a: Node, i: number, b: Node, j: number, table: Float32Array): number {
  const p = a.coordinates;
  const q = b.coordinates;
  const ownKinds = a.group.kinds;
  const otherKinds = b.group.kinds;
  let sum = 0;
  for (let m = 0, at = 3 * i * ownKinds.length; m < ownKinds.length; m++, at += 3) {
    const row = ownKinds[m] * KINDS.length;
    for (let n = 0, to = 3 * j * otherKinds.length; n < otherKinds.length; n++, to += 3) {
      const square =
        (p[at] - q[to]) ** 2 + (p[at + 1] - q[to + 1]) ** 2 + (p[at + 2] - q[to + 2]) ** 2;
      const bin = square * BINS_PER_SQUARE;
      if (bin < BIN_COUNT) sum += table[(row + otherKinds[n]) * BIN_COUNT + (bin | 0)];
    }
  }
  return sum;
}

function connect(a: Node, b: Node, table: Float32Array): void {
  const width = b.poses.length;
  let factors: Float32Array | undefined;
  for (let i = 0; i < a.poses.length; i++) {
    if (!areInReach(a.balls[i], b.bounds)) continue;
    for (let j = 0; j < width; j++) {
      const energy = areInReach(a.balls[i], b.balls[j]) ? pairEnergy(a, i, b, j, table) : 0;
      if (energy === 0) continue;
      factors ??= new Float32Array(a.poses.length * width).fill(1);
      factors[i * width + j] = Math.exp(-Math.min(WORST_PAIR, PAIR_WEIGHT * energy));
    }
  }
  if (!factors) return;
  const [toA, toB] = [a, b].map(({ poses }) => new Float64Array(poses.length).fill(1));
  a.edges.push({ factors, ownStride: width, otherStride: 1, incoming: toA, outgoing: toB });
  b.edges.push({ factors, ownStride: 1, otherStride: width, incoming: toB, outgoing: toA });
}

function normalise(values: Float64Array): Float64Array {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  for (let i = 0; i < values.length; i++) values[i] /= sum;
  return values;
}

function beliefOf({ weights, edges }: Node): Float64Array {
  const belief = normalise(weights.slice());
  for (const { incoming } of edges) {
    for (let i = 0; i < belief.length; i++) belief[i] *= incoming[i];
    normalise(belief);
  }
  return belief;
}

function sendMessages(node: Node): void {
  const belief = beliefOf(node);
  for (const { factors, ownStride, otherStride, incoming, outgoing } of node.edges) {
    outgoing.fill(0);
    for (let i = 0; i < belief.length; i++) {
      const weight =
        node.choice === undefined ? belief[i] / incoming[i] : Number(i === node.choice);
      if (weight < NEGLIGIBLE) continue;
      for (let j = 0; j < outgoing.length; j++)
        outgoing[j] += weight * factors[i * ownStride + j * otherStride];
    }
    normalise(outgoing);
  }
}

/** The likeliest pose in the likeliest well of χ1, and the chance of that well. */
function favourite(node: Node): { choice: number; chance: number } {
  const belief = beliefOf(node);
  let best = { choice: 0, chance: 0, score: 0 };
  node.poses.forEach(({ chi }, choice) => {
    let chance = 0;
    node.poses.forEach((other, j) => {
      const turn = Math.abs(other.chi[0] - chi[0]);
      if (turn < SAME_WELL || turn > 2 * Math.PI - SAME_WELL) chance += belief[j];
    });
    const score = chance * belief[choice] ** 0.1;
    if (score > best.score) best = { choice, chance, score };
  });
  return best;
}

/** A pose for each group, out of its candidates. */
export function pack(
  groups: readonly SideGroup[],
  candidates: readonly (readonly Candidate[])[],
): Pose[] {
  const table = energyTable(
    "soft",
    groups.flatMap(({ kinds }) => kinds),
  );
  const nodes = groups.map((group, k) => nodeOf(group, candidates[k]));
  const widest = nodes.reduce((most, { bounds }) => Math.max(most, bounds.radius), 0);
  const grid = new NeighborGrid(
    nodes.map(({ bounds }) => bounds),
    2 * CUTOFF,
  );
  nodes.forEach((node, k) => {
    let seen = 0;
    grid.some(node.bounds, node.bounds.radius + widest + REACH, (other) => {
      if (!areInReach(node.bounds, nodes[other].bounds)) return false;
      if (other > k) connect(node, nodes[other], table);
      return ++seen > MOST_NEIGHBOURS;
    });
  });
  for (let sweep = 0; sweep < SWEEPS; sweep++) nodes.forEach(sendMessages);
  // The surest choose first, and the others then choose around them.
  const bySureness = nodes
    .map((node) => ({ node, ...favourite(node) }))
    .sort((a, b) => b.chance - a.chance);
  for (const { node } of bySureness) {
    node.choice = favourite(node).choice;
    sendMessages(node);
  }
  return nodes.map(({ poses, choice = 0 }) => poses[choice]);
}
