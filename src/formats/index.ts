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
export {
  applyFrame,
  readTrajectory,
  type Frame,
  type Trajectory,
  type TrajectoryOptions,
} from "./dcd/trajectory.ts";
export {
  createMap,
  type DensityMap,
  type DensityMapInit,
  type GridTriple,
  type MapStatistics,
  type ValueAtOptions,
} from "./maps/density-map.ts";
export type { MapMode } from "./maps/layout.ts";
export { readMap, type MapReadOptions } from "./maps/read.ts";
export { writeMap, type MapWriteOptions } from "./maps/write.ts";
export {
  readProfile,
  type ByAminoAcid,
  type ProfileColumn,
  type ProfileReadOptions,
  type SequenceProfile,
} from "./sequences/profile.ts";
export {
  readAlignment,
  readSequence,
  readSequences,
  type SequenceReadOptions,
} from "./sequences/read.ts";
export type { Sequence, SequenceFormat } from "./sequences/sequence.ts";
export { writeSequences, type SequenceWriteOptions } from "./sequences/write.ts";
