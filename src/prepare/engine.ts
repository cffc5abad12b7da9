// The order of the stages. Every command that prepares a structure comes through here.
import { Decimal } from "decimal.js";
import type { AtomData, BondData, ChainData, EntityData, ResidueData } from "../entity/data.ts";
import { Entity, type Structure } from "../entity/entity.ts";
import type { WaterModel } from "../forcefield/forcefield-data.ts";
import type { Forcefield } from "../forcefield/forcefield.ts";
import {
  netCharge,
  type MoleculeCount,
  type MoleculeType,
  type Topology,
} from "../topology/topology.ts";
import { chooseLocations } from "./alternate-locations.ts";
import { assembler, labelOf, moleculeNamer } from "./assemble.ts";
import { findMolecules } from "./chains.ts";
import { completer, type Completed } from "./complete.ts";
import type { Finding } from "./finding.ts";
import { holdInterview } from "./interview.ts";
import { applyLinks, findLinks, isDisulfide, joinLinked } from "./links.ts";
import { nameAtoms } from "./name-atoms.ts";
import { protonate } from "./protonate.ts";
import { Run } from "./run.ts";
import type { Settings } from "./settings.ts";
import { isWater, type Link, type Molecule } from "./site.ts";
import { assignVariants } from "./termini.ts";
import { completeWaters } from "./water.ts";

/** A structure with its topology, atom for atom in the same order. */
export interface PreparedSystem {
  /** With hydrogens, under the force field's atom names; water comes last. */
  readonly structure: Entity;
  readonly topology: Topology;
  readonly forcefield: Forcefield;
  readonly water: WaterModel | undefined;
  /** The exact net charge, in elementary charges. */
  readonly charge: Decimal;
  /** Every choice and change that was made. */
  readonly findings: readonly Finding[];
}

/** Molecules whose residues have their blocks, and whose atoms have their names in them. */
export interface Assignment {
  readonly run: Run;
  readonly molecules: readonly Molecule[];
  readonly links: readonly Link[];
}

export function assign(entity: EntityData, settings: Settings): Assignment {
  const run = new Run(settings, entity);
  const separate = findMolecules(entity, run);
  if (separate.length === 0) {
    const remedy =
      run.findings.length > 0
        ? "Use a force field that has its residues."
        : "Check the file and any selection.";
    run.refuse(undefined, "there is no residue to work on", remedy);
    run.stopOnProblems();
  }
  const answers = holdInterview(separate, findLinks(separate, run), run);
  const links = applyLinks(answers.links, separate, run);
  const linked = links.flatMap(({ ends }) => ends.map(({ site }) => site));
  protonate(separate, new Set([...answers.settled, ...linked]), run);
  const molecules = joinLinked(separate, links);
  const sites = molecules.flatMap((molecule) => (isWater(molecule.sites[0]) ? [] : molecule.sites));
  assignVariants(sites, run);
  nameAtoms(sites, run);
  return { run, molecules, links };
}

/** For each molecule, its residues with all their atoms. */
export function complete({ run, molecules }: Assignment): Completed[][] {
  const completeSite = completer(run);
  const completed = molecules.map(({ sites }) =>
    isWater(sites[0]) ? completeWaters(sites, run) : sites.map(completeSite),
  );
  run.stopOnProblems();
  return completed;
}

/** The residue with these atoms alone. */
export function withAtoms(residue: ResidueData, atoms: readonly AtomData[]): ResidueData {
  const hasLocations = atoms.some((atom) => atom.altLoc !== "");
  const single = hasLocations ? atoms.map((atom) => ({ ...atom, altLoc: "" })) : atoms;
  return { ...residue, atoms: single, alternates: undefined };
}

function structureOf(
  input: EntityData,
  { run, molecules, links }: Assignment,
  completed: readonly Completed[][],
): Entity {
  const chains: (ChainData & { residues: ResidueData[] })[] = [];

  molecules.forEach(({ sites }, index) =>
    sites.forEach((site, at) => {
      const before = at > 0 ? sites[at - 1] : undefined;
      const isBroken = before?.variant?.context.isEnd || site.variant?.context.isStart;
      if (!before || isBroken || before.chain !== site.chain) {
        chains.push({
          name: run.settings.asGromacs && isWater(site) ? "" : site.chain,
          residues: [],
          terminated: true,
        });
      }
      const residue = withAtoms(site.input, completed[index][at].atoms);
      chains[chains.length - 1].residues.push(Object.assign(residue, labelOf(site, at, run)));
    }),
  );
  const bonds = links.map((link): BondData => ({
    first: link.ends[0].atom.id,
    second: link.ends[1].atom.id,
    order: "single",
    link: isDisulfide(link) ? "disulfide" : "covalent",
  }));
  return new Entity({ ...input, chains, bonds, bondsAreComplete: false });
}

export function wholeEntity(structure: Structure): Entity {
  return structure instanceof Entity ? structure : new Entity(structure.data);
}

export function prepareWith(structure: Structure, settings: Settings): PreparedSystem {
  const input = chooseLocations(wholeEntity(structure)).data;
  const assignment = assign(input, settings);
  const { run, molecules, links } = assignment;
  const completed = complete(assignment);

  const [nameOf, assemble] = [moleculeNamer(run), assembler(links, run)];
  const moleculeTypes: MoleculeType[] = [];
  const counts = molecules.map((molecule, at): MoleculeCount => {
    const { sites } = molecule;
    if (isWater(sites[0]) && settings.water)
      return { name: settings.water.moleculeName, count: sites.length };
    const type = assemble(
      nameOf(molecule),
      sites,
      completed[at].flatMap(({ recipe }) => recipe ?? []),
    );
    moleculeTypes.push(type);
    return { name: type.name, count: 1 };
  });
  run.stopOnProblems();
  return {
    structure: structureOf(input, assignment, completed),
    topology: { title: input.title, moleculeTypes, molecules: counts },
    forcefield: settings.forcefield,
    water: settings.water,
    charge: moleculeTypes.reduce((sum, type) => sum.plus(netCharge(type)), new Decimal(0)),
    findings: run.findings,
  };
}
