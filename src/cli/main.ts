import { Command, CommanderError } from "commander";
import manifest from "../../package.json" with { type: "json" };
import { TopsmithError, UsageError } from "../errors.ts";
import { printBytes, printMessage } from "./terminal.ts";

/** Each has a file in commands/, which is loaded only when it is named. */
const COMMANDS: Readonly<Record<string, string>> = {
  prepare: "turn a structure into a GROMACS system",
  pdb2gmx: "stand in for gmx pdb2gmx, with its flags and questions",
  rename: "give residues and atoms a force field's names, or the wwPDB's",
  hydrogens: "add hydrogens and write only the structure",
  build: "build a peptide from its sequence and torsions",
  convert: "convert a structure to another format",
  select: "pick atoms with the query language",
  check: "find faults of stereochemistry",
  analyze: "measure contacts, shape, disulfides and secondary structure",
  flatten: "write a topology as one file with no include",
  energy: "give a system's energy term by term",
  batch: "prepare many structures, on one machine or a cluster",
  forcefield: "list, show and export force fields",
};

interface CommandModule {
  /** Gives the command its arguments, options and action. */
  define(command: Command): void;
}

async function run(args: readonly string[]): Promise<void> {
  const program = new Command("topsmith")
    .description("From a structure as the PDB distributes it to a system that GROMACS simulates.")
    .version(manifest.version)
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({ writeOut: (text) => printBytes(Buffer.from(text)) });
  const wanted = args[0] === "help" ? args[1] : args[0];
  for (const [name, summary] of Object.entries(COMMANDS)) {
    const command = program.command(name).summary(summary);
    if (name === wanted) ((await import(`./commands/${name}.ts`)) as CommandModule).define(command);
  }
  await program.parseAsync(args, { from: "user" });
}

function exitStatusOf(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  if (error instanceof TopsmithError) {
    const count = error.problems.length;
    printMessage(
      count > 1 ? `error: ${count} problems\n${error.message}` : `error: ${error.message}`,
    );
    return error instanceof UsageError ? 2 : 1;
  }
  if (process.env.TOPSMITH_DEBUG) throw error;
  printMessage(`internal error: ${error instanceof Error ? error.message : String(error)}`);
  printMessage("  This is a fault in topsmith. Set TOPSMITH_DEBUG=1 to see where, and report it.");
  return 1;
}

/** From the launcher: where the compiled code is to be kept after a run that went well. */
declare const codeCache: { readonly path: string; bytes(): Uint8Array } | undefined;

async function main(): Promise<void> {
  try {
    await run(process.argv.slice(2));
  } catch (error) {
    process.exitCode = exitStatusOf(error);
    return;
  }
  if (codeCache)
    (await import("../node/cache.ts")).writeCacheFile(codeCache.path, codeCache.bytes());
}

void main();
