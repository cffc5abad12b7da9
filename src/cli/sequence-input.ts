import { statSync } from "node:fs";
import { FormatError } from "../errors.ts";
import { decodeText } from "../formats/text.ts";
import { readBytes } from "../node/files.ts";

/** One-letter codes or residue names, with the place in a FASTA file that they come from. */
export interface SequenceInput {
  readonly sequence: string | readonly string[];
  readonly file?: string;
  readonly line?: number;
}

function readFasta(file: string): SequenceInput[] {
  const records: { line: number; lines: string[] }[] = [];
  for (const [index, text] of decodeText(readBytes(file), file).split("\n").entries()) {
    const line = text.trim();
    if (line === "" || line.startsWith(";")) continue;
    // A file of bare letters is one sequence.
    if (line.startsWith(">") || records.length === 0) records.push({ line: index + 1, lines: [] });
    if (!line.startsWith(">")) records[records.length - 1].lines.push(line);
  }
  if (records.length === 0) throw new FormatError({ file, message: "it holds no sequence" });
  return records.map(({ line, lines }) => ({
    file,
    line,
    sequence: lines.join("").replace(/\*$/, ""),
  }));
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    // A long sequence is too long for a file name.
    return false;
  }
}

/** The sequences that an argument gives: letters, names joined by hyphens, or a FASTA file. */
export function readSequenceInput(argument: string): SequenceInput[] {
  if (/[./\\]/.test(argument) || isFile(argument)) return readFasta(argument);
  return [{ sequence: argument.includes("-") ? argument.split("-") : argument }];
}
