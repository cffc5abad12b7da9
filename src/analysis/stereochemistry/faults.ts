// What the checks find, and how it is put in words and in JSON.
import type { Atom } from "../../entity/atom.ts";
import { UsageError } from "../../errors.ts";
import { toDegrees } from "../../geometry/units.ts";

/** Two atoms that are not bonded and too close. */
export interface Clash {
  readonly kind: "clash";
  readonly level: "error";
  readonly atoms: readonly Atom[];
  /** Ångström. */
  readonly distance: number;
  /** The shortest distance that passes, in ångström. */
  readonly tolerated: number;
}

/** A bond (ångström) or an angle (radians) that is far from its usual value. */
export interface Deviation {
  readonly kind: "bond" | "angle";
  readonly level: "error";
  readonly atoms: readonly Atom[];
  readonly value: number;
  readonly mean: number;
  readonly standardDeviation: number;
}

/** A chiral centre that is inverted or flat. */
export interface WrongChirality {
  readonly kind: "chirality";
  readonly level: "error";
  /** The centre, then three of its neighbours. */
  readonly atoms: readonly Atom[];
  /** The triple product of the bonds to those neighbours, in Å³. */
  readonly volume: number;
  /** Å³, with the sign that the residue's name asks for. */
  readonly idealVolume: number;
}

/** A peptide bond that is not trans. */
export interface UnusualPeptide {
  readonly kind: "cis-peptide" | "twisted-peptide";
  /** A note for a cis bond to proline or another N-substituted residue, where it is common. */
  readonly level: "warning" | "note";
  /** CA and C of one residue, N and CA of the next. */
  readonly atoms: readonly Atom[];
  /** Radians. */
  readonly omega: number;
}

/** A bond that passes through a ring, which no minimisation undoes. */
export interface PiercedRing {
  readonly kind: "pierced-ring";
  readonly level: "error";
  /** The ends of the bond. */
  readonly atoms: readonly Atom[];
  /** In order round the ring. */
  readonly ring: readonly Atom[];
}

/** Anything that a check of stereochemistry reports. Later releases may add kinds. */
export type StereoFault = Clash | Deviation | WrongChirality | UnusualPeptide | PiercedRing;

/** Limits a check to the faults that involve some atoms. */
export interface CheckScope {
  /** Atoms of the structure that is checked. Only their surroundings are looked at. */
  readonly atoms?: Iterable<Atom>;
}

/** A centre with less than this share of its ideal volume has no clear hand. */
export const FLAT_SHARE = 0.25;

/** Names atoms, and their residue wherever it is not that of the atom before. */
function namesOf(atoms: readonly Atom[], separator: string, home = atoms[0].residue): string {
  const names = atoms.map((atom, at) =>
    atom.residue === (atoms[at - 1]?.residue ?? home) ? atom.name : atom.qualifiedName,
  );
  return names.join(separator);
}

/** A fault in words, to follow the name of its first atom's residue. */
export function describeFault(fault: StereoFault): string {
  const path = namesOf(fault.atoms, "–");
  const length = (value: number): string => `${value.toFixed(2)} Å`;
  const angle = (value: number): string => `${toDegrees(value).toFixed(1)}°`;
  switch (fault.kind) {
    case "clash":
      return `${namesOf(fault.atoms, " and ")} clash: ${length(fault.distance)} apart, under the limit of ${length(fault.tolerated)}`;
    case "bond":
    case "angle": {
      const show = fault.kind === "bond" ? length : angle;
      const sigmas = Math.abs(fault.value - fault.mean) / fault.standardDeviation;
      return `the ${fault.kind} ${path} is ${show(fault.value)}, ${sigmas.toFixed(0)} σ from ${show(fault.mean)}`;
    }
    case "chirality":
      return fault.volume / fault.idealVolume > -FLAT_SHARE
        ? `the chiral centre ${fault.atoms[0].name} is flat`
        : `${fault.atoms[0].name} has the wrong chirality for this residue`;
    case "pierced-ring":
      return `the bond ${path} passes through the ring ${namesOf(fault.ring, "–", fault.atoms[0].residue)}`;
    default:
      return `the peptide bond to ${fault.atoms[2].residue.qualifiedName} is ${fault.kind === "cis-peptide" ? "cis" : "twisted"} (ω = ${angle(fault.omega)})`;
  }
}

/** A fault as plain JSON values, with its own measures as further fields. */
export interface FaultRecord {
  readonly kind: StereoFault["kind"];
  readonly level: StereoFault["level"];
  /** Each as chain, residue number, insertion code and name: `A.57..NE2`. */
  readonly atoms: readonly string[];
  readonly message: string;
  readonly [measure: string]: string | number | readonly string[];
}

function addressOf({ chain, residue, name }: Atom): string {
  return [chain.name, residue.number, residue.insertionCode, name].join(".");
}

/** A fault for `JSON.stringify`, in ångström and degrees, rounded to `decimals` (3) places. */
export function faultRecord(
  fault: StereoFault,
  { decimals = 3 }: { readonly decimals?: number } = {},
): FaultRecord {
  if (!Number.isInteger(decimals) || decimals < 0 || decimals > 15)
    throw new UsageError(`decimals must be a whole number from 0 to 15, not ${decimals}`);
  const { kind, level, atoms, ...rest } = fault;
  const convert = kind === "angle" || "omega" in fault ? toDegrees : Number;
  const measures = Object.entries<number | readonly Atom[]>(rest).map(([name, value]) => [
    name,
    typeof value === "number" ? Number(convert(value).toFixed(decimals)) : value.map(addressOf),
  ]);
  return {
    kind,
    level,
    atoms: atoms.map(addressOf),
    ...(Object.fromEntries(measures) as Record<string, number | string[]>),
    message: describeFault(fault),
  };
}
