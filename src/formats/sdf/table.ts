// A molfile's connection table, as both of its versions have it.
import type { BondOrder } from "../../entity/data.ts";

/** Bond types 1 to 4. */
export const BOND_ORDERS: readonly BondOrder[] = ["single", "double", "triple", "aromatic"];
/** V3000's coordination bond. */
export const COORDINATION = 9;
/** V2000's wedge codes, by V3000's `CFG`. */
export const WEDGES = [0, 1, 4, 6];

/** What an atom can carry: its V2000 property line, V3000 keyword and name among our properties. */
export const ATOM_NOTES = [
  { v2000: "CHG", v3000: "CHG", name: "charge" },
  { v2000: "ISO", v3000: "MASS", name: "isotope" },
  { v2000: "RAD", v3000: "RAD", name: "radical" },
] as const;

export interface TableAtom {
  readonly symbol: string;
  /** Ångström. */
  readonly position: readonly number[];
  charge: number;
  isotope?: number;
  radical?: number;
}

export interface TableBond {
  /** Atoms count from 1. */
  readonly first: number;
  readonly second: number;
  readonly type: number;
  readonly wedge: number;
}

export interface ConnectionTable {
  readonly atoms: TableAtom[];
  readonly bonds: TableBond[];
}
