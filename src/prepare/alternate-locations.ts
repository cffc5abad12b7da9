import { switchAltLoc } from "../entity/bulk-changes.ts";
import type { ResidueData } from "../entity/data.ts";
import type { Entity } from "../entity/entity.ts";
import type { Residue } from "../entity/residue.ts";
import { cached, type Run } from "./run.ts";
import type { Site } from "./site.ts";

/** A residue's locations with their mean occupancies: the highest first, and then by letter. */
function rankLocations({
  atoms,
  alternates = [],
}: ResidueData): { altLoc: string; occupancy: number }[] {
  const placed = [...atoms, ...alternates].filter((atom) => atom.altLoc !== "");
  return [...new Set(placed.map((atom) => atom.altLoc))]
    .sort()
    .map((altLoc) => {
      const own = placed.filter((atom) => atom.altLoc === altLoc);
      const mean = own.reduce((sum, atom) => sum + atom.occupancy, 0) / own.length;
      return { altLoc, occupancy: Math.round(1000 * mean) / 1000 };
    })
    .sort((a, b) => b.occupancy - a.occupancy);
}

/** The entity with each residue at its most occupied location. */
export function chooseLocations(entity: Entity): Entity {
  const hasAlternates = (residue: ResidueData): boolean => (residue.alternates?.length ?? 0) > 0;
  if (!entity.data.chains.some(({ residues }) => residues.some(hasAlternates))) return entity;
  const choices = new Map<string, number[]>();
  entity.residues.forEach(({ data }, index) => {
    const best = hasAlternates(data) ? rankLocations(data).at(0) : undefined;
    if (best) cached(choices, best.altLoc, () => []).push(index);
  });
  let result = entity;
  for (const [altLoc, indices] of choices) {
    const residues: readonly Residue[] = result.residues;
    result = switchAltLoc(
      result,
      altLoc,
      indices.map((index) => residues[index]),
    );
  }
  return result;
}

export function reportLocation(site: Site, run: Run): void {
  const { alternates = [], name } = site.input;
  const ranked = alternates.length > 0 ? rankLocations(site.input) : [];
  if (ranked.length === 0) return;
  const [{ altLoc, occupancy }] = ranked;
  const gromacs = alternates.some(({ residueName }) => residueName !== name)
    ? "bonds both residue types into the chain"
    : ranked.some((other) => other.altLoc < altLoc)
      ? "takes the first letter, whatever its occupancy"
      : undefined;
  const message = `took location ${altLoc} of ${ranked.length}, which has occupancy ${occupancy}`;
  run.note("alternate-location", site, message, gromacs ? { gromacs } : {});
}
