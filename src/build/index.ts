export type { ChainOptions } from "./assemble.ts";
export {
  buildNucleicAcid,
  type NucleicAcidOptions,
  type NucleotideTorsions,
} from "./nucleic-acid.ts";
export {
  buildPeptide,
  type BackboneAngles,
  type Conformation,
  type PeptideOptions,
  type ResidueTorsions,
} from "./peptide.ts";
export { copyResidue, type ResidueCopy } from "./copy-residue.ts";
export {
  completeStructure,
  type CompletedStructure,
  type ResidueRepair,
} from "./complete-structure.ts";
