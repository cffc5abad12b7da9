// A block's term as an .rtp line: atom names, then parameters or a macro, with no function number.
import { formFor, type GenerationRules, type TermKind } from "../../forcefield/block-terms.ts";
import { layoutOf } from "../../forcefield/forms.ts";
import {
  bareInteraction,
  interactionFromValues,
  parameterText,
  type Interaction,
} from "../../forcefield/interaction.ts";
import { isNumber } from "./row.ts";

/** The sections of an `.rtp` or `.tdb` entry that list terms. */
export const TERM_SECTIONS: Readonly<Record<string, TermKind>> = {
  bonds: "bonds",
  exclusions: "exclusions",
  angles: "angles",
  dihedrals: "dihedrals",
  impropers: "impropers",
  cmap: "cmaps",
};

export function termFromWords(
  kind: TermKind,
  words: readonly string[],
  rules: GenerationRules,
): Interaction {
  const form = formFor(kind, rules);
  const count = layoutOf(form).atoms;
  if (words.length <= count) return bareInteraction(form, words);
  const names = words.slice(0, count);
  const rest = kind === "exclusions" ? [] : words.slice(count);
  const numeric = rest.every(isNumber) && interactionFromValues(form, { names }, rest.map(Number));
  return numeric || ({ form, names, macro: rest.join(" ") } as Interaction);
}

/** The line for a term; undefined when such a line would lose something. */
export function termToLine(
  kind: TermKind,
  term: Interaction,
  rules: GenerationRules,
): string | undefined {
  const hasGrid = term.form === "cmap" && term.parameters;
  if (term.form !== formFor(kind, rules) || term.types || hasGrid) return undefined;
  return [...(term.names ?? []), parameterText(term)].join(" ").trimEnd();
}
