export {
  AMINO_ACIDS,
  aminoAcidCode,
  aminoAcidFromCode,
  APOLAR_AMINO_ACIDS,
  AROMATIC_AMINO_ACIDS,
  chiAtomNames,
  isAminoAcid,
  POLAR_AMINO_ACIDS,
  type AminoAcid,
  type TorsionAtomNames,
} from "./amino-acids.ts";
export {
  findComponent,
  type BondOrder,
  type Component,
  type ComponentAtom,
  type ComponentBond,
} from "./components.ts";
export { findElement, type Element } from "./elements.ts";
export { parentAminoAcid } from "./residue-classes.ts";
