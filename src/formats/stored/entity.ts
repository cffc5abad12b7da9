// The form in which a store keeps an entity. The tables below are the format: stores on users'
// disks follow them, so they are spelled out and derive nothing from the entity's own code.
//
// When the entity gains a field or a word, this file stops compiling. Add it here, raise
// STORE_VERSION, keep older stores readable, and add a fixture (see docs/store.md).
import type {
  AlternateAtomData,
  AtomData,
  BondData,
  ChainData,
  EntityData,
  ResidueData,
} from "../../entity/data.ts";
import type { UnitCell } from "../../geometry/unit-cell.ts";
import {
  converted,
  flag,
  list,
  number,
  oneOf,
  optional,
  properties,
  record,
  text,
  type Fields,
} from "./columns.ts";

/** The version of a store's tables and of the entities in them. */
export const STORE_VERSION = 1;

const ATOM_FIELDS: Fields<AtomData> = {
  id: number,
  name: text,
  element: text,
  x: number,
  y: number,
  z: number,
  occupancy: number,
  bFactor: number,
  charge: number,
  hetero: flag,
  altLoc: text,
  radius: optional(number),
  properties: optional(properties),
};

const RESIDUE = record<ResidueData>({
  name: text,
  number,
  insertionCode: text,
  atoms: list(record(ATOM_FIELDS)),
  alternates: optional(list(record<AlternateAtomData>({ ...ATOM_FIELDS, residueName: text }))),
  line: optional(number),
  sequenceNumber: optional(number),
  parentName: optional(text),
  isLigand: optional(flag),
  segment: optional(text),
  secondaryStructure: optional(oneOf("H", "G", "I", "E", "B", "T", "S", "C")),
  properties: optional(properties),
});

const CHAIN = record<ChainData>({
  name: text,
  residues: list(RESIDUE),
  terminated: optional(flag),
  type: optional(
    oneOf(
      "polymer",
      "non-polymer",
      "water",
      "polypeptide(D)",
      "polypeptide(L)",
      "polydeoxyribonucleotide",
      "polyribonucleotide",
      "polydeoxyribonucleotide/polyribonucleotide hybrid",
      "polysaccharide(D)",
      "polysaccharide(L)",
      "macrolide",
      "cyclic-pseudo-peptide",
      "peptide nucleic acid",
      "branched",
      "oligosaccharide",
      "unknown",
    ),
  ),
  description: optional(text),
  labelName: optional(text),
  entityId: optional(text),
  fullSequence: optional(list(text)),
  properties: optional(properties),
});

const BOND = record<BondData>({
  first: number,
  second: number,
  order: oneOf("single", "double", "triple", "aromatic"),
  orderIsSet: optional(flag),
  link: optional(oneOf("disulfide", "covalent", "metal")),
  properties: optional(properties),
});

const ID_PAIR = converted(
  record<{ first: number; second: number }>({ first: number, second: number }),
  ([first, second]: readonly [number, number]) => ({ first, second }),
  ({ first, second }) => [first, second] as const,
);

// Users are handed the cell itself, so it must be frozen.
const CELL = converted<UnitCell, UnitCell>(
  record({ a: number, b: number, c: number, alpha: number, beta: number, gamma: number }),
  (cell) => cell,
  (cell) => Object.freeze(cell),
);

const ENTITY = record<EntityData>({
  name: text,
  title: text,
  chains: list(CHAIN),
  bonds: list(BOND),
  bondsAreComplete: optional(flag),
  unbonded: optional(list(ID_PAIR)),
  cell: optional(CELL),
  spaceGroup: optional(text),
  file: optional(text),
  properties: optional(properties),
});

export function encodeEntity(data: EntityData): string {
  return JSON.stringify(ENTITY.encode([data]));
}

/** Throws a SyntaxError or FormatError for text that `encodeEntity` did not write. */
export function decodeEntity(json: string): EntityData {
  return ENTITY.decode(JSON.parse(json), 1)[0];
}
