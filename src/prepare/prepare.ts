import type { Structure } from "../entity/entity.ts";
import type { Forcefield } from "../forcefield/forcefield.ts";
import { prepareWith, type PreparedSystem } from "./engine.ts";
import { DEFAULT_SETTINGS } from "./settings.ts";
import { chooseWater } from "./water.ts";

/** How to prepare a structure. */
export interface PrepareOptions {
  readonly forcefield: Forcefield;
  /** A water model's name, or `none`. By default the one that the force field recommends. */
  readonly water?: string;
  /** Whether the input's hydrogens are kept, which is the default, or all are built anew. */
  readonly hydrogens?: "keep" | "rebuild";
  /** Leaves out the residues that have no building block, rather than refuse them. */
  readonly dropUnknown?: boolean;
}

/**
 * Gives a structure its termini, special bonds, protonation states, hydrogens and topology. The
 * atoms that it has stay where they are. Throws a StructureError that lists all that is in the way.
 */
export async function prepare(
  structure: Structure,
  options: PrepareOptions,
): Promise<PreparedSystem> {
  const { forcefield, water, hydrogens, dropUnknown } = options;
  return prepareWith(structure, {
    ...DEFAULT_SETTINGS,
    forcefield,
    water: chooseWater(forcefield, water),
    keepHydrogens: hydrogens !== "rebuild",
    unknown: dropUnknown ? "drop" : "refuse",
  });
}
