// CHARMM has amide caps as patches of the last residue, where the wwPDB has residues of their own.
import { isHydrogen } from "../../chemistry/elements.ts";
import type { AtomData } from "../../entity/data.ts";
import { additionsOf, type BlockModifier } from "../../forcefield/block-modifier.ts";
import type { Forcefield } from "../../forcefield/forcefield.ts";
import type { Run } from "../run.ts";
import { findAtom, type Site } from "../site.ts";

/** The elements of each cap's heavy atoms, from the bond to the chain on. */
const CAP_ELEMENTS: Readonly<Record<string, string | undefined>> = { NH2: "N", NME: "NC" };

function addedHeavyAtoms(patch: BlockModifier): string[] {
  return additionsOf(patch)
    .flatMap(({ names }) => names)
    .filter((name) => !name.startsWith("H"));
}

export function amidePatchFor(cap: string, forcefield: Forcefield): BlockModifier | undefined {
  const elementsOf = (patch: BlockModifier): string =>
    addedHeavyAtoms(patch)
      .map((name) => name[0])
      .join("");
  return forcefield.termini("end").find((patch) => elementsOf(patch) === CAP_ELEMENTS[cap]);
}

/** Makes a cap's atoms part of the residue before it, if the force field has a patch for that. */
export function foldCap(site: Site, cap: string, atoms: readonly AtomData[], run: Run): boolean {
  const patch = site.residueClass === "Protein" && amidePatchFor(cap, run.settings.forcefield);
  if (!patch) return false;
  const names = addedHeavyAtoms(patch);
  const heavy = atoms.filter((atom) => !isHydrogen(atom));
  if (heavy.length !== names.length) return false;
  const renamed = heavy.map((atom) => ({
    ...atom,
    name: names.find((name) => name[0] === atom.element) ?? atom.name,
    hetero: false,
  }));
  site.atoms = [...site.atoms, ...renamed, ...atoms.filter(isHydrogen)];
  site.patches = { ...site.patches, end: patch };
  run.note("renamed", site, `its ${cap} cap is part of it, as the patch ${patch.name}`);
  return true;
}

/** Gives a residue the amide patch whose atoms it has already. */
export function takeAmidePatch(site: Site, run: Run): void {
  if (site.residueClass !== "Protein" || !site.atoms.some(({ name }) => name === "NT")) return;
  const patch = ["NME", "NH2"]
    .map((cap) => amidePatchFor(cap, run.settings.forcefield))
    .find((each) => each && addedHeavyAtoms(each).every((name) => findAtom(site, name)));
  if (patch) site.patches = { ...site.patches, end: patch };
}
