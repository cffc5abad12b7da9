import type { BlockModifier } from "./block-modifier.ts";

/** `start` is the N or 5′ end of a chain, `end` the C or 3′ end. */
export type ChainEnd = "start" | "end";

/** GROMACS's name for the patch that changes nothing. */
const NO_PATCH = "None";

export function isNoPatch(patch: BlockModifier): boolean {
  return patch.name.toLowerCase() === NO_PATCH.toLowerCase();
}

/** `GLY-NH3+` is for one residue; a final hyphen, as in `COO-`, is a charge. */
function isGeneric(patch: BlockModifier): boolean {
  return !isNoPatch(patch) && !patch.name.slice(0, -1).includes("-");
}

function isFor(patch: BlockModifier, residueName: string): boolean {
  const prefix = residueName.slice(0, 3).toUpperCase();
  return patch.name.split("|").some((name) => name.slice(0, 3).toUpperCase() === prefix);
}

/** The patches that pdb2gmx offers for a residue, in its order. */
export function terminusMenu(
  patches: readonly BlockModifier[],
  residueName: string,
): BlockModifier[] {
  const menu = patches.filter((patch) => isFor(patch, residueName));
  for (const patch of patches.filter(isGeneric)) {
    if (!menu.some((listed) => listed.name.includes(patch.name))) menu.push(patch);
  }
  const none = patches.findLast(isNoPatch);
  return none && !menu.includes(none) ? [...menu, none] : menu;
}
