/** Who is bonded to whom: the partners of atom `i` are `partners[starts[i]…starts[i + 1])`, ascending. */
export interface BondGraph {
  readonly starts: Int32Array;
  readonly partners: Int32Array;
}

/** The graph of bonds that are given as two atoms each. A bond may be listed more than once. */
export function graphOfEnds(atomCount: number, ends: ArrayLike<number>): BondGraph {
  const room = new Int32Array(atomCount + 1);
  for (let at = 0; at < ends.length; at++) room[ends[at] + 1]++;
  for (let atom = 0; atom < atomCount; atom++) room[atom + 1] += room[atom];

  const partners = new Int32Array(ends.length);
  const filled = room.slice(0, atomCount);
  let repeats = 0;
  for (let end = 0; end < ends.length; end++) {
    const atom = ends[end];
    const partner = ends[end ^ 1];
    const first = room[atom];
    let at = filled[atom]++;
    for (; at > first && partners[at - 1] > partner; at--) partners[at] = partners[at - 1];
    if (at > first && partners[at - 1] === partner) repeats++;
    partners[at] = partner;
  }
  return repeats === 0 ? { starts: room, partners } : withoutRepeats(room, partners);
}

function withoutRepeats(room: Int32Array, partners: Int32Array): BondGraph {
  const starts = new Int32Array(room.length);
  let count = 0;
  for (let atom = 0; atom + 1 < room.length; atom++) {
    for (let at = room[atom], last = -1; at < room[atom + 1]; at++)
      if (partners[at] !== last) partners[count++] = last = partners[at];
    starts[atom + 1] = count;
  }
  return { starts, partners: partners.subarray(0, count) };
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
