export type { AtomGroup } from "./atom-group.ts";
export type { Atom, AtomLocation, Bond } from "./atom.ts";
export { mapAtoms, switchAltLoc, transform } from "./bulk-changes.ts";
export type { Chain } from "./chain.ts";
export type { ChemicalClass, ChemicalType } from "./classification.ts";
export { createEntity, type BondInit, type EntityInit } from "./create.ts";
export type {
  BondOrder,
  ChainType,
  Properties,
  PropertyValue,
  SecondaryStructure,
} from "./data.ts";
export {
  edit,
  type Added,
  type DraftAtom,
  type DraftChain,
  type DraftPart,
  type DraftResidue,
  type Editor,
} from "./edit.ts";
export type { Entity, Parts, SelectOptions, Structure, View } from "./entity.ts";
export type {
  AtomFields,
  AtomInit,
  BondFields,
  ChainFields,
  ChainInit,
  EntityFields,
  PartFields,
  ResidueFields,
  ResidueInit,
} from "./fields.ts";
export { setBondAngle, setBondLength, setTorsion } from "./internal-edits.ts";
export { propertyName, type Annotated, type PropertyName, type ValueOf } from "./properties.ts";
export { checkQuery } from "./query/evaluate.ts";
export { quoteName } from "./query/syntax.ts";
export type { Residue, ResidueNumber, Torsion } from "./residue.ts";
