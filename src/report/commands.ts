import type { PreparedSystem } from "../prepare/engine.ts";
import { isCharged, protocolOf } from "../prepare/solvent/protocol.ts";

/** The commands that minimise and equilibrate a solvated system, in its folder. Else none. */
export function nextCommands({ ions, forcefield, charge }: PreparedSystem): string[] {
  if (!ions) return [];
  // grompp warns of every GROMOS force field, and of a net charge with PME.
  const warnings = Number(protocolOf(forcefield).family === "GROMOS") + Number(isCharged(charge));
  const allowance = warnings > 0 ? ` -maxwarn ${warnings}` : "";
  return [
    ["em", "-c conf.gro"],
    ["nvt", "-c em.gro -r em.gro"],
    ["npt", "-c nvt.gro -r em.gro -t nvt.cpt"],
  ].flatMap(([step, inputs]) => [
    `gmx grompp -f ${step}.mdp ${inputs} -p topol.top -n index.ndx -o ${step}.tpr${allowance}`,
    `gmx mdrun -deffnm ${step}`,
  ]);
}

/** How to go on, for the terminal. */
export function nextLines(system: PreparedSystem, folder: string): string[] {
  const commands = nextCommands(system);
  if (commands.length === 0) {
    const tools = `${system.box ? "" : "editconf, "}solvate and genion`;
    return [
      `Next: add --solvate --salt 0.15 for a system that is ready to run, or use gmx ${tools}`,
    ];
  }
  const path = folder.startsWith("-") ? `./${folder}` : folder;
  const quoted = /^[\w./-]+$/.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`;
  const lines = folder === "." ? commands : [`cd ${quoted}`, ...commands];
  return ["Next:", ...lines.map((line) => `  ${line}`)];
}
