import type { Backup } from "../node/files.ts";

/** Names and titles from an input must not drive the terminal. */
function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, "\ufffd");
}

/** Prints a result on standard output. */
export function printResult(text: string): void {
  process.stdout.write(`${printable(text)}\n`);
}

/** Prints a message on standard error. */
export function printMessage(text: string): void {
  process.stderr.write(`${printable(text)}\n`);
}

export function printBackups(backups: readonly Backup[]): void {
  for (const { path, backup } of backups) printMessage(`Kept the earlier ${path} as ${backup}`);
}
