import type { AtomData } from "../../entity/data.ts";
import { NeighborGrid } from "../../geometry/neighbor-grid.ts";
import { isMetal, type Located } from "../site.ts";

/** Ångström from a metal to the farthest atom that counts as its ligand. */
const REACH = { sulfur: 2.9, other: 2.7 };

/** Finds the residue of the metal that an atom binds. */
export function metalFinder(residues: readonly Located[]): (atom: AtomData) => Located | undefined {
  const metals = residues.flatMap((owner) =>
    owner.input.atoms.filter(isMetal).map((atom) => ({ ...atom, owner })),
  );
  const grid = new NeighborGrid(metals, 2 * REACH.sulfur);
  return (atom) => {
    const [at] = grid.within(atom, atom.element === "S" ? REACH.sulfur : REACH.other);
    return metals[at]?.owner;
  };
}
