import type { BlockModifier } from "../forcefield/block-modifier.ts";
import type { WaterModel } from "../forcefield/forcefield-data.ts";
import type { Forcefield } from "../forcefield/forcefield.ts";
import type { ChainEnd } from "../forcefield/termini.ts";
import { toRadians } from "../geometry/units.ts";
import { PLAIN_TEMPLATE, type TemplateOptions } from "../topology/residue-template.ts";
import type { Link, Site } from "./site.ts";

/** A person's answers, which pdb2gmx asks for in this order. What is not asked is decided by rule. */
export interface Interview {
  /** Whether a new chain starts where the chain id changes or after a TER record. */
  readonly splits: (last: Site, first: Site, signs: { newId: boolean; ter: boolean }) => boolean;
  readonly merges?: (last: Site, first: Site) => boolean;
  /** States for the residues of one molecule, such as `LYSN`. */
  readonly states?: (sites: readonly Site[]) => Map<Site, string>;
  readonly confirms?: (link: Link) => boolean;
  readonly terminus?: (site: Site, end: ChainEnd, menu: readonly BlockModifier[]) => BlockModifier;
}

/** Everything that tells the commands apart; the stages are the same for all. */
export interface Settings extends TemplateOptions {
  readonly forcefield: Forcefield;
  readonly water: WaterModel | undefined;
  /** Keeps GROMACS's names, atom order and geometry wherever they are sound, even if not best. */
  readonly asGromacs: boolean;
  /** Whether the repair stages run, which then report gaps and may derive terminal blocks. */
  readonly repairs: boolean;
  readonly interview?: Interview;
  readonly keepHydrogens: boolean;
  /** What becomes of a residue that has no building block. */
  readonly unknown: "refuse" | "drop" | "keep";
  readonly allowMissingAtoms: boolean;
  readonly sortAtoms: boolean;
  /** Gives PHE, TYR and TRP the blocks with united CH atoms. */
  readonly unitedAromatics: boolean;
  readonly cmap: boolean;
  readonly renumber: boolean;
  /** Writes block names as residue names. */
  readonly blockNames: boolean;
  /** For histidine's hydrogen bonds: ångström from N to the acceptor, and radians at H. */
  readonly hydrogenBond: { readonly distance: number; readonly angle: number };
  /** The lengths, in ångström, between which a bond from one residue to the next can lie. */
  readonly linkLength: { readonly min: number; readonly max: number };
}

export const DEFAULT_SETTINGS: Omit<Settings, "forcefield" | "water"> = {
  ...PLAIN_TEMPLATE,
  asGromacs: false,
  repairs: false,
  keepHydrogens: true,
  unknown: "refuse",
  allowMissingAtoms: false,
  sortAtoms: true,
  unitedAromatics: false,
  cmap: true,
  renumber: false,
  blockNames: false,
  hydrogenBond: { distance: 3, angle: toRadians(135) },
  linkLength: { min: 0.5, max: 2.5 },
};

/** Where repairs are made, an occupancy of 0 marks the atoms that were built. */
export function builtOccupancy({ repairs }: Settings): number {
  return repairs ? 0 : 1;
}
