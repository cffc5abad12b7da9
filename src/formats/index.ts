export { buildAssembly } from "./assembly.ts";
export type { CifBlock, CifCategory, CifColumn, CifMapStep, CifRow } from "./cif/block.ts";
export { formatOfPath, STRUCTURE_FORMATS } from "./detect.ts";
export type {
  Assembly,
  AssemblyOperator,
  AssemblyPart,
  ChainNames,
  Citation,
  DatabaseReference,
  MissingResidue,
  MoleculeInfo,
  Replacement,
  SequenceAlignment,
  SequenceDifference,
  StructureInfo,
} from "./info.ts";
export type { ReadOptions, StructureFormat, WriteOptions } from "./options.ts";
export { fitToPdb, type FitToPdbOptions } from "./pdb/fit.ts";
export {
  readStructure,
  readStructureFile,
  writeStructure,
  type ReadFileOptions,
  type StructureFile,
} from "./structure.ts";
