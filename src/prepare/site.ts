// The working records of one run. Stages fill them in; the input entity is never touched.
import { findElement } from "../chemistry/elements.ts";
import type { AtomData, ChainData, ResidueData } from "../entity/data.ts";
import type { BlockModifier } from "../forcefield/block-modifier.ts";
import type { BuildingBlock } from "../forcefield/building-block.ts";
import type { SpecialBondRule } from "../forcefield/naming-rules.ts";
import type { ChainEnd } from "../forcefield/termini.ts";
import type { LigandType } from "./ligands/ligand.ts";
import type { Variant } from "./variant.ts";

/** A residue of the input, with its chain's name. */
export interface Located {
  readonly input: ResidueData;
  readonly chain: string;
}

/** A residue on its way from the input to the system. */
export interface Site extends Located {
  readonly source: ChainData;
  /** The residue name that it is treated as: the input's, or that of its parent, mutant or L form. */
  type: string;
  /** Whether it is the D form of `type`. */
  isMirrored: boolean;
  /** For one with no block: why a block of its name will not do, and what it could become. */
  unknown: { readonly reason?: string; readonly parent?: string } | undefined;
  /** `Protein`, `DNA`, `RNA`, `Water`, `Ion` or `Other`. */
  residueClass: string;
  /** The residue name that is written. */
  name: string;
  /** The name that its block is looked up by, such as `HISD` or `CYS2`. */
  state: string;
  /** The block for the middle of a chain; undefined for water and for an unknown residue. */
  middle: BuildingBlock | undefined;
  /** Present if it has a topology of its own, and then `atoms` are all of those. */
  ligand: LigandType | undefined;
  atoms: readonly AtomData[];
  /** The residues that its backbone is bonded to. */
  previous: Site | undefined;
  next: Site | undefined;
  /** The patches that the user asked for. */
  patches: Partial<Record<ChainEnd, BlockModifier>> | undefined;
  /** Its block with its termini. */
  variant: Variant | undefined;
  /** For each of `atoms`, its name in that block; undefined when it has no place there. */
  atomNames: readonly (string | undefined)[] | undefined;
}

/** Sites that become one molecule type, or one run of water. */
export interface Molecule {
  /** What pdb2gmx takes for chains: each has ends of its own. */
  readonly chains: readonly (readonly Site[])[];
  readonly sites: readonly Site[];
}

/** One side of a bond that no block lists. */
export interface LinkEnd {
  readonly site: Site;
  readonly atom: AtomData;
}

/** A disulfide or other special bond. Its ends are in the order of its rule. */
export interface Link {
  readonly ends: readonly [LinkEnd, LinkEnd];
  readonly rule: SpecialBondRule;
  /** Ångström. */
  readonly length: number;
  /** Present unless distance alone found it. */
  readonly source?: "asked" | "record";
  /** Why pdb2gmx would not find it, if it would not. */
  readonly missedBecause?: string;
}

export function isWater(site: Site): boolean {
  return site.residueClass === "Water";
}

export function isPolymer({ residueClass }: Site): boolean {
  return residueClass === "Protein" || residueClass === "DNA" || residueClass === "RNA";
}

export function isAtEnd(site: Site, end: ChainEnd): boolean {
  return isPolymer(site) && !(end === "start" ? site.previous : site.next);
}

export function isMetal({ element }: AtomData): boolean {
  return element.length > 0 && !"CNOH".includes(element) && findElement(element)?.isMetal === true;
}

/** Old files write `*` for a prime. */
function findByOtherSpelling(atoms: readonly AtomData[], name: string): AtomData | undefined {
  const wanted = name.replace("*", "'");
  return atoms.find(
    (atom) =>
      atom.name.length === name.length && atom.name.toUpperCase().replace("*", "'") === wanted,
  );
}

export function findAtom(site: Site, name: string): AtomData | undefined {
  const { atoms } = site;
  for (let at = 0; at < atoms.length; at++) if (atoms[at].name === name) return atoms[at];
  return findByOtherSpelling(atoms, name);
}

export function residueLabel({ input }: Located): string {
  return `${input.name} ${input.number}${input.insertionCode}`;
}

/** For a message that is about two residues. */
export function siteLabel(site: Located): string {
  return site.chain ? `${residueLabel(site)} of chain ${site.chain}` : residueLabel(site);
}

export function moleculeOf(chains: readonly (readonly Site[])[]): Molecule {
  return { chains, sites: chains.length === 1 ? chains[0] : chains.flat() };
}

/** Whether two lists have the same names and elements, in the same order. */
export function haveSameAtoms(first: readonly AtomData[], second: readonly AtomData[]): boolean {
  if (first.length !== second.length) return false;
  for (let at = 0; at < first.length; at++)
    if (first[at].name !== second[at].name || first[at].element !== second[at].element)
      return false;
  return true;
}
