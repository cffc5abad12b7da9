// The properties that a query can name. In a view they have the values of the whole entity.
import { StructureError, type Place } from "../../errors.ts";
import type { AtomData, PropertyValue } from "../data.ts";
import type { Structure } from "../entity.ts";
import { readProperty } from "../properties.ts";
import type { Residue } from "../residue.ts";
import { dsspCodes } from "../secondary-structure.ts";

export type FieldType =
  | "name"
  | "element"
  | "structure"
  | "integer"
  | "number"
  | "boolean"
  | "user";

type Value = PropertyValue | undefined;

/** `read` is given the structure once, so that it can prepare. */
export type Field = { readonly type: FieldType } & (
  | { readonly level: "residue"; read(structure: Structure): (residue: Residue) => Value }
  | { readonly level: "atom"; read(structure: Structure): (atom: AtomData, index: number) => Value }
);

function ofResidue(type: FieldType, read: (residue: Residue) => Value): Field {
  return { type, level: "residue", read: () => read };
}

function ofAtom(type: FieldType, read: (atom: AtomData) => Value): Field {
  return { type, level: "atom", read: () => read };
}

function meanBFactor({ source: { records } }: Residue): number {
  return records.reduce((sum, atom) => sum + atom.bFactor, 0) / records.length;
}

/** OpenStructure joins the chains that share a name, and counts through them. */
function indexInNamedChain({ entity }: Structure): (residue: Residue) => number {
  const counts = new Map<string, number>();
  const offsets = entity.chains.map(({ name, residueCount }) => {
    const offset = counts.get(name) ?? 0;
    counts.set(name, offset + residueCount);
    return offset;
  });
  return ({ source }) => offsets[source.chain.index] + source.index;
}

/** What has been assigned goes before what DSSP finds. */
function secondaryStructure({ entity }: Structure): (residue: Residue) => string {
  if (entity.residues.some((residue) => residue.secondaryStructure))
    return (residue) => residue.secondaryStructure ?? "C";
  const codes = dsspCodes(entity);
  return ({ source }) => codes.get(source) ?? "C";
}

export function builtInFields(): ReadonlyMap<string, Field> {
  const chainName = ofResidue("name", (residue) => residue.chain.name);
  return new Map<string, Field>([
    ["cname", chainName],
    ["chain", chainName],
    ["rname", ofResidue("name", (residue) => residue.name)],
    ["rnum", ofResidue("integer", (residue) => residue.number)],
    ["ricode", ofResidue("name", (residue) => residue.insertionCode)],
    ["rindex", { type: "integer", level: "residue", read: indexInNamedChain }],
    ["rtype", { type: "structure", level: "residue", read: secondaryStructure }],
    ["rbfac", ofResidue("number", meanBFactor)],
    ["peptide", ofResidue("boolean", (residue) => residue.isPeptide)],
    ["nucleotide", ofResidue("boolean", (residue) => residue.isNucleotide)],
    ["protein", ofResidue("boolean", (residue) => residue.isProtein)],
    ["ligand", ofResidue("boolean", (residue) => residue.isLigand)],
    ["water", ofResidue("boolean", (residue) => residue.isWater)],
    ["aname", ofAtom("name", (atom) => atom.name)],
    ["ele", ofAtom("element", (atom) => atom.element)],
    ["occ", ofAtom("number", (atom) => atom.occupancy)],
    ["abfac", ofAtom("number", (atom) => atom.bFactor)],
    ["acharge", ofAtom("number", (atom) => atom.charge)],
    [
      "aindex",
      {
        type: "integer",
        level: "atom",
        read: (structure) => (_, index) => structure.sourceIndex(index),
      },
    ],
    ["ishetatm", ofAtom("boolean", (atom) => atom.hetero)],
    ["x", ofAtom("number", (atom) => atom.x)],
    ["y", ofAtom("number", (atom) => atom.y)],
    ["z", ofAtom("number", (atom) => atom.z)],
  ]);
}

/** The field for `gaNAME`, `grNAME` or `gcNAME`: a user property of an atom, residue or chain. */
export function userField(property: string, fallback: number | undefined): Field | undefined {
  const [, level, name] = /^g([arc])(.+)$/.exec(property) ?? [];
  if (!level) return undefined;
  const missing = (place: Place): never => {
    throw new StructureError({
      ...place,
      message: `the query asks for the property ${name}, which is not set here`,
      remedy: `Give the value to assume, as in ${property}:0.`,
    });
  };
  if (level === "a") {
    return {
      type: "user",
      level: "atom",
      read: (structure) => (atom, index) =>
        readProperty(atom.properties, name) ?? fallback ?? missing(structure.atoms[index].place),
    };
  }
  return ofResidue("user", (residue) =>
    level === "r"
      ? (residue.property(name) ?? fallback ?? missing(residue.place))
      : (residue.chain.property(name) ?? fallback ?? missing({ chain: residue.chain.name })),
  );
}
