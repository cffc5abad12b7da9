import { statSync } from "node:fs";
import { readLocatedSequences } from "../formats/sequences/read.ts";
import { readBytes } from "../node/files.ts";

/** One-letter codes or residue names, with the place in a file that they come from. */
export interface SequenceInput {
  readonly sequence: string | readonly string[];
  readonly file?: string;
  readonly line?: number;
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    // A long sequence is too long for a file name.
    return false;
  }
}

/** The sequences that an argument gives: letters, names joined by hyphens, or a sequence file. */
export function readSequenceInput(argument: string): SequenceInput[] {
  if (/[./\\]/.test(argument) || isFile(argument)) {
    const file = argument;
    const records = readLocatedSequences(readBytes(file), { file });
    return records.map(({ letters, line }) => ({ sequence: letters, file, line }));
  }
  return [{ sequence: argument.includes("-") ? argument.split("-") : argument }];
}
