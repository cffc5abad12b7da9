// The stages that follow the topology, each only if it is asked for.
import type { PreparedSystem } from "../engine.ts";
import type { Finding } from "../finding.ts";
import type { PrepareOptions } from "../options.ts";
import { addBox } from "./box.ts";
import { repartitionMasses } from "./masses.ts";
import { protocolOf } from "./protocol.ts";
import { solvate } from "./solvate.ts";

/** nm. */
const DEFAULT_PADDING = 1;

export function makeRunnable(prepared: PreparedSystem, options: PrepareOptions): PreparedSystem {
  const { box, padding, hmr } = options;
  const isWet = options.solvate === true || options.salt !== undefined;
  const system = hmr ? repartitionMasses(prepared) : prepared;
  if (!isWet && box === undefined && padding === undefined) return system;
  const boxed = addBox(system, box ?? "dodecahedron", padding ?? DEFAULT_PADDING);
  const result = isWet ? solvate(boxed, options) : boxed;
  if (protocolOf(system.forcefield).family !== "unknown") return result;
  const message = `${system.forcefield.name} defines no macro such as _FF_AMBER that tells its family, so the cut-offs in the .mdp files are a guess; check them against its paper`;
  const guess: Finding = { kind: "box", level: "warning", message };
  return { ...result, findings: [...result.findings, guess] };
}
