// Stage: take out the waters and ions that sit on other atoms.
import { isHydrogen } from "../../chemistry/elements.ts";
import type { AtomData } from "../../entity/data.ts";
import { NeighborGrid } from "../../geometry/neighbor-grid.ts";
import { distance } from "../../geometry/vec3.ts";
import type { Run } from "../run.ts";
import { isWater, siteLabel, type Site } from "../site.ts";

/** Ångström: closer than any contact between observed atoms, and a water's room by a built one. */
const LEAST = { observed: 1.5, built: 2.3 };

export function isSolvent(site: Site): boolean {
  return isWater(site) || site.residueClass === "Ion";
}

export function removeCrowdedSolvent(chains: readonly Site[][], run: Run): Site[][] {
  const sites = chains.flat();
  if (!sites.some(isSolvent)) return [...chains];
  const [atoms, owners] = [[] as AtomData[], [] as Site[]];
  for (const site of sites) {
    for (const atom of site.atoms) {
      if (isHydrogen(atom)) continue;
      atoms.push(atom);
      owners.push(site);
    }
  }
  const grid = new NeighborGrid(atoms, 2 * LEAST.built);
  const removed = new Set<Site>();
  // Of two in one place, water goes before an ion, then the less occupied, then the later.
  const givesWay = (at: number, other: number): boolean =>
    !isSolvent(owners[other]) ||
    (Number(isWater(owners[at])) - Number(isWater(owners[other])) ||
      atoms[other].occupancy - atoms[at].occupancy ||
      at - other) > 0;
  atoms.forEach((atom, at) => {
    const site = owners[at];
    if (!isSolvent(site) || removed.has(site)) return;
    grid.some(atom, LEAST.built, (other) => {
      if (owners[other] === site || removed.has(owners[other])) return false;
      const [apart, isBuilt] = [distance(atom, atoms[other]), run.isBuilt(atoms[other])];
      if ((isBuilt ? !isWater(site) : apart > LEAST.observed) || !givesWay(at, other)) return false;
      const message = `left out: it is ${apart.toFixed(1)} Å from ${isBuilt ? "the built atom " : ""}${atoms[other].name} of ${siteLabel(owners[other])}`;
      run[isWater(site) ? "note" : "warn"]("dropped", site, message);
      removed.add(site);
      return true;
    });
  });
  return chains
    .map((chain) => chain.filter((site) => !removed.has(site)))
    .filter((chain) => chain.length > 0);
}
