export type { OutputFile } from "../formats/gromacs/write-topology.ts";
export type { PreparedSystem } from "./engine.ts";
export type { Finding, FindingKind } from "./finding.ts";
export { prepare, type PrepareOptions } from "./prepare.ts";
export {
  addHydrogens,
  rename,
  type HydrogenOptions,
  type RenameOptions,
  type StepResult,
} from "./single-steps.ts";
export { systemFiles } from "./system-files.ts";
