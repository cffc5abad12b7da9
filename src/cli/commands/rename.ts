import type { Command } from "commander";
import { rename } from "../../prepare/single-steps.ts";
import { openForcefield, printFindings } from "../preparation.ts";
import { readStructureInput } from "../structure-input.ts";
import { writeStructureOutput } from "../structure-output.ts";

interface Options {
  readonly ff: string;
  readonly reverse?: boolean;
  readonly output: string;
}

const EXAMPLES = `
Examples:
  topsmith rename 1aki.pdb --ff charmm27 -o charmm.pdb
  topsmith rename conf.gro --ff amber99sb-ildn --reverse -o wwpdb.pdb`;

async function run(input: string, { ff, reverse, output }: Options): Promise<void> {
  const forcefield = await openForcefield(ff);
  const { structure, findings } = rename(await readStructureInput(input), { forcefield, reverse });
  await writeStructureOutput(structure, output, [input]);
  printFindings(reverse ? findings.filter(({ kind }) => kind === "unchanged") : findings);
}

export function define(command: Command): void {
  command
    .description("Gives residues and atoms a force field's names, or the wwPDB's again.")
    .argument("<file>", "a structure file, or - for standard input")
    .requiredOption("--ff <name|dir>", "the force field whose names are meant")
    .option("--reverse", "from the force field's names to the wwPDB's")
    .requiredOption("-o, --output <file>", "the file to write, or - for standard output")
    .addHelpText("after", EXAMPLES)
    .action(run);
}
