// The rules of GROMACS's hydrogen database (reference manual, "Hydrogen database").
import { UsageError } from "../errors.ts";
import { checkWord } from "./interaction.ts";

/**
 * 1: one planar H. 2: one hydroxyl H. 3: two planar H. 4: up to three tetrahedral H. 5: one
 * tetrahedral H. 6: two methylene H. 7, 10, 11: water of three, four or five sites.
 * 8: carboxylate oxygens. 9: the O, O and H of a carboxylic acid.
 */
export type PlacementMethod = 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9 | 10 | 11;

/** How to build atoms from those around them. */
export interface AtomRule {
  readonly method: PlacementMethod;
  /** The atoms that it builds. */
  readonly names: readonly string[];
  /** The atom that they bond to, then those that orient them. */
  readonly controls: readonly string[];
}

/** By method: the control atoms needed, and the most atoms built. */
const CONTROL_COUNTS = [0, 3, 3, 3, 3, 4, 3, 1, 3, 3, 1, 1];
const ATOM_COUNTS = [0, 1, 1, 2, 3, 1, 2, 2, 2, 3, 3, 4];

/** Why a rule cannot work, if it cannot. */
export function ruleFault({ method, names, controls }: AtomRule): string | undefined {
  if (!ATOM_COUNTS[method]) return `there is no method ${method}; they run from 1 to 11`;
  if (names.length < 1 || names.length > ATOM_COUNTS[method]) {
    return `method ${method} builds up to ${ATOM_COUNTS[method]} atoms, not ${names.length}`;
  }
  // These only need the third atom as the zero of a torsion, which can be left to chance.
  const fewest = method >= 2 && method <= 4 ? 2 : CONTROL_COUNTS[method];
  if (controls.length < fewest || controls.length > CONTROL_COUNTS[method]) {
    return `method ${method} takes ${CONTROL_COUNTS[method]} control atoms, not ${controls.length}`;
  }
  return undefined;
}

export function checkRule(rule: AtomRule): void {
  const fault = ruleFault(rule);
  if (fault) throw new UsageError(fault);
  rule.names.concat(rule.controls).forEach((name) => checkWord(name, "an atom name"));
}

/** The atom that a rule's n-th atom bonds to. */
export function parentOf(rule: AtomRule, index: number): string {
  return rule.method === 9 && index === 2 ? rule.names[1] : rule.controls[0];
}

/** The element of a built atom, by its name; empty for water's virtual sites. */
export function elementOfBuilt(name: string): string {
  if (name.startsWith("MW") || name.startsWith("LP")) return "";
  if (name[0] >= "A" && name[0] <= "Z") return name[0];
  return /[A-Z]/i.exec(name)?.[0].toUpperCase() ?? "";
}
