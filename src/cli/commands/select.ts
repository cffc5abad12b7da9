import type { Command } from "commander";
import { StructureError, UsageError } from "../../errors.ts";
import { writeFiles, type PendingFile } from "../../node/files.ts";
import { encodeStructureFile, outputFormat } from "../../node/structure-files.ts";
import { htmlSelection } from "../../report/html/index.ts";
import { checkQueryArgument } from "../query-argument.ts";
import { readStructureInput } from "../structure-input.ts";
import { writeStructureOutput } from "../structure-output.ts";
import { printBackups, printMessage, printResult } from "../terminal.ts";

interface Options {
  readonly output?: string;
  readonly html?: string;
  readonly count?: boolean;
  readonly wholeResidues?: boolean;
}

const EXAMPLES = `
Examples:
  topsmith select in.pdb "cname=A and water=false" -o chain-a.pdb
  topsmith select in.pdb "rnum=10:20 and aname=N,CA,C" --count
  topsmith select in.pdb "5 <> [rname=HEM]" --whole-residues -o pocket.pdb
  topsmith select in.pdb "5 <> [rname=HEM]" --html pocket.html`;

async function run(file: string, query: string, options: Options): Promise<void> {
  checkQueryArgument(query);
  const { html } = options;
  const output = options.output ?? (options.count || html !== undefined ? undefined : "-");
  if (output !== undefined && output !== "-") outputFormat(output);
  if (html !== undefined && !/\.html?$/i.test(html)) {
    throw new UsageError({
      message: `--html needs a file name that ends in .html, not "${html}"`,
      remedy: "Name the page, as in --html selection.html.",
    });
  }

  const entity = await readStructureInput(file);
  const view = entity.select(query, options);
  if (view.atomCount === 0 && (output ?? html) !== undefined) {
    throw new StructureError({
      file: entity.data.file,
      message: "no atom matches the query, so nothing was written",
      remedy: "Names are compared in their own letter case, as in rname=ALA.",
    });
  }
  const files: PendingFile[] = [];
  if (output !== undefined && output !== "-")
    files.push({ path: output, content: await encodeStructureFile(view, output) });
  if (html !== undefined) files.push({ path: html, content: await htmlSelection(view, { query }) });
  printBackups(writeFiles(files, [file]));
  if (output === "-") await writeStructureOutput(view, output, [file]);
  if (options.count && output !== "-") printResult(String(view.atomCount));
  else printMessage(`Selected ${view.atomCount} of ${entity.atomCount} atoms`);
}

export function define(command: Command): void {
  command
    .description("Pick atoms with the query language, and write or count them.")
    .argument("<file>", "a structure, or - for standard input")
    .argument("<query>", "the atoms to pick")
    .option("-o, --output <file>", "where to write them (default: PDB on standard output)")
    .option("--html <file>", "write a page that shows them in 3D, and works offline")
    .option("--count", "print how many there are")
    .option("--whole-residues", "pick every residue that has a matching atom")
    .addHelpText("after", EXAMPLES)
    .action(run);
}
