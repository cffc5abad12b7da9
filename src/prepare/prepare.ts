// The main job: the engine's stages, with the repairs between them.
import type { EntityData } from "../entity/data.ts";
import type { Structure } from "../entity/entity.ts";
import { ForcefieldError } from "../errors.ts";
import { chooseLocations } from "./alternate-locations.ts";
import { findChains, groupChains } from "./chains.ts";
import { assignBlocks, buildSystem, complete, type PreparedSystem } from "./engine.ts";
import { checkIonTypes } from "./ion-types.ts";
import type { LigandStage } from "./ligands/stage.ts";
import { applyLinks, findLinks } from "./links.ts";
import { checkForcefield, checkOptions, type PrepareOptions } from "./options.ts";
import { refusePiles } from "./piles.ts";
import { protonate } from "./protonate.ts";
import { survey } from "./repair/contacts.ts";
import { isSolvent, removeCrowdedSolvent } from "./repair/crowded-solvent.ts";
import { treatEnds } from "./repair/ends.ts";
import { findGaps, splitAtGaps } from "./repair/gaps.ts";
import { mirrorBlocks } from "./repair/mirrored.ts";
import { buildMissingAtoms, reportBuiltAtoms } from "./repair/missing-atoms.ts";
import { applyNetwork } from "./repair/network.ts";
import { looseAtoms, relax } from "./repair/relax.ts";
import { chooseLinks, reportLostLinks } from "./repair/stated-links.ts";
import { substitute } from "./repair/substitute.ts";
import { takeAskedStates, titrate } from "./repair/titration.ts";
import { verify } from "./repair/verify.ts";
import { checkParameters } from "./resolve-system.ts";
import { Run } from "./run.ts";
import { DEFAULT_SETTINGS } from "./settings.ts";
import type { Site } from "./site.ts";
import { chooseWater } from "./water.ts";

async function ligandStage(input: EntityData, options: PrepareOptions): Promise<LigandStage> {
  if (!options.ligands?.length) return { entity: input };
  return (await import("./ligands/stage.ts")).openLigands(input, options);
}

/** The chains with all their heavy atoms, and with their gaps and ends dealt with. */
async function repairChains(
  observed: Site[][],
  options: PrepareOptions,
  run: Run,
): Promise<Site[][]> {
  const sites = observed.flat();
  refusePiles(
    sites.filter((site) => !isSolvent(site)),
    "solute",
    run,
  );
  refusePiles(sites.filter(isSolvent), "solvent", run);
  let chains = await buildMissingAtoms(observed, options, run);
  let gaps = findGaps(chains, run);
  if (options.gaps === "split") [chains, gaps] = [splitAtGaps(chains, gaps, run), []];
  if (options.gaps === "build" && gaps.length > 0) {
    const { fillGaps } = await import("./repair/loops.ts");
    ({ chains, gaps } = await fillGaps(chains, gaps, options, run));
  }
  reportBuiltAtoms(chains.flat(), run);
  return removeCrowdedSolvent(await treatEnds(chains, gaps, options, run), run);
}

/**
 * Repairs a structure and gives it its termini, special bonds, protonation states, hydrogens and
 * topology. Flips and a box aside, the atoms that it has stay where they are. Rejects with a StructureError
 * that lists all that is in the way.
 */
export async function prepare(
  structure: Structure,
  options: PrepareOptions,
): Promise<PreparedSystem> {
  checkForcefield(options);
  checkOptions(options);
  const { forcefield, water, hydrogens, dropUnknown, altLoc } = options;
  const ligands = await ligandStage(structure.data, options);
  const run = new Run(
    {
      ...DEFAULT_SETTINGS,
      forcefield,
      water: chooseWater(forcefield, water),
      repairs: true,
      keepHydrogens: hydrogens !== "rebuild",
      unknown: dropUnknown ? "drop" : "refuse",
    },
    ligands.entity,
  );
  const input = chooseLocations(ligands.entity, run, { altLoc, mayDrop: true });
  const observed = findChains(input, run, (chains) => {
    ligands.place?.(chains, run);
    return substitute(chains, options, run);
  });
  const molecules = groupChains(await repairChains(observed, options, run), run);
  const sites = molecules.flatMap((molecule) => molecule.sites);

  const asked = takeAskedStates(sites, options, run);
  const found = findLinks(molecules, run);
  const links = applyLinks(chooseLinks(found, input, sites, asked, options, run), molecules, run);
  reportLostLinks(input, sites, found, run);
  const linked = links.flatMap(({ ends }) => ends.map(({ site }) => site));
  const { settled, openHistidines } = titrate(sites, new Set([...asked, ...linked]), options, run);
  protonate(molecules, settled, run);
  const orient = applyNetwork(sites, openHistidines, options, run);
  mirrorBlocks(sites, run);

  const assignment = assignBlocks(molecules, links, run);
  const completed = complete(assignment).map((residues, index) =>
    residues.map((residue, at) => orient(assignment.molecules[index].sites[at], residue)),
  );
  const built = buildSystem(input, assignment, completed, ligands.addedParameters);
  const lacking = checkParameters(built);
  if (lacking.length > 0) throw new ForcefieldError(lacking);

  const loose = looseAtoms(sites, links, run);
  const before = survey(built.structure, assignment);
  const system = await relax(built, loose, before.contacts, run);
  const after = system === built ? before : survey(system.structure, assignment);
  await verify(system.structure, after, assignment, loose);
  run.findings.push(...checkIonTypes(system));
  const { box, padding, salt, solvate, hmr } = options;
  if ((box ?? padding ?? salt) === undefined && !solvate && !hmr) return system;
  return (await import("./solvent/stages.ts")).makeRunnable(system, options);
}
