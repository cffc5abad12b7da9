// Stage: cut the input into chains, and group those into molecules. Water goes last.
import type { EntityData } from "../entity/data.ts";
import type { BuildingBlock } from "../forcefield/building-block.ts";
import { Backbone } from "./backbone.ts";
import { siteMaker } from "./identify.ts";
import type { Run } from "./run.ts";
import {
  findAtom,
  isPolymer,
  isWater,
  moleculeOf,
  siteLabel,
  type Molecule,
  type Site,
} from "./site.ts";
import { screenSite } from "./unknown-residues.ts";

/** Whether two blocks can be in one molecule type. */
export function haveSameRules({ rules: a }: BuildingBlock, { rules: b }: BuildingBlock): boolean {
  if (a === b) return true;
  return (Object.keys(a) as (keyof typeof a)[]).every((key) => a[key] === b[key]);
}

function startsChain(last: Site, first: Site, ter: boolean, run: Run, backbone: Backbone): boolean {
  const { interview } = run.settings;
  const newId = last.chain !== first.chain;
  if (
    newId &&
    last.input.name === first.input.name &&
    last.input.number === first.input.number &&
    run.settings.asGromacs
  ) {
    run.note("chain", first, `kept apart from ${siteLabel(last)}`, {
      gromacs: "takes the two for one residue",
    });
  }
  if (interview) return interview.splits(last, first, { newId, ter });
  if (findAtom(last, "OXT") || isWater(last) || isWater(first) || !backbone.areBonded(last, first))
    return true;
  run.warn(
    "chain",
    first,
    `joined to the chain before it, since it is bonded to ${siteLabel(last)}`,
  );
  return false;
}

/** Changes the sites of each chain of the input, before the unknown ones are screened. */
type Adapter = (chains: Site[][]) => Site[][];

function cutIntoChains(entity: EntityData, run: Run, backbone: Backbone, adapt: Adapter): Site[][] {
  const makeSite = siteMaker(run);
  const sites = adapt(
    entity.chains.map((chain) => chain.residues.map((residue) => makeSite(residue, chain))),
  );
  const chains: Site[][] = [];
  let last: Site | undefined;
  let ter = false;
  for (const [at, { name, terminated = false }] of entity.chains.entries()) {
    let isFirst = true;
    for (const site of sites[at]) {
      if (!screenSite(site, run)) continue;
      const isNew =
        !last || (isFirst && startsChain(last, site, ter || last.chain === name, run, backbone));
      if (isNew || (last && isWater(last) !== isWater(site))) chains.push([]);
      chains[chains.length - 1].push(site);
      last = site;
      isFirst = ter = false;
    }
    ter ||= terminated;
  }
  return chains;
}

/** Takes ions and ligands out of a polymer's chain. pdb2gmx leaves them in if the chain has no id. */
function cutByClass(chain: readonly Site[], run: Run): Site[][] {
  const { asGromacs } = run.settings;
  const parts: Site[][] = [];
  chain.forEach((site, at) => {
    const last = at > 0 ? chain[at - 1] : undefined;
    const fits =
      !last?.ligand &&
      !site.ligand &&
      (!last?.middle || !site.middle || haveSameRules(last.middle, site.middle));
    const isAlike =
      last?.residueClass === site.residueClass || (asGromacs && chain[0].chain === "");
    if (!last || (site.previous !== last && !(isAlike && fits))) {
      parts.push([]);
      if (last && asGromacs && site.middle && last.middle) {
        run.note("chain", site, "starts a molecule of its own", {
          gromacs: "stops, as the chain mixes kinds of residue",
        });
      }
    }
    parts[parts.length - 1].push(site);
  });
  return parts;
}

/** An unknown residue in a polymer is of the polymer's class, so that the chain goes through it. */
function adoptUnknown(chain: readonly Site[]): void {
  for (const site of chain) {
    const neighbour = [site.previous, site.next].find((other) => other && isPolymer(other));
    if (!site.middle && neighbour) site.residueClass = neighbour.residueClass;
  }
}

export function findChains(
  entity: EntityData,
  run: Run,
  adapt: Adapter = (sites) => sites,
): Site[][] {
  const backbone = new Backbone(run);
  return cutIntoChains(entity, run, backbone, adapt).flatMap((chain, at) => {
    if (isWater(chain[0])) return [chain];
    backbone.link(chain, at === 0);
    adoptUnknown(chain);
    return cutByClass(chain, run);
  });
}

export function groupChains(chains: readonly Site[][], run: Run): Molecule[] {
  if (chains.length === 0) {
    const remedy =
      run.findings.length > 0
        ? "Use a force field that has its residues."
        : "Check the file and any selection.";
    run.refuse(undefined, "there is no residue to work on", remedy);
    run.stopOnProblems();
  }
  const solutes: Site[][][] = [];
  const waters: Site[][][] = [];
  chains.forEach((chain, at) => {
    if (isWater(chain[0])) return void waters.push([chain]);
    const last = chains[at - 1]?.at(-1);
    const isMerged = last && run.settings.interview?.merges?.(last, chain[0]) && solutes.length > 0;
    if (!isMerged) return void solutes.push([chain]);
    solutes[solutes.length - 1].push(chain);
    if (isWater(last)) {
      run.note("chain", chain[0], "merged with the chain before the water", {
        gromacs: "merges it into the water",
      });
    }
  });
  return [...solutes, ...waters].map(moleculeOf);
}
