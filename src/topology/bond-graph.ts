import { UsageError } from "../errors.ts";
import { withWorkspace } from "../kernels/workspace.ts";

/** Who is bonded to whom: the partners of atom `i` are `partners[starts[i]…starts[i + 1])`, ascending. */
export interface BondGraph {
  readonly starts: Int32Array;
  readonly partners: Int32Array;
}

/** The graph of bonds that are given as two atoms each. A bond may be listed more than once. */
export function graphOfEnds(atomCount: number, ends: Int32Array): BondGraph {
  return withWorkspace((space) => {
    const from = space.put(ends);
    const starts = space.reserve(4 * (atomCount + 1));
    const partners = space.reserve(4 * ends.length);
    const next = space.reserve(4 * atomCount);
    const count = space.kernels.linkAtoms(from, ends.length, atomCount, starts, partners, next);
    if (count < 0) throw new UsageError(`a bond is to none of the molecule's ${atomCount} atoms`);
    return {
      starts: space.takeInts(starts, atomCount + 1),
      partners: space.takeInts(partners, count),
    };
  });
}

export function bondGraph(
  atomCount: number,
  bonds: readonly { readonly atoms: readonly number[] }[],
): BondGraph {
  const ends = new Int32Array(2 * bonds.length);
  bonds.forEach(({ atoms }, at) => {
    ends[2 * at] = atoms[0];
    ends[2 * at + 1] = atoms[1];
  });
  return graphOfEnds(atomCount, ends);
}

/** Whether a path of at most `depth` bonds joins two atoms. */
export function areWithin(graph: BondGraph, from: number, to: number, depth: number): boolean {
  const reached = [from];
  for (let step = 0, next = 0; step < depth && next < reached.length; step++) {
    for (const end = reached.length; next < end; next++) {
      for (let at = graph.starts[reached[next]]; at < graph.starts[reached[next] + 1]; at++) {
        const partner = graph.partners[at];
        if (partner === to) return true;
        if (!reached.includes(partner)) reached.push(partner);
      }
    }
  }
  return from === to;
}
