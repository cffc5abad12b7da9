import type { AtomData, EntityData } from "./data.ts";

function highestId(atoms: readonly AtomData[], least: number): number {
  let last = least;
  for (let at = 0; at < atoms.length; at++) if (atoms[at].id > last) last = atoms[at].id;
  return last;
}

/** An id above all that atoms have, or that bonds remember. */
export function firstFreeId({ chains, bonds, unbonded = [] }: EntityData): number {
  let last = -1;
  for (const { residues } of chains) {
    for (const { atoms, alternates } of residues) {
      last = highestId(atoms, last);
      if (alternates) last = highestId(alternates, last);
    }
  }
  for (const { first, second } of bonds) last = Math.max(last, first, second);
  for (const pair of unbonded) last = Math.max(last, ...pair);
  return last + 1;
}
