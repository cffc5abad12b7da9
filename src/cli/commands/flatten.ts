import type { Command } from "commander";
import { flattenTopologyFile, loadFlatTopology } from "../../node/topology-files.ts";
import { printBackups, printMessage, printResult } from "../terminal.ts";
import {
  addTopologyFlags,
  printWarnings,
  topologyOptions,
  type TopologyFlags,
} from "../topology-input.ts";

const EXAMPLES = `
Examples:
  topsmith flatten topol.top -o standalone.top
  topsmith flatten topol.top -DFLEXIBLE -I ~/forcefields -o flexible.top`;

async function run(
  path: string,
  flags: TopologyFlags & { readonly output: string },
): Promise<void> {
  const options = await topologyOptions(flags);
  const written =
    flags.output === "-" ? undefined : await flattenTopologyFile(path, flags.output, options);
  const { content, warnings, keptSwitches, droppedSwitches } =
    written ?? (await loadFlatTopology(path, options));
  printWarnings(warnings);
  if (keptSwitches.length > 0) printMessage(`Kept the branches of ${keptSwitches.join(", ")}`);
  if (droppedSwitches.length > 0)
    printMessage(`Took ${droppedSwitches.join(", ")} as not defined; -D sets a macro`);
  if (!written) return printResult(new TextDecoder().decode(content).trimEnd());
  printBackups(written.backups);
  printMessage(`Wrote ${flags.output}`);
}

export function define(command: Command): void {
  command
    .description(
      "Write a topology as one file, with no include and every bonded parameter on its line.",
    )
    .argument("<topology>", "a .top file")
    .option("-o, --output <file>", "where to write it, or - for standard output", "-");
  addTopologyFlags(command).addHelpText("after", EXAMPLES).action(run);
}
