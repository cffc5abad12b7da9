// The tables that a topology still needs once its bonded terms have their own parameters.
import { ForcefieldError } from "../../errors.ts";
import type { Interaction } from "../../forcefield/interaction.ts";
import { ParameterSet, type AtomType } from "../../forcefield/parameter-set.ts";
import { ParameterTable } from "../../forcefield/parameter-table.ts";
import { placeOf, type SystemTopology } from "../../topology/system-topology.ts";
import { termsOf, type MoleculeType, type TermList } from "../../topology/topology.ts";

/** Gives CMAP terms back to lookup by plain types, which every reader knows. */
class GridTypes {
  /** The entry for each five types. */
  readonly entries = new Map<string, Interaction>();
  /** The original of each type that was copied. */
  readonly originals = new Map<string, string>();
  readonly #parameters: ParameterSet;
  readonly #copies = new Map<string, string>();
  readonly #gridIds = new Map<unknown, number>();
  readonly #typesDecide: boolean;

  constructor({ moleculeTypes, parameters }: SystemTopology) {
    this.#parameters = parameters;
    this.#typesDecide = moleculeTypes.every((molecule) => this.#enter(molecule) === undefined);
    this.entries.clear();
  }

  /** Where the same types have several grids, the middle atoms get a type for each grid. */
  retype(molecule: MoleculeType): MoleculeType {
    const atoms = [...molecule.atoms];
    for (const term of this.#typesDecide ? [] : termsOf(molecule, "cmaps")) {
      const middle = molecule.atoms[term.atoms[2]];
      const type = this.#copyOf(middle.type, term.interaction?.parameters);
      atoms[term.atoms[2]] = { ...middle, type };
    }
    const index = this.#enter({ ...molecule, atoms });
    if (index !== undefined) {
      throw new ForcefieldError({
        ...placeOf({ molecule, index }),
        message: "it is the middle of CMAP terms with the same types and different grids",
        remedy: "Give the atoms at their ends different types.",
      });
    }
    const byType = (list: TermList): TermList =>
      list.form === "cmap"
        ? { ...list, interactions: [], interactionIndices: list.interactionIndices.map(() => -1) }
        : list;
    return { ...molecule, atoms, terms: molecule.terms.map(byType) };
  }

  /** Returns the middle atom of a term whose types have another grid already. */
  #enter(molecule: MoleculeType): number | undefined {
    for (const { atoms, interaction } of termsOf(molecule, "cmaps")) {
      const types = atoms.map((atom) => molecule.atoms[atom].type);
      const entry = this.entries.get(types.join(" ")) ?? ({ ...interaction, types } as Interaction);
      if (entry.parameters !== interaction?.parameters) return atoms[2];
      this.entries.set(types.join(" "), entry);
    }
    return undefined;
  }

  #copyOf(type: string, grid: unknown): string {
    if (!this.#gridIds.has(grid)) this.#gridIds.set(grid, this.#gridIds.size + 1);
    const wanted = `${type}_${this.#gridIds.get(grid)}`;
    let name = this.#copies.get(wanted) ?? wanted;
    while (this.#parameters.data.atomTypes.has(name)) name += "_";
    this.#copies.set(wanted, name);
    this.originals.set(name, type);
    return name;
  }
}

function tableOf(
  form: Interaction["form"],
  entries: Iterable<Interaction>,
): [typeof form, ParameterTable] {
  const table = new ParameterTable(form);
  for (const entry of entries) table.add(entry);
  return [form, table];
}

/** A resolved system with only its atom types, their non-bonded tables and its CMAP grids. */
export function withFlatParameters(resolved: SystemTopology): SystemTopology {
  if (resolved.intermolecularTerms.some(({ form }) => form === "cmap"))
    throw new ForcefieldError("a CMAP term between molecules cannot be flattened");
  const { parameters } = resolved;
  const grids = new GridTypes(resolved);
  const moleculeTypes = resolved.moleculeTypes.map((molecule) => grids.retype(molecule));
  const used = new Set<string>();
  for (const { atoms } of moleculeTypes)
    for (const atom of atoms) used.add(atom.type).add((atom.stateB ?? atom).type);
  const names = [...used];
  const originals = names.map((name) => grids.originals.get(name) ?? name);
  const atomTypes = new Map(
    names.map((name, at): [string, AtomType] => [
      name,
      { ...(parameters.data.atomTypes.get(originals[at]) as AtomType), name, bondType: name },
    ]),
  );
  const pairTables = ([parameters.defaults.form, "pair"] as const).map((form) =>
    tableOf(
      form,
      names.flatMap((first, i) =>
        names
          .slice(i)
          .flatMap((second, j) =>
            parameters
              .find(form, [originals[i], originals[i + j]])
              .map((entry) => ({ ...entry, types: [first, second] })),
          ),
      ),
    ),
  );
  const tables = new Map([...pairTables, tableOf("cmap", grids.entries.values())]);
  // grompp warns about a force field by these names, and must go on doing so.
  const macros = new Map(
    [...parameters.macros].filter(([name]) => /^_FF_(?!AMBER_LEAP)/.test(name)),
  );
  const flat = new ParameterSet({ defaults: parameters.defaults, atomTypes, tables, macros });
  return { ...resolved, moleculeTypes, parameters: flat };
}
