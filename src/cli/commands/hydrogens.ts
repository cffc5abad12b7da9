import type { Command } from "commander";
import { bundledForcefield } from "../../formats/gromacs/bundled.ts";
import { addHydrogens } from "../../prepare/single-steps.ts";
import { openForcefield, printFindings } from "../preparation.ts";
import { readStructureInput } from "../structure-input.ts";
import { writeStructureOutput } from "../structure-output.ts";

interface Options {
  readonly ff?: string;
  readonly rebuildHydrogens?: boolean;
  readonly output: string;
}

const EXAMPLES = `
Examples:
  topsmith hydrogens 1aki.pdb -o with-hydrogens.pdb
  topsmith hydrogens 1aki.pdb --ff gromos54a7 -o polar-only.pdb`;

async function run(input: string, { ff, rebuildHydrogens, output }: Options): Promise<void> {
  const forcefield = await (ff === undefined ? bundledForcefield() : openForcefield(ff));
  const { structure, findings } = addHydrogens(await readStructureInput(input), {
    forcefield,
    names: ff === undefined ? "wwpdb" : "forcefield",
    hydrogens: rebuildHydrogens ? "rebuild" : "keep",
  });
  await writeStructureOutput(structure, output, [input]);
  printFindings(findings);
}

export function define(command: Command): void {
  command
    .description("Adds hydrogens and terminal oxygens, and writes only the structure.")
    .argument("<file>", "a structure file, or - for standard input")
    .option(
      "--ff <name|dir>",
      "take this force field's hydrogens and atom names (default: all, under the wwPDB's names)",
    )
    .option("--rebuild-hydrogens", "ignore the input's hydrogens")
    .requiredOption("-o, --output <file>", "the file to write, or - for standard output")
    .addHelpText("after", EXAMPLES)
    .action(run);
}
