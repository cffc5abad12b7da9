import type { Chain } from "../entity/chain.ts";
import type { Structure } from "../entity/entity.ts";

/** The atoms of a structure or chain as parallel arrays. */
export interface FlatCoordinates {
  /** x, y and z of each atom in turn, in ångström. */
  readonly positions: Float64Array;
  /** For each atom, its chain's place in `structure.chains`. */
  readonly chainIndices: Int32Array;
  /** For each atom, its residue's place in `chain.residues`. */
  readonly residueIndices: Int32Array;
}

/** All atoms of a structure or chain, in their order, as new typed arrays. */
export function flatCoordinates(part: Structure | Chain): FlatCoordinates {
  const positions = new Float64Array(3 * part.atomCount);
  const chainIndices = new Int32Array(part.atomCount);
  const residueIndices = new Int32Array(part.atomCount);
  let at = 0;
  for (const { chain, index, records } of part.residues) {
    for (const { x, y, z } of records) {
      positions[3 * at] = x;
      positions[3 * at + 1] = y;
      positions[3 * at + 2] = z;
      chainIndices[at] = chain.index;
      residueIndices[at++] = index;
    }
  }
  return { positions, chainIndices, residueIndices };
}
