// The [ virtual_sites3 ] and [ virtual_sites4 ] terms. grompp works out their parameters.
import { layoutOf } from "../../forcefield/forms.ts";
import { cross, dot, subtract, type Vec3 } from "../../geometry/vec3.ts";
import { TermListBuilder } from "../../topology/term-collector.ts";
import type { TermList } from "../../topology/topology.ts";
import type { HydrogenGroup } from "./groups.ts";

/** In the order in which pdb2gmx writes them. */
const SITE_FORMS = [
  "virtualSite3",
  "virtualSite3fd",
  "virtualSite3fad",
  "virtualSite3fadMirrored",
  "virtualSite3out",
  "virtualSite3outMirrored",
  "virtualSite4fdn",
] as const;

type SiteForm = (typeof SITE_FORMS)[number];

/** The forms of a group's hydrogens, one by one. */
const HYDROGEN_FORMS: Readonly<Record<HydrogenGroup["shape"], readonly SiteForm[]>> = {
  trigonal: ["virtualSite3fd"],
  tetrahedral: ["virtualSite4fdn"],
  amine: ["virtualSite3out"],
  methylene: ["virtualSite3out", "virtualSite3outMirrored"],
  amide: ["virtualSite3fad", "virtualSite3fadMirrored"],
  rotor: ["virtualSite3", "virtualSite3outMirrored", "virtualSite3out"],
  hydroxyl: [],
  unconverted: [],
};

export function becomesVirtual({ shape }: HydrogenGroup): boolean {
  return HYDROGEN_FORMS[shape].length > 0;
}

/**
 * The order of the neighbours decides on which side of them grompp builds a site. They must be
 * left-handed, with an amine's hydrogen as the third.
 */
function orderedNeighbours(group: HydrogenGroup, positions: readonly Vec3[]): readonly number[] {
  const { shape, parent, neighbours, hydrogens } = group;
  if (shape !== "tetrahedral" && shape !== "amine") return neighbours;
  const [a, b, c] = [...neighbours, ...hydrogens].map((atom) =>
    subtract(positions[atom], positions[parent]),
  );
  const [first, second, ...rest] = neighbours;
  return dot(a, cross(b, c)) > 0 ? [second, first, ...rest] : neighbours;
}

/** `newIndex` renumbers atoms; a rotor's masses precede its parent. */
export function constructionsFor(
  groups: readonly HydrogenGroup[],
  positions: readonly Vec3[],
  newIndex: Int32Array,
): TermList[] {
  const lists = Object.fromEntries(
    SITE_FORMS.map((form) => [form, new TermListBuilder("others", form, layoutOf(form).atoms)]),
  ) as Record<SiteForm, TermListBuilder>;
  const renumbered = (...atoms: number[]): number[] => atoms.map((atom) => newIndex[atom]);
  const frameOf = (group: HydrogenGroup): number[] => {
    const { parent, neighbours } = group;
    if (group.shape === "rotor")
      return [newIndex[neighbours[0]], newIndex[parent] - 2, newIndex[parent] - 1];
    if (group.shape === "amide") return renumbered(parent, neighbours[0], group.inPlane);
    return renumbered(parent, ...orderedNeighbours(group, positions));
  };

  for (const group of groups.filter(becomesVirtual)) {
    const frame = frameOf(group);
    if (group.shape === "rotor") lists.virtualSite3.add([newIndex[group.parent], ...frame]);
    group.hydrogens.forEach((atom, at) =>
      lists[HYDROGEN_FORMS[group.shape][at]].add([newIndex[atom], ...frame]),
    );
  }
  return SITE_FORMS.map((form) => lists[form].finish());
}
