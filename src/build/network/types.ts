import type { AtomData } from "../../entity/data.ts";
import type { Vec3 } from "../../geometry/vec3.ts";

/** Which ring nitrogens of a histidine hold a hydrogen: ND1, NE2 or both. */
export type HistidineState = "HISD" | "HISE" | "HISH";

/** What is settled about a residue's hydrogens. What is left out is as at pH 7. */
export interface Protonation {
  /** Left out, the network chooses between the two neutral tautomers. */
  readonly histidine?: HistidineState;
  /**
   * Whether the side chain holds its acidic hydrogen. Unless given, ASP and GLU do not, and LYS,
   * TYR and CYS do, except a CYS whose sulfur is bonded to a metal or to another residue.
   */
  readonly isProtonated?: boolean;
  /** Whether N is a free amine. Unless given, it is `charged` where nothing is bonded to it. */
  readonly aminoEnd?: "charged" | "neutral";
  /** `neutral` puts a hydrogen on O or OXT. */
  readonly carboxylEnd?: "charged" | "neutral";
  /** The input's hydrogens. The residue is then frozen: others see them, and it gets no result. */
  readonly hydrogens?: readonly Vec3[];
  /** Keeps the side chain from being flipped. */
  readonly isPinned?: boolean;
}

export interface NetworkOptions {
  /** By residue index. */
  readonly protonation?: ReadonlyMap<number, Protonation>;
  /** Whether ASN, GLN and HIS may be flipped; true unless given. */
  readonly flips?: boolean;
}

export interface Flip {
  readonly residue: number;
  /** How much better it scores than the input; a good hydrogen bond is worth 1. */
  readonly margin: number;
  /** All heavy atoms of the residue, in the input's order, after the flip. */
  readonly atoms: readonly AtomData[];
}

/** The hydrogens of a hydroxyl, thiol, amine or carboxylic acid. */
export interface Rotor {
  readonly residue: number;
  /** The atom that holds them. For an acid it is the oxygen that was chosen. */
  readonly parent: string;
  /** Ångström. */
  readonly hydrogens: readonly Vec3[];
}

/** Residues are given by their indices. */
export interface HydrogenNetwork {
  readonly histidines: ReadonlyMap<number, HistidineState>;
  readonly flips: readonly Flip[];
  readonly rotors: readonly Rotor[];
  /** Unit vectors along the two O–H bonds, 104.5° apart. */
  readonly waters: ReadonlyMap<number, readonly [Vec3, Vec3]>;
}
