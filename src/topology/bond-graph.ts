/** Who is bonded to whom: the partners of atom `i` are `partners[starts[i]…starts[i + 1])`, ascending. */
export interface BondGraph {
  readonly starts: Int32Array;
  readonly partners: Int32Array;
}

/** The graph of these bonds. A bond may be listed more than once. */
export function bondGraph(
  atomCount: number,
  bonds: readonly { readonly atoms: readonly number[] }[],
): BondGraph {
  const room = new Int32Array(atomCount + 1);
  for (const { atoms } of bonds) {
    room[atoms[0] + 1]++;
    room[atoms[1] + 1]++;
  }
  for (let atom = 0; atom < atomCount; atom++) room[atom + 1] += room[atom];

  const partners = new Int32Array(room[atomCount]);
  const ends = room.slice(0, atomCount);
  const insert = (atom: number, partner: number): void => {
    for (let at = room[atom]; at < ends[atom]; at++) if (partners[at] === partner) return;
    let at = ends[atom]++;
    for (; at > room[atom] && partners[at - 1] > partner; at--) partners[at] = partners[at - 1];
    partners[at] = partner;
  };
  for (const { atoms } of bonds) {
    insert(atoms[0], atoms[1]);
    insert(atoms[1], atoms[0]);
  }

  const starts = new Int32Array(atomCount + 1);
  let count = 0;
  for (let atom = 0; atom < atomCount; atom++) {
    for (let at = room[atom]; at < ends[atom]; at++) partners[count++] = partners[at];
    starts[atom + 1] = count;
  }
  return { starts, partners: partners.subarray(0, count) };
}

/** Whether a path of at most `depth` bonds joins two atoms. */
export function areWithin(graph: BondGraph, from: number, to: number, depth: number): boolean {
  if (from === to) return true;
  if (depth === 0) return false;
  for (let at = graph.starts[from]; at < graph.starts[from + 1]; at++) {
    if (areWithin(graph, graph.partners[at], to, depth - 1)) return true;
  }
  return false;
}
