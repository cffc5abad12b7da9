export { fetchStructure, fetchStructureFile, type DownloadOptions } from "./fetch-structure.ts";
export type { Backup } from "./files.ts";
export { fileIncludeResolver, loadForcefield, saveForcefield } from "./forcefield-files.ts";
export {
  loadStructure,
  loadStructureFile,
  saveStructure,
  type SaveOptions,
} from "./structure-files.ts";
export { saveSystem } from "./system-files.ts";
export { loadRestraints } from "./restraint-files.ts";
