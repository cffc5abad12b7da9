// Stage: settle what each residue is to be: itself, a mutant, its parent, or unknown.
import { findComponent } from "../../chemistry/components.ts";
import { mirrorImageOf } from "../../chemistry/other-names.ts";
import type { AtomData } from "../../entity/data.ts";
import { distance } from "../../geometry/vec3.ts";
import { findSite } from "../addresses.ts";
import { isOpenAt } from "../choose-patches.ts";
import { hasBlock, retype } from "../identify.ts";
import { mutationTarget, type PrepareOptions } from "../options.ts";
import type { Run } from "../run.ts";
import { findAtom, isWater, type Site } from "../site.ts";
import { markUnknown } from "../unknown-residues.ts";
import { foldCap, takeAmidePatch } from "./amide-patches.ts";
import { fitToBlock } from "./block-fit.ts";
import { asResidue, findParent, looksMirrored } from "./parents.ts";
import { isCap, isRepairable, standardAtoms, standardType } from "./standard-names.ts";
import { removeAtoms, removeStrays } from "./strays.ts";

/** Ångström, for a peptide or phosphodiester bond in a poor model. */
const MAX_LINK = 2.2;

const OLD_NUCLEOTIDES: Readonly<Record<string, string | undefined>> = {
  A: "A",
  C: "C",
  G: "G",
  T: "T",
  U: "U",
  ADE: "A",
  CYT: "C",
  GUA: "G",
  THY: "T",
  URA: "U",
};

export function areLinked(first: Site | undefined, second: Site | undefined): boolean {
  const isNear = (from: string, to: string): boolean => {
    const [a, b] = [first && findAtom(first, from), second && findAtom(second, to)];
    return a !== undefined && b !== undefined && distance(a, b) < MAX_LINK;
  };
  return isNear("C", "N") || isNear("O3'", "P");
}

function become(site: Site, type: string, atoms: readonly AtomData[], run: Run): void {
  retype(site, type, run);
  site.name = type;
  site.atoms = atoms.map((atom) => ({ ...atom, hetero: false }));
}

function mutate(site: Site, target: string, run: Run): void {
  const atoms = standardAtoms({ ...site, residueClass: "Protein" });
  if (!atoms.some(({ name, element }) => name === "CA" && element === "C")) {
    return run.refuse(site, "it is no amino acid, so it cannot be mutated", "Check the number.");
  }
  if (standardType(site) === target)
    return run.note("mutation", site, `it is ${target} already, and stays as it is`);
  const keepsBeta = target !== "GLY" && !looksMirrored(atoms);
  const isKept = ({ name }: AtomData): boolean =>
    ["N", "CA", "C", "O", "OXT"].includes(name) || (name === "CB" && keepsBeta);
  become(site, target, atoms.filter(isKept), run);
  run.note("mutation", site, `mutated to ${target}, as asked`);
}

/** Old entries and CHARMM give DNA and RNA the same names, so the sugars have to tell. */
function nameNucleotides(chain: readonly Site[], run: Run): void {
  const baseOf = (site: Site): string | undefined => OLD_NUCLEOTIDES[site.type.toUpperCase()];
  const sites = chain.filter((site) => baseOf(site) && findAtom(site, "C2'"));
  const isRna = sites.some((site) => findAtom(site, "O2'") || baseOf(site) === "U");
  for (const site of sites) {
    const type = `${isRna && baseOf(site) !== "T" ? "" : "D"}${baseOf(site)}`;
    if (type === site.type.toUpperCase() || !hasBlock(type, run)) continue;
    become(site, type, site.atoms, run);
    run.note("renamed", site, `taken for ${type}, as its chain has ${isRna ? "" : "no "}O2'`);
  }
}

function strangersIn(site: Site): AtomData[] {
  const known = findComponent(standardType(site))?.atoms ?? [];
  return standardAtoms(site).filter(({ name }) => !known.some((atom) => atom.name === name));
}

/** Whether the site is the residue of its block. If not, it becomes unknown. */
function keepsBlock(site: Site, before: boolean, after: boolean, run: Run): boolean {
  const { forcefield } = run.settings;
  const block = site.middle;
  if (!block) return false;
  const owner = `the block ${block.name} of ${forcefield.name}`;
  if (isRepairable(site) && !isCap(site)) {
    // Many of the force fields' names for states are the wwPDB's for something else.
    const hasCentre = findAtom(site, "CA") ?? findAtom(site, "C1'");
    if (
      site.type.toUpperCase() === standardType(site) ||
      (hasCentre && strangersIn(site).length === 0)
    )
      return true;
    return markUnknown(site, `${owner} is of another compound`);
  }
  if (isCap(site) && standardAtoms(site).length <= 3) {
    const isIncomplete = !findAtom(site, standardType(site) === "ACE" ? "C" : "N");
    return (
      before || after || isIncomplete || markUnknown(site, "it is a cap, but bonded to no chain")
    );
  }
  const atoms = fitToBlock(site, forcefield);
  if (!atoms) return markUnknown(site, `${owner} has other atoms`);
  if ((before || after) && !isOpenAt(block, "start") && !isOpenAt(block, "end"))
    return markUnknown(site, `${owner} is of a free molecule, not of a residue in a chain`);
  if (atoms !== site.atoms)
    run.note("renamed", site, `its atoms are matched to ${owner} by their bonds`);
  site.atoms = atoms;
  return true;
}

/** `neighbours` is undefined for a residue that is in no chain. */
function replaceUnknown(site: Site, neighbours: readonly Site[] | undefined, run: Run): void {
  const { unknown } = run.settings;
  const atoms = standardAtoms(site);
  const plain = mirrorImageOf(site.type);
  if (plain && atoms.some(({ name }) => name === "CA")) {
    retype(site, plain, run);
    site.isMirrored = true;
    if (!run.settings.keepHydrogens) site.atoms = atoms;
    return;
  }
  if (site.type.toUpperCase() === "MSE") {
    become(site, "MET", asResidue("MET", atoms, false), run);
    return run.note("modified", site, "became MET, with sulfur in place of selenium");
  }
  const isInStrand = neighbours?.some(({ residueClass }) => residueClass.endsWith("NA")) ?? false;
  const parent = neighbours && findParent(site.input, atoms, isInStrand);
  if (!parent || !hasBlock(parent.name, run)) return;
  const name = `${parent.isMirrored ? "D-" : ""}${parent.name}`;
  if (unknown !== "drop") {
    site.unknown = { ...site.unknown, parent: name };
    return;
  }
  const lost = atoms.filter(({ id }) => !parent.atoms.some((atom) => atom.id === id));
  const loss = lost.length > 0 ? `, without ${lost.map((atom) => atom.name).join(", ")}` : "";
  become(site, parent.name, parent.atoms, run);
  site.isMirrored = parent.isMirrored;
  run.warn("modified", site, `has no parameters, and became ${name} (${parent.reason})${loss}`);
}

function dropStrangers(site: Site, run: Run): void {
  const strangers = strangersIn(site);
  if (strangers.length === 0 || site.patches?.end) return;
  removeAtoms(site, strangers);
  run.warn("atoms-removed", site, `left out: ${standardType(site)} has no such atom`, {
    atom: strangers.map(({ name }) => name).join(", "),
  });
}

/** Some programs' names for water are the wwPDB's for other compounds. */
function isTrueWater(site: Site): boolean {
  if (!isWater(site)) return false;
  const isOther =
    site.input.name !== "HOH" && site.atoms.some(({ element }) => /^[CNPS]$/.test(element));
  return !isOther || markUnknown(site, "it has a name for water, but other atoms");
}

function settle(chain: readonly Site[], at: number, run: Run): boolean {
  const site = chain[at];
  const isUsual =
    site.middle && site.type === standardType(site) && isRepairable(site) && !isCap(site);
  if (!isUsual) {
    const previous = at > 0 ? chain[at - 1] : undefined;
    const [before, after] = [areLinked(previous, site), areLinked(site, chain.at(at + 1))];
    if (
      previous &&
      before &&
      !site.middle &&
      foldCap(previous, standardType(site), site.atoms, run)
    )
      return false;
    const isListed =
      site.input.sequenceNumber ?? site.source.fullSequence?.includes(site.input.name);
    if (!keepsBlock(site, before, after, run))
      replaceUnknown(
        site,
        before || after || isListed ? chain.slice(Math.max(0, at - 2), at + 3) : undefined,
        run,
      );
  }
  if (!isRepairable(site)) return true;
  takeAmidePatch(site, run);
  if (run.settings.unknown === "drop" && !isCap(site)) dropStrangers(site, run);
  removeStrays(site, run);
  return true;
}

/** The sites of each chain of the input that go on. */
export function substitute(
  chains: readonly Site[][],
  { mutations = {} }: PrepareOptions,
  run: Run,
): Site[][] {
  for (const [address, target] of Object.entries(mutations)) {
    const site = findSite(chains.flat(), address, "to mutate", run);
    if (site) mutate(site, mutationTarget(target), run);
  }
  return chains.map((chain) => {
    nameNucleotides(chain, run);
    return chain.filter((site, at) => isTrueWater(site) || site.ligand || settle(chain, at, run));
  });
}
