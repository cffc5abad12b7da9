// The ports of recent AMBER force fields ask grompp (since 2026) to order impropers as LEaP does.
import type { Interaction } from "../forcefield/interaction.ts";
import { ParameterResolver } from "./parameter-resolver.ts";
import type { SystemTopology } from "./system-topology.ts";
import { TermListBuilder } from "./term-collector.ts";
import type { MoleculeType, TermList } from "./topology.ts";

const SWITCH = "_FF_AMBER_LEAP_ATOM_REORDERING";

/** An atom with the name that the matching table entry has for it; blank for a wildcard. */
interface Corner {
  readonly atom: number;
  readonly name: string;
}

function cornersOf(atoms: Int32Array, bondTypes: readonly string[], entry: Interaction): Corner[] {
  const types = entry.types ?? [];
  const isForwards = types.every((type, at) => type === "X" || type === bondTypes[at]);
  const corners = (isForwards ? types : types.toReversed()).map((type, at) => ({
    atom: atoms[at],
    name: type === "X" ? "" : type,
  }));
  const [a, b, c, d] = corners.map(({ name }) => name);
  return a > d || (a === d && b > c) ? corners.toReversed() : corners;
}

function byNameThenAtom(a: Corner, b: Corner): number {
  return a.name === b.name ? a.atom - b.atom : a.name < b.name ? -1 : 1;
}

/**
 * Puts the atoms of impropers in LEaP's order if the force field asks for it, each term keeping the
 * parameters of its first order. Proper dihedrals stay, since reversing one changes nothing.
 */
export function inLeapOrder(system: SystemTopology): SystemTopology {
  const { parameters } = system;
  if (!parameters.macros.has(SWITCH)) return system;
  const resolver = new ParameterResolver(system);
  const seen = new Set<string>();

  const reorder = (molecule: MoleculeType, list: TermList): TermList => {
    const { kind, form, interactionIndices } = list;
    if (form !== "periodicImproper" && form !== "harmonicImproper") return list;
    const find = resolver.lookup(resolver.scopeOf(molecule), list);
    const ordered = new TermListBuilder(kind, form, 4);
    for (let term = 0; term < interactionIndices.length; term++) {
      const atoms = list.atoms.subarray(4 * term, 4 * term + 4);
      const types = Array.from(atoms, (atom) => molecule.atoms[atom].type);
      const entry = parameters.find(form, types).at(0) as Interaction<typeof form> | undefined;
      if (!entry?.parameters?.forceConstant) {
        ordered.add(atoms, find(term).at(0));
        continue;
      }
      const bondTypes = types.map((type) => parameters.data.atomTypes.get(type)?.bondType ?? type);
      let corners = cornersOf(atoms, bondTypes, entry);
      const pattern = [form, ...corners.map(({ name }) => name)].join(" ");
      // The first improper of each pattern is left as it is.
      if (seen.has(pattern))
        corners = corners.toSpliced(2, 1).sort(byNameThenAtom).toSpliced(2, 0, corners[2]);
      seen.add(pattern);
      ordered.add(
        corners.map(({ atom }) => atom),
        find(term).at(0),
      );
    }
    return ordered.finish();
  };
  return {
    ...system,
    moleculeTypes: system.moleculeTypes.map((molecule) => ({
      ...molecule,
      terms: molecule.terms.map((list) => reorder(molecule, list)),
    })),
  };
}
