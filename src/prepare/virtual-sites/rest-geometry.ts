import { parameterValues } from "../../forcefield/interaction.ts";
import type { ParameterSet } from "../../forcefield/parameter-set.ts";
import { toRadians } from "../../geometry/units.ts";
import type { MoleculeType, TermList } from "../../topology/topology.ts";

/** Neighbour–parent–hydrogen at the force field's minimum, in nm and radians. */
export interface Elbow {
  readonly neighbourBond: number;
  readonly hydrogenBond: number;
  readonly angle: number;
}

/** Looks up the rest geometry at the atoms `parents`, as grompp would; undefined if it has none. */
export function restGeometry(
  { atoms, terms }: MoleculeType,
  parents: ReadonlySet<number>,
  parameters: ParameterSet,
): (neighbour: number, parent: number, hydrogen: number) => Elbow | undefined {
  const found = new Map<string, readonly [list: TermList, term: number]>();
  for (const list of terms) {
    if (list.kind !== "bonds" && list.kind !== "angles") continue;
    for (let at = 0; at < list.atoms.length; at += list.atomsPerTerm) {
      if (parents.has(list.atoms[at]) || parents.has(list.atoms[at + 1])) {
        const path = list.atoms.subarray(at, at + list.atomsPerTerm);
        found.set(path.join(" "), [list, at / list.atomsPerTerm]);
      }
    }
  }

  /** Bonds and angles have their rest value first. */
  const restValue = (...path: number[]): number => {
    const entry = found.get(path.join(" ")) ?? found.get(path.toReversed().join(" "));
    if (!entry) return NaN;
    const [{ form, interactions, interactionIndices }, term] = entry;
    const types = path.map((atom) => atoms[atom].type);
    const index = interactionIndices[term];
    const interaction = index < 0 ? parameters.find(form, types).at(0) : interactions[index];
    if (!interaction) return NaN;
    const { macro } = interaction;
    if (macro === undefined) return parameterValues(interaction)[0];
    return Number.parseFloat(parameters.macros.get(macro) ?? macro);
  };

  return (neighbour, parent, hydrogen) => {
    const elbow = {
      neighbourBond: restValue(neighbour, parent),
      hydrogenBond: restValue(parent, hydrogen),
      angle: toRadians(restValue(neighbour, parent, hydrogen)),
    };
    return Object.values(elbow).every((value) => value > 0) ? elbow : undefined;
  };
}
