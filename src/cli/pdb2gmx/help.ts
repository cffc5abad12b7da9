import { flagHelp } from "./flags.ts";

export function helpText(): string {
  return `Usage: topsmith pdb2gmx [flags]

Stands in for gmx pdb2gmx: the same flags, file names and answers on standard input.

Flags:
${flagHelp()}

Example:
  topsmith pdb2gmx -f 1aki.pdb -ff amber99sb-ildn -water tip3p -ignh`;
}
