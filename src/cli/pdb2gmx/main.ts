// The start of `topsmith pdb2gmx`, in a bundle of its own that has no other command to load.
import { runToExit } from "../exit.ts";
import { runPdb2gmx } from "./run.ts";

void runToExit(() => runPdb2gmx(process.argv.slice(3)));
