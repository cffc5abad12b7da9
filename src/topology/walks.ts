// The atoms of all bonds, angles, dihedrals or 1-4 pairs of a bond graph, one term after another.
import { withWorkspace } from "../kernels/workspace.ts";
import type { BondGraph } from "./bond-graph.ts";

type Walk = "walkBonds" | "walkAngles" | "walkDihedrals" | "walkPairs";

/** Indices for each end of a bond. A protein's dihedrals take 5.3. */
const USUAL_ROOM = 6;

export function walk(name: Walk, graph: BondGraph): Int32Array {
  return withWorkspace((space) => {
    const atomCount = graph.starts.length - 1;
    const starts = space.put(graph.starts);
    const partners = space.put(graph.partners);
    const scratch = space.reserve(8 * atomCount);
    for (let room = USUAL_ROOM * graph.partners.length; ; room *= 2) {
      const out = space.scratch(4 * room);
      const count = space.kernels[name](starts, partners, atomCount, out, room, scratch);
      if (count <= room) return space.takeInts(out, count);
    }
  });
}

/** Where in `paths` those start whose atoms have the flags of `kernels/bond-walks.ts`. */
export function flaggedPaths(paths: Int32Array, width: number, flags: Uint8Array): Int32Array {
  return withWorkspace((space) => {
    const [from, marks] = [space.put(paths), space.put(flags)];
    const out = space.reserve((4 * paths.length) / width);
    return space.takeInts(out, space.kernels.findFlagged(from, paths.length, width, marks, out));
  });
}
