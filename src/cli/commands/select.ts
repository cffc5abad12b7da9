import type { Command } from "commander";
import { StructureError } from "../../errors.ts";
import { outputFormat } from "../../node/structure-files.ts";
import { checkQueryArgument } from "../query-argument.ts";
import { readStructureInput } from "../structure-input.ts";
import { writeStructureOutput } from "../structure-output.ts";
import { printMessage, printResult } from "../terminal.ts";

interface Options {
  readonly output?: string;
  readonly count?: boolean;
  readonly wholeResidues?: boolean;
}

const EXAMPLES = `
Examples:
  topsmith select in.pdb "cname=A and water=false" -o chain-a.pdb
  topsmith select in.pdb "rnum=10:20 and aname=N,CA,C" --count
  topsmith select in.pdb "5 <> [rname=HEM]" --whole-residues -o pocket.pdb`;

async function run(file: string, query: string, options: Options): Promise<void> {
  checkQueryArgument(query);
  const output = options.output ?? (options.count ? undefined : "-");
  if (output !== undefined && output !== "-") outputFormat(output);

  const entity = await readStructureInput(file);
  const view = entity.select(query, options);
  if (output !== undefined) {
    if (view.atomCount === 0) {
      throw new StructureError({
        file: entity.data.file,
        message: "no atom matches the query, so nothing was written",
        remedy: "Names are compared in their own letter case, as in rname=ALA.",
      });
    }
    await writeStructureOutput(view, output, [file]);
  }
  if (options.count && output !== "-") printResult(String(view.atomCount));
  else printMessage(`Selected ${view.atomCount} of ${entity.atomCount} atoms`);
}

export function define(command: Command): void {
  command
    .description("Pick atoms with the query language, and write or count them.")
    .argument("<file>", "a structure, or - for standard input")
    .argument("<query>", "the atoms to pick")
    .option("-o, --output <file>", "where to write them (default: PDB on standard output)")
    .option("--count", "print how many there are")
    .option("--whole-residues", "pick every residue that has a matching atom")
    .addHelpText("after", EXAMPLES)
    .action(run);
}
