import type { AtomData } from "../entity/data.ts";

/** A residue as the repair functions see it. They take all of a structure's residues in one list. */
export interface ModelResidue {
  /** The wwPDB's name, such as `HIS` or `DA`. */
  readonly name: string;
  /** Heavy atoms only, under the wwPDB's names. */
  readonly atoms: readonly AtomData[];
  /** The indices of the residues that its backbone is bonded to; −1 for none. */
  readonly previous: number;
  readonly next: number;
  /** Whether it may be completed. The others, such as ligands, ions and water, only take up room. */
  readonly isRepairable: boolean;
  /** Whether it is the D form of the amino acid `name`. */
  readonly isMirrored?: boolean;
  /**
   * For a cysteine: the index of the one that it is known to be bonded to, or −1 to keep it free.
   * Unless given, a built sulfur closes a disulfide where the geometry suggests one.
   */
  readonly disulfidePartner?: number;
}
