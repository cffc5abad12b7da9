export type { PreparedSystem } from "./engine.ts";
export type { Finding, FindingKind } from "./finding.ts";
export type { Ligand } from "./ligands/ligand.ts";
export type {
  BoxShape,
  GapTreatment,
  PrepareOptions,
  TerminusChoice,
  TerminusKind,
} from "./options.ts";
export { prepare } from "./prepare.ts";
export {
  addHydrogens,
  rename,
  type HydrogenOptions,
  type RenameOptions,
  type StepResult,
} from "./single-steps.ts";
export { systemTopology, type SystemParts } from "./resolve-system.ts";
