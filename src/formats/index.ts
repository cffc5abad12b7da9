export { formatOfPath, STRUCTURE_FORMATS } from "./detect.ts";
export type * from "./options.ts";
export {
  readStructure,
  readStructureFile,
  writeStructure,
  type ReadFileOptions,
  type StructureFile,
} from "./structure.ts";
