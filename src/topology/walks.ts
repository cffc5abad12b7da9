// The walks along a bond graph that find nearly all terms. Each is one small loop over typed arrays,
// which V8 optimises within milliseconds.
import type { BondGraph } from "./bond-graph.ts";

/** Writes the atoms of the terms that belong to the atoms `from`…`to`, and returns how many. */
export type Walk = (graph: BondGraph, from: number, to: number, out: Int32Array) => number;

export const walkBonds: Walk = ({ starts, partners }, from, to, out) => {
  let count = 0;
  for (let i = from; i < to; i++) {
    for (let at = starts[i], end = starts[i + 1]; at < end; at++) {
      const j = partners[at];
      if (j < i) continue;
      out[count++] = i;
      out[count++] = j;
    }
  }
  return count;
};

export const walkAngles: Walk = ({ starts, partners }, from, to, out) => {
  let count = 0;
  for (let j = from; j < to; j++) {
    for (let a = starts[j], end = starts[j + 1]; a + 1 < end; a++) {
      const i = partners[a];
      for (let b = a + 1; b < end; b++) {
        out[count++] = i;
        out[count++] = j;
        out[count++] = partners[b];
      }
    }
  }
  return count;
};

/** A dihedral belongs to the lower atom of its middle bond. */
export const walkDihedrals: Walk = ({ starts, partners }, from, to, out) => {
  let count = 0;
  for (let j = from; j < to; j++) {
    const first = starts[j];
    const end = starts[j + 1];
    for (let at = first; at < end; at++) {
      const k = partners[at];
      if (k < j) continue;
      const farFirst = starts[k];
      const farEnd = starts[k + 1];
      for (let a = first; a < end && farEnd - farFirst > 1; a++) {
        const i = partners[a];
        for (let b = farFirst; b < farEnd && i !== k; b++) {
          const l = partners[b];
          if (l === j || l === i) continue;
          out[count++] = i;
          out[count++] = j;
          out[count++] = k;
          out[count++] = l;
        }
      }
    }
  }
  return count;
};

/** The pairs whose shortest path has three bonds. `seenBy` and `second` are room for each atom. */
function walkPairs(
  { starts, partners }: BondGraph,
  from: number,
  to: number,
  out: Int32Array,
  seenBy: Int32Array,
  second: Int32Array,
  firstMark: number,
): number {
  let count = 0;
  for (let i = from; i < to; i++) {
    const first = starts[i];
    const end = starts[i + 1];
    let seconds = 0;
    const mark = firstMark + i - from;
    seenBy[i] = mark;
    for (let a = first; a < end; a++) seenBy[partners[a]] = mark;
    for (let a = first; a < end; a++) {
      const j = partners[a];
      for (let b = starts[j], last = starts[j + 1]; b < last; b++) {
        const k = partners[b];
        if (seenBy[k] === mark) continue;
        seenBy[k] = mark;
        second[seconds++] = k;
      }
    }
    const own = count;
    for (let n = 0; n < seconds; n++) {
      const k = second[n];
      for (let c = starts[k], last = starts[k + 1]; c < last; c++) {
        const l = partners[c];
        if (l < i || seenBy[l] === mark) continue;
        seenBy[l] = mark;
        let place = count + 1;
        for (; place > own + 1 && out[place - 2] > l; place -= 2) out[place] = out[place - 2];
        out[place] = l;
        out[count] = i;
        count += 2;
      }
    }
  }
  return count;
}

export function pairWalk(atomCount: number): Walk {
  const [seenBy, second] = [new Int32Array(atomCount), new Int32Array(atomCount)];
  let marks = 1;
  return (graph, from, to, out) => {
    marks += to - from;
    return walkPairs(graph, from, to, out, seenBy, second, marks - (to - from));
  };
}

const ATOMS_AT_ONCE = 512;

let scratch = new Int32Array(16_384);

/** The result of a walk in pieces, each of which is good until the next is made. */
export function eachPiece(
  walk: Walk,
  graph: BondGraph,
  from: number,
  to: number,
  take: (atoms: Int32Array) => void,
): void {
  for (let start = from; start < to; start += ATOMS_AT_ONCE) {
    const end = Math.min(to, start + ATOMS_AT_ONCE);
    const count = walk(graph, start, end, scratch);
    if (count <= scratch.length) take(scratch.subarray(0, count));
    else {
      // A typed array ignores writes past its end, so the count is right and the walk can be redone.
      scratch = new Int32Array(2 * count);
      take(scratch.subarray(0, walk(graph, start, end, scratch)));
    }
  }
}

/** Walks all atoms, but hands those that are flagged to `special`, in their turn. */
export function walkAround(
  walk: Walk,
  graph: BondGraph,
  flags: Uint8Array,
  take: (atoms: Int32Array) => void,
  special: (atom: number) => void,
): void {
  for (let from = 0; from < flags.length;) {
    const flagged = flags.indexOf(1, from);
    const to = flagged < 0 ? flags.length : flagged;
    if (to > from) eachPiece(walk, graph, from, to, take);
    if (flagged >= 0) special(flagged);
    from = to + 1;
  }
}
