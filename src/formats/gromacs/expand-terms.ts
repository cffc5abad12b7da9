import { ForcefieldError } from "../../errors.ts";
import { layoutOf } from "../../forcefield/forms.ts";
import { interactionFromValues, type Interaction } from "../../forcefield/interaction.ts";
import type { MoleculeType, TermList } from "../../topology/topology.ts";
import { Macros } from "./macros.ts";
import { leadingNumbers } from "./row.ts";

/** Turns macros such as `gb_27` into numbers. As in grompp, a term with an undefined one goes by type. */
export function expandTerms(
  molecules: readonly MoleculeType[],
  definitions: ReadonlyMap<string, string>,
): MoleculeType[] {
  const macros = new Macros(definitions);
  const known = new Map<string, Interaction>();
  const expand = (interaction: Interaction): Interaction => {
    const { form, macro } = interaction;
    if (macro === undefined || form === "cmap" || form === "chargedPair") return interaction;
    const key = `${form} ${macro}`;
    const expanded = known.get(key) ?? decode(interaction, macros.expandLine(macro));
    known.set(key, expanded);
    return expanded;
  };
  const expandList = (list: TermList): TermList => {
    const interactions = list.interactions.map(expand);
    const isBare = interactions.map(({ parameters, macro }) => !parameters && !macro);
    const interactionIndices = isBare.includes(true)
      ? list.interactionIndices.map((index) => (index < 0 || isBare[index] ? -1 : index))
      : list.interactionIndices;
    return { ...list, interactions, interactionIndices };
  };
  return molecules.map((molecule) => ({ ...molecule, terms: molecule.terms.map(expandList) }));
}

function decode({ form, macro, names = [] }: Interaction, text: string): Interaction {
  const values = leadingNumbers(text.replace(/;.*/, "").trim().split(/\s+/), 0);
  const interaction = interactionFromValues(form, {}, values);
  if (interaction) return interaction;
  const { parameters } = layoutOf(form);
  throw new ForcefieldError({
    message: `${macro}, on the ${form} ${names.join(" ")}, gives ${values.length} numbers and not ${parameters.length}`,
    remedy: `Correct it in the force field. The numbers are: ${parameters.join(", ")}.`,
  });
}
