import { toRadians } from "../geometry/units.ts";
import table from "./restraints.json" with { type: "json" };

/** What a bond (two atoms, ångström) or an angle (three atoms, radians) usually measures. */
export interface Restraint {
  /** The wwPDB's names. In a link, a `-` marks those of the first residue, as in `-C`. */
  readonly atoms: readonly string[];
  readonly mean: number;
  readonly standardDeviation: number;
}

/** The restraints within residues, by residue name in upper case. */
export type Restraints = ReadonlyMap<string, readonly Restraint[]>;

/** A bond between residues. A peptide bond is named for the residue that gives its nitrogen. */
export type LinkType =
  | "peptide"
  | "glycine"
  | "trans-proline"
  | "cis-proline"
  | "phosphodiester"
  | "disulfide";

/** The restraints across each type of link. */
export type LinkRestraints = Readonly<Record<LinkType, readonly Restraint[]>>;

/** From ångström or degrees, in which every table is written. */
export function restraintOf(atoms: readonly string[], mean: number, deviation: number): Restraint {
  const convert = atoms.length === 3 ? toRadians : Number;
  return Object.freeze({
    atoms: Object.freeze(atoms),
    mean: convert(mean),
    standardDeviation: convert(deviation),
  });
}

function expand(rows: Readonly<Record<string, readonly number[]>>): Restraint[] {
  return Object.entries(rows).map(([atoms, [mean, deviation]]) =>
    restraintOf(atoms.split(" "), mean, deviation),
  );
}

/** For the heavy atoms of the 20 amino acids, MSE, ACE, NME and the 8 nucleotides. */
export function defaultRestraints(): Restraints {
  return new Map(Object.entries(table.residues).map(([name, rows]) => [name, expand(rows)]));
}

/** For peptide bonds, phosphodiester bonds and disulfides. */
export function defaultLinkRestraints(): LinkRestraints {
  // Debian's monomer library has no links. These are the figures that OpenStructure takes from
  // CCP4's standard_geometry.cif and, for nucleotides, from Phenix's geostd.
  const proline = { "-C N": [1.338, 0.019], "-CA -C N": [117.1, 2.8], "-O -C N": [121.1, 1.9] };
  return {
    peptide: expand({
      "-C N": [1.336, 0.023],
      "-CA -C N": [117.2, 2.2],
      "-O -C N": [122.7, 1.6],
      "-C N CA": [121.7, 2.5],
    }),
    glycine: expand({
      "-C N": [1.326, 0.018],
      "-CA -C N": [116.2, 2],
      "-O -C N": [123.2, 1.7],
      "-C N CA": [122.3, 2.1],
    }),
    "trans-proline": expand({ ...proline, "-C N CA": [119.3, 1.5], "-C N CD": [128.4, 2.1] }),
    "cis-proline": expand({ ...proline, "-C N CA": [127, 2.4], "-C N CD": [120.6, 2.2] }),
    phosphodiester: expand({
      "-O3' P": [1.607, 0.015],
      "-O3' P O5'": [104, 1.5],
      "-O3' P OP1": [108, 3],
      "-O3' P OP2": [108, 3],
      "-C3' -O3' P": [120.2, 1.5],
    }),
    disulfide: expand({ "-SG SG": [2.033, 0.016] }),
  };
}
