import type { Command } from "commander";
import { DEFAULT_FORCEFIELD } from "../../formats/gromacs/bundled.ts";
import { saveSystem } from "../../node/system-files.ts";
import { prepare } from "../../prepare/prepare.ts";
import { compositionLines } from "../../report/text.ts";
import { openForcefield, printFindings } from "../preparation.ts";
import { checkQueryArgument } from "../query-argument.ts";
import { readStructureInput } from "../structure-input.ts";
import { printBackups, printMessage, printResult } from "../terminal.ts";

interface Options {
  readonly ff: string;
  readonly water?: string;
  readonly output: string;
  readonly select?: string;
  readonly assembly?: string;
  readonly rebuildHydrogens?: boolean;
  readonly dropUnknown?: boolean;
}

const EXAMPLES = `
Examples:
  topsmith prepare 1aki.pdb -o lysozyme
  topsmith prepare pdb:1ubq --ff charmm27 --water tips3p -o ubiquitin
  topsmith prepare complex.cif --ff ./charmm36.ff --select "cname=A and water=false" -o chain-a`;

async function run(input: string, options: Options): Promise<void> {
  if (options.select !== undefined) checkQueryArgument(options.select);
  const forcefield = await openForcefield(options.ff);
  const entity = await readStructureInput(input, { assembly: options.assembly });
  const system = await prepare(
    options.select === undefined ? entity : entity.select(options.select),
    {
      forcefield,
      water: options.water,
      hydrogens: options.rebuildHydrogens ? "rebuild" : "keep",
      dropUnknown: options.dropUnknown,
    },
  );
  printBackups(await saveSystem(system, options.output));
  printFindings(system.findings);
  printResult(compositionLines(system).join("\n"));
  printMessage(`Wrote topol.top, conf.gro and report.json to ${options.output}`);
}

export function define(command: Command): void {
  command
    .description(
      "Turns a structure into a GROMACS system: topol.top, conf.gro, restraints and report.json.",
    )
    .argument("<input>", "a structure file, - for standard input, or an entry such as pdb:1aki")
    .option(
      "--ff <name|dir>",
      "a bundled force field, a .ff folder or a saved .json file",
      DEFAULT_FORCEFIELD,
    )
    .option("--water <model>", "a water model or none (default: the force field's recommended one)")
    .option("-o, --output <dir>", "the folder to write to", ".")
    .option("--select <query>", "prepare only the atoms that a query picks")
    .option("--assembly <id>", "prepare a biological assembly")
    .option("--rebuild-hydrogens", "ignore the input's hydrogens")
    .option("--drop-unknown", "leave out residues that the force field has no block for")
    .addHelpText("after", EXAMPLES)
    .action(run);
}
