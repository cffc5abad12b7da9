// What the commands that use a force field share.
import type { Forcefield } from "../forcefield/forcefield.ts";
import { findBundledName } from "../formats/gromacs/bundled.ts";
import { loadForcefield, locateForcefield } from "../node/forcefield-files.ts";
import type { Finding } from "../prepare/finding.ts";
import { findingLines } from "../report/text.ts";
import { printMessage } from "./terminal.ts";

const FINDINGS_PER_KIND = 6;

/** Loads a force field, and says so when a folder takes the place of the bundled one. */
export async function openForcefield(name: string): Promise<Forcefield> {
  const path = locateForcefield(name);
  if (path !== undefined && path !== name && findBundledName(name)) {
    printMessage(`note: using the folder ${path}, not the bundled ${name}`);
  }
  return loadForcefield(name);
}

export function printFindings(
  findings: readonly Finding[],
  most = FINDINGS_PER_KIND,
  compare = false,
): void {
  if (findings.length > 0) printMessage(findingLines(findings, most, compare).join("\n"));
}
