import { findElement } from "../../chemistry/elements.ts";
import type { Structure } from "../../entity/entity.ts";
import { centroid } from "../../geometry/superposition.ts";
import { cross, distance, dot, subtract, type Vec3 } from "../../geometry/vec3.ts";
import type { BondGraph } from "../../topology/bond-graph.ts";
import type { PiercedRing, CheckScope } from "./faults.ts";
import { checkWithin, coexist, modelOf, type Model } from "./model.ts";

/** A chain can be threaded through a larger ring on purpose, as in a lasso peptide. */
const LARGEST_RING = 7;
/** Ångström: half the longest bond that is looked for. Piercing stretches a bond. */
const HALF_BOND = 2;

function partnersOf({ starts, partners }: BondGraph, atom: number): Int32Array {
  return partners.subarray(starts[atom], starts[atom + 1]);
}

/** The smallest ring through each bond between atoms that `canJoin`, each ring once. */
function smallRings(graph: BondGraph, canJoin: readonly boolean[]): number[][] {
  const { starts, partners } = graph;
  const [visit, parent, size] = [0, 1, 2].map(() => new Int32Array(canJoin.length));
  let search = 0;
  const ringThrough = (from: number, to: number): number[] | undefined => {
    visit[from] = ++search;
    size[from] = 1;
    const queue = [from];
    for (const atom of queue) {
      for (let at = starts[atom]; at < starts[atom + 1]; at++) {
        const next = partners[at];
        if (next === to && atom !== from) {
          const ring = [to];
          for (let back = atom; back !== from; back = parent[back]) ring.push(back);
          return [from, ...ring];
        }
        if (next === to || !canJoin[next] || visit[next] === search) continue;
        visit[next] = search;
        parent[next] = atom;
        size[next] = size[atom] + 1;
        if (size[next] < LARGEST_RING) queue.push(next);
      }
    }
    return undefined;
  };

  const rings = new Map<string, number[]>();
  canJoin.forEach((isCandidate, from) => {
    if (!isCandidate) return;
    for (const to of partnersOf(graph, from)) {
      const ring = to > from && canJoin[to] ? ringThrough(from, to) : undefined;
      const key = ring?.toSorted((a, b) => a - b).join();
      if (ring && key && !rings.has(key)) rings.set(key, ring);
    }
  });
  return [...rings.values()];
}

/** Whether a segment meets the fan of triangles from a ring's centre, which follows its pucker. */
function crosses(from: Vec3, to: Vec3, ring: readonly Vec3[], centre: Vec3): boolean {
  const along = subtract(to, from);
  const offset = subtract(from, centre);
  // Rounding must not let a bond slip between two triangles.
  const seam = -1e-9;
  return ring.some((corner, at) => {
    const u = subtract(corner, centre);
    const v = subtract(ring[(at + 1) % ring.length], centre);
    const normal = cross(u, v);
    const slope = dot(along, normal);
    if (Math.abs(slope) < 1e-6) return false;
    const t = -dot(offset, normal) / slope;
    const a = dot(along, cross(offset, v)) / slope;
    const b = dot(along, cross(u, offset)) / slope;
    return t >= 0 && t <= 1 && a >= seam && b >= seam && a + b <= 1;
  });
}

export function piercedRingsIn({ atoms, graph, grid }: Model): PiercedRing[] {
  const isCovalent = atoms.map(({ element }) => !findElement(element)?.isMetal);
  const canJoin = isCovalent.map((covalent, i) => covalent && partnersOf(graph, i).length > 1);
  return smallRings(graph, canJoin).flatMap((members) => {
    const ring = members.map((index) => atoms[index]);
    const centre = centroid(ring);
    const radius = Math.max(...ring.map((atom) => distance(atom, centre)));
    const near = grid.within(centre, radius + HALF_BOND).filter((i) => !members.includes(i));
    const faults: PiercedRing[] = [];
    for (const i of near) {
      for (const j of partnersOf(graph, i)) {
        if (members.includes(j) || !isCovalent[i] || !isCovalent[j]) continue;
        if (j < i && near.includes(j)) continue;
        const ends = [atoms[Math.min(i, j)], atoms[Math.max(i, j)]];
        const isThere = ends.every((end) => ring.every((atom) => coexist(atom, end)));
        if (isThere && crosses(ends[0], ends[1], ring, centre))
          faults.push({ kind: "pierced-ring", level: "error", atoms: ends, ring });
      }
    }
    return faults;
  });
}

/** The bonds, those to hydrogen included, that pass through a ring of up to seven atoms. */
export function findPiercedRings(structure: Structure, scope: CheckScope = {}): PiercedRing[] {
  return checkWithin(structure, scope, (residues) => piercedRingsIn(modelOf(structure, residues)));
}
