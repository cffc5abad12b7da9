// Picks a state for each group by min-sum message passing, which is exact where the groups that
// touch form no ring.

/** What two groups' states cost together, by `first state × states of second + second state`. */
export interface Coupling {
  readonly first: number;
  readonly second: number;
  readonly costs: Float64Array;
}

export interface Choice {
  readonly state: number;
  /** For each state, the least total cost with it, up to a constant. */
  readonly totals: Float64Array;
}

/** A coupling as one of its two groups sees it. */
interface Link {
  readonly other: number;
  readonly costs: Float64Array;
  readonly ownStride: number;
  readonly otherStride: number;
  /** The other side's least cost for each state of this group, and the reverse. */
  readonly heard: Float64Array;
  readonly told: Float64Array;
}

const MOST_PASSES = 12;
const SETTLED = 1e-6;

function linksOf(own: readonly Float64Array[], couplings: readonly Coupling[]): Link[][] {
  const links = own.map((): Link[] => []);
  for (const { first, second, costs } of couplings) {
    const stride = own[second].length;
    const heard = new Float64Array(own[first].length);
    const told = new Float64Array(stride);
    links[first].push({ other: second, costs, ownStride: stride, otherStride: 1, heard, told });
    links[second].push({
      other: first,
      costs,
      ownStride: 1,
      otherStride: stride,
      heard: told,
      told: heard,
    });
  }
  return links;
}

/** A group's own costs, with those of neighbours that have a state and the word of the others. */
function totalsOf(own: Float64Array, links: readonly Link[], states?: Int32Array): Float64Array {
  const totals = own.slice();
  for (const { other, costs, ownStride, otherStride, heard } of links) {
    const known = states ? states[other] : -1;
    for (let state = 0; state < totals.length; state++) {
      totals[state] += known < 0 ? heard[state] : costs[state * ownStride + known * otherStride];
    }
  }
  return totals;
}

/** Updates what the other side is told, and returns whether that changed. */
function tell({ costs, ownStride, otherStride, heard, told }: Link, totals: Float64Array): boolean {
  let hasChanged = false;
  let first = 0;
  for (let theirs = 0; theirs < told.length; theirs++) {
    let least = Infinity;
    for (let state = 0; state < totals.length; state++) {
      const cost = totals[state] - heard[state] + costs[state * ownStride + theirs * otherStride];
      if (cost < least) least = cost;
    }
    if (theirs === 0) first = least;
    hasChanged ||= Math.abs(least - first - told[theirs]) > SETTLED;
    told[theirs] = least - first;
  }
  return hasChanged;
}

/** `own` has each group's costs by state among the atoms that have no choice. */
export function chooseStates(
  own: readonly Float64Array[],
  couplings: readonly Coupling[],
): Choice[] {
  const links = linksOf(own, couplings);
  const isDue = links.map(({ length }) => length > 0);
  for (let pass = 0; pass < MOST_PASSES && isDue.includes(true); pass++) {
    for (let step = 0; step < own.length; step++) {
      const group = pass % 2 === 0 ? step : own.length - 1 - step;
      if (!isDue[group]) continue;
      isDue[group] = false;
      const totals = totalsOf(own[group], links[group]);
      for (const link of links[group]) if (tell(link, totals)) isDue[link.other] = true;
    }
  }
  // One at a time, so that ties and rings end consistently; the second round mends the rings.
  const states = new Int32Array(own.length).fill(-1);
  for (let round = 0; round < 2; round++) {
    own.forEach((costs, group) => {
      const totals = totalsOf(costs, links[group], states);
      states[group] = totals.indexOf(Math.min(...totals));
    });
  }
  return own.map((costs, group) => ({
    state: states[group],
    totals: totalsOf(costs, links[group]),
  }));
}
