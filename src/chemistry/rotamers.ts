import { toRadians } from "../geometry/units.ts";

// The wells of each χ in degrees, the usual one first: staggered about a bond between tetrahedral
// atoms, and across or along the plane of a ring, amide or carboxylate.
const CHI1 = [-65, 180, 62];
const STAGGERED = [180, -65, 65];
const METHIONINE = [CHI1, STAGGERED, [-70, 75, 180]];
const PHENYL = [CHI1, [90, -60, 60, -30]];

const WELLS: Readonly<Record<string, readonly (readonly number[])[]>> = {
  ARG: [CHI1, STAGGERED, STAGGERED, [180, 85, -85]],
  ASN: [CHI1, [-40, 30, -90, 120]],
  ASP: [CHI1, [-20, 30, 90]],
  CYS: [CHI1],
  GLN: [CHI1, STAGGERED, [-30, 40, -90, 120]],
  GLU: [CHI1, STAGGERED, [-20, 30, 90]],
  HIS: [CHI1, [-75, 80, 165]],
  ILE: [CHI1, [170, -60]],
  LEU: [CHI1, [175, 65]],
  LYS: [CHI1, STAGGERED, STAGGERED, STAGGERED],
  MET: METHIONINE,
  MSE: METHIONINE,
  PHE: PHENYL,
  SER: [CHI1],
  THR: [[-62, 60, 180]],
  TRP: [CHI1, [95, -100, -5]],
  TYR: PHENYL,
  VAL: [[175, -62, 62]],
};

const combined = new Map<string, number[][]>();

/**
 * Side-chain conformers to try, each as its χ angles in radians, with the usual wells first.
 * There are none for a residue with no χ that turns freely.
 */
export function rotamersOf(residueName: string): readonly (readonly number[])[] {
  if (!Object.hasOwn(WELLS, residueName)) return [];
  const known = combined.get(residueName);
  if (known) return known;
  let rotamers = [{ chi: [] as number[], rank: 0 }];
  for (const wells of WELLS[residueName]) {
    rotamers = rotamers.flatMap(({ chi, rank }) =>
      wells.map((well, place) => ({ chi: [...chi, toRadians(well)], rank: rank + place })),
    );
  }
  const sorted = rotamers.sort((a, b) => a.rank - b.rank).map(({ chi }) => chi);
  combined.set(residueName, sorted);
  return sorted;
}
