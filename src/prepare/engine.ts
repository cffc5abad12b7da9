// The order of the stages. Every command that prepares a structure comes through here.
import { Decimal } from "decimal.js";
import { isHydrogen } from "../chemistry/elements.ts";
import type { AtomData, BondData, ChainData, EntityData, ResidueData } from "../entity/data.ts";
import { Entity, type Structure } from "../entity/entity.ts";
import type { WaterModel } from "../forcefield/forcefield-data.ts";
import type { Forcefield } from "../forcefield/forcefield.ts";
import {
  netCharge,
  type AddedParameters,
  type MoleculeCount,
  type MoleculeType,
  type Topology,
} from "../topology/topology.ts";
import { chooseLocations, hasLetter } from "./alternate-locations.ts";
import { assembler, labelOf, moleculeNamer, type Label } from "./assemble.ts";
import { findChains, groupChains } from "./chains.ts";
import { completer, type Completed } from "./complete.ts";
import type { Finding } from "./finding.ts";
import { holdInterview } from "./interview.ts";
import { applyLinks, findLinks, isDisulfide, joinLinked } from "./links.ts";
import { nameAtoms } from "./name-atoms.ts";
import type { BoxShape } from "./options.ts";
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
  /** The residues and atoms of the input that were left out, but for hydrogens and locations. */
  readonly dropped: Entity;
  readonly topology: Topology;
  readonly forcefield: Forcefield;
  readonly water: WaterModel | undefined;
  /** The exact net charge, in elementary charges. */
  readonly charge: Decimal;
  /** Every choice and change that was made. */
  readonly findings: readonly Finding[];
  /** @internal Atoms with this id or a higher one are not from the input. */
  readonly firstBuiltId: number;
  /** Present if a box was asked for. Lengths are in nm; `shift` was added to the input's x, y and z. */
  readonly box?: {
    readonly shape: BoxShape;
    readonly edge: number;
    /** nm³. */
    readonly volume: number;
    readonly padding: number;
    readonly shift: readonly number[];
  };
  /** Present once solvated: the force field's molecule types for the ions that follow the water. */
  readonly ions?: readonly MoleculeType[];
  /** Whether hydrogen masses are repartitioned. */
  readonly hmr?: boolean;
}

/** Molecules whose residues have their blocks, and whose atoms have their names in them. */
export interface Assignment {
  readonly run: Run;
  readonly molecules: readonly Molecule[];
  readonly links: readonly Link[];
}

/** The last of the stages that name things. Links and protonation states must be settled. */
export function assignBlocks(
  separate: readonly Molecule[],
  links: readonly Link[],
  run: Run,
): Assignment {
  const molecules = joinLinked(separate, links);
  const sites = molecules.flatMap((molecule) => (isWater(molecule.sites[0]) ? [] : molecule.sites));
  assignVariants(sites, run);
  nameAtoms(sites, run);
  return { run, molecules, links };
}

/** All the stages that name things, with no repair. */
export function assign(entity: EntityData, run: Run): Assignment {
  const separate = groupChains(findChains(entity, run), run);
  const answers = holdInterview(separate, findLinks(separate, run), run);
  const links = applyLinks(answers.links, separate, run);
  const linked = links.flatMap(({ ends }) => ends.map(({ site }) => site));
  protonate(separate, new Set([...answers.settled, ...linked]), run);
  return assignBlocks(separate, links, run);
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
export function withAtoms(
  residue: ResidueData,
  atoms: readonly AtomData[],
  label?: Label,
): ResidueData {
  const hasLocations = residue.atoms.some(hasLetter);
  const single = hasLocations ? atoms.map((atom) => ({ ...atom, altLoc: "" })) : atoms;
  return Object.assign({}, residue, { atoms: single, alternates: undefined }, label);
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
      // A repaired chain stays one over its gaps, which GROMACS's own tools would bond across.
      const isBroken =
        (before?.variant?.context.isEnd || site.variant?.context.isStart) &&
        !(run.settings.repairs && before?.source === site.source);
      if (!before || isBroken || before.chain !== site.chain) {
        chains.push({
          name: run.settings.asGromacs && isWater(site) ? "" : site.chain,
          residues: [],
          terminated: true,
        });
      }
      const residue = withAtoms(site.input, completed[index][at].atoms, labelOf(site, at, run));
      chains[chains.length - 1].residues.push(residue);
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

/** The input's heavy atoms that the result does not have. */
function leftOut(input: EntityData, result: Entity): Entity {
  const kept = new Set<number>();
  for (const { residues } of result.data.chains)
    for (const { atoms } of residues) atoms.forEach(({ id }) => kept.add(id));
  const chains = input.chains.flatMap(({ name, residues: all }) => {
    const residues = all.flatMap((residue) => {
      const atoms = residue.atoms.filter((atom) => !kept.has(atom.id));
      return atoms.every(isHydrogen) ? [] : withAtoms(residue, atoms);
    });
    return residues.length > 0 ? { name, residues } : [];
  });
  return new Entity({ ...input, chains });
}

export function buildSystem(
  input: EntityData,
  assignment: Assignment,
  completed: readonly Completed[][],
  addedParameters?: AddedParameters,
): PreparedSystem {
  const { run, molecules, links } = assignment;
  const { settings } = run;
  const [nameOf, assemble] = [moleculeNamer(run), assembler(links, run)];
  const moleculeTypes = new Set<MoleculeType>();
  const counts: MoleculeCount[] = [];
  let charge = new Decimal(0);
  molecules.forEach((molecule, at) => {
    const { sites } = molecule;
    if (isWater(sites[0]) && settings.water)
      return void counts.push({ name: settings.water.moleculeName, count: sites.length });
    const type =
      sites[0].ligand?.molecule ??
      assemble(
        nameOf(molecule),
        sites,
        completed[at].map(({ recipe }) => recipe).filter((recipe) => recipe !== undefined),
      );
    moleculeTypes.add(type);
    charge = charge.plus(netCharge(type));
    const last = counts.at(-1)?.name === type.name ? counts.pop() : undefined;
    counts.push({ name: type.name, count: (last?.count ?? 0) + 1 });
  });
  run.stopOnProblems();
  const structure = structureOf(input, assignment, completed);
  return {
    structure,
    dropped: settings.repairs ? leftOut(input, structure) : new Entity({ ...input, chains: [] }),
    topology: {
      title: input.title,
      moleculeTypes: [...moleculeTypes],
      molecules: counts,
      ...(addedParameters && { addedParameters }),
    },
    forcefield: settings.forcefield,
    water: settings.water,
    charge,
    findings: run.findings,
    firstBuiltId: run.firstBuiltId,
  };
}

export function prepareWith(structure: Structure, settings: Settings): PreparedSystem {
  const run = new Run(settings, structure.data);
  const input = chooseLocations(structure.data, run);
  const assignment = assign(input, run);
  return buildSystem(input, assignment, complete(assignment));
}
