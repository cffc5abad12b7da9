// Sorts a molecule's hydrogens by how their positions follow from the heavy atoms.
import { isHydrogenAtom } from "../../forcefield/building-block.ts";
import type { VirtualSiteData } from "../../forcefield/forcefield-data.ts";
import { bondGraph, type BondGraph } from "../../topology/bond-graph.ts";
import { termsOf, type MoleculeType } from "../../topology/topology.ts";
import type { MoleculeReport } from "./report.ts";

/** An atom that holds hydrogens, with its bonded partners in ascending order. */
interface Centre {
  readonly parent: number;
  readonly hydrogens: readonly number[];
  readonly neighbours: readonly number[];
}

export type HydrogenGroup = Centre &
  (
    | { readonly shape: "hydroxyl" | "trigonal" | "tetrahedral" | "methylene" }
    /** Pyramidal NH between two tetrahedral atoms. */
    | { readonly shape: "amine" }
    /** Planar XH2. `inPlane` is two bonds from the parent. */
    | { readonly shape: "amide"; readonly inPlane: number }
    /** CH3, NH3 or pyramidal NH2, which turns about its one other bond. */
    | { readonly shape: "rotor"; readonly massType: string }
    | { readonly shape: "unconverted" }
  );

/** By the numbers of hydrogens and of other neighbours. */
const SHAPES: Readonly<Record<string, Exclude<HydrogenGroup["shape"], "unconverted"> | undefined>> =
  {
    "1 1": "hydroxyl",
    "1 2": "trigonal",
    "1 3": "tetrahedral",
    "2 1": "amide",
    "2 2": "methylene",
    "3 1": "rotor",
  };

/** GROMOS's tetrahedral carbons, which have no hydrogens to count. */
const UNITED_ALIPHATIC = /^CH[123]r?$/;

type GroupEntry = VirtualSiteData["groups"][number];

function isSameType(first: string | undefined, second: string): boolean {
  return first?.toUpperCase() === second.toUpperCase();
}

function partnersOf({ starts, partners }: BondGraph, atom: number): number[] {
  return Array.from(partners.subarray(starts[atom], starts[atom + 1]));
}

/** The groups of a molecule, in the order of their first hydrogens. */
export function findGroups(
  molecule: MoleculeType,
  { groups: table }: VirtualSiteData,
  report: MoleculeReport,
): HydrogenGroup[] {
  const { atoms } = molecule;
  const graph = bondGraph(atoms.length, [...termsOf(molecule, "bonds")]);
  const isHydrogen = atoms.map(isHydrogenAtom);
  const entriesFor = (atom: number): GroupEntry[] =>
    table.filter(({ type }) => isSameType(type, atoms[atom].type));

  /** With no double bond to flatten it, a nitrogen is pyramidal. */
  const isAmine = ({ parent, neighbours }: Centre): boolean =>
    atoms[parent].name.startsWith("N") &&
    neighbours.every(
      (atom) => partnersOf(graph, atom).length === 4 || UNITED_ALIPHATIC.test(atoms[atom].type),
    );

  const leave = (centre: Centre, reason: string, gromacs?: string): HydrogenGroup => {
    report.warn("virtual-site", centre.parent, `its hydrogens stay atoms, as ${reason}`, gromacs);
    return { ...centre, shape: "unconverted" };
  };
  const refuse = (centre: Centre, what: string, line: string): HydrogenGroup => {
    const section = `${atoms[centre.parent].name[0]}H${centre.hydrogens.length}`;
    report.refuse(
      centre.parent,
      `the force field has no virtual-site entry for ${what}`,
      `Add ${line} under [ ${section} ] in its .vsd file, or use -heavyh in place of -vsite.`,
    );
    return { ...centre, shape: "unconverted" };
  };

  const rotor = (centre: Centre): HydrogenGroup => {
    const [own, next] = [centre.parent, centre.neighbours[0]].map((atom) => atoms[atom].type);
    const massType = entriesFor(centre.parent).find(({ neighborType }) =>
      isSameType(neighborType, next),
    )?.massType;
    if (massType) return { ...centre, shape: "rotor", massType };
    const line = `"${own} ${next}" and a type for the dummy masses`;
    return refuse(centre, `type ${own} bonded to type ${next}`, line);
  };

  /** CHARMM and GROMOS give amines the type of amides, which their .vsd files call planar. */
  const unlistedAmine = (centre: Centre): HydrogenGroup => {
    const gromacs = "makes the group flat and stops it from turning";
    const massType = table.find((entry) => entry.group !== "CH3" && entry.massType)?.massType;
    if (!massType) return leave(centre, "there is no type of dummy mass for an amine", gromacs);
    const message = `a pyramidal NH2 group, on dummy masses of type ${massType}`;
    report.warn("virtual-site", centre.parent, message, gromacs);
    return { ...centre, shape: "rotor", massType };
  };

  const classify = (centre: Centre): HydrogenGroup => {
    const { parent, hydrogens, neighbours } = centre;
    const shape = SHAPES[`${hydrogens.length} ${neighbours.length}`];
    if (!shape) return leave(centre, "no construction fits its bonds");
    if (shape === "trigonal" && isAmine(centre)) {
      const message = "a pyramidal NH group, whose hydrogen stays on its present side";
      report.warn("virtual-site", parent, message, "makes the group flat");
      return { ...centre, shape: "amine" };
    }
    if (shape !== "amide" && shape !== "rotor") return { ...centre, shape };

    const inPlane = partnersOf(graph, neighbours[0]).find(
      (atom) => atom !== parent && !isHydrogen[atom],
    );
    if (inPlane === undefined) {
      const gromacs = "builds them on atoms that can be massless themselves";
      return leave(centre, "its molecule has only two heavy atoms", gromacs);
    }
    if (shape === "rotor") return rotor(centre);
    if (!atoms[parent].name.startsWith("N")) return { ...centre, shape, inPlane };
    const entry = entriesFor(parent).at(0);
    if (entry?.massType) return rotor(centre);
    if (entry) return isAmine(centre) ? unlistedAmine(centre) : { ...centre, shape, inPlane };
    const { type } = atoms[parent];
    return refuse(centre, `NH2 of type ${type}`, `"${type} planar", if it is so,`);
  };

  const groups: HydrogenGroup[] = [];
  const isDone = new Uint8Array(atoms.length);
  for (let atom = 0; atom < atoms.length; atom++) {
    if (!isHydrogen[atom]) continue;
    const parent = partnersOf(graph, atom).find((other) => !isHydrogen[other]);
    if (parent === undefined) {
      report.warn("virtual-site", atom, "stays an atom, as it is bonded to no heavy atom", "stops");
    } else if (!isDone[parent]) {
      isDone[parent] = 1;
      const partners = partnersOf(graph, parent);
      const hydrogens = partners.filter((other) => isHydrogen[other]);
      const neighbours = partners.filter((other) => !isHydrogen[other]);
      groups.push(classify({ parent, hydrogens, neighbours }));
    }
  }
  return groups;
}
