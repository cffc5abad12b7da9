import { FormatError, UsageError, type Place } from "../../errors.ts";
import { extensionOf } from "../detect.ts";

/** A named sequence, or one row of an alignment. */
export interface Sequence {
  readonly name: string;
  /** What follows the name in FASTA, or PIR's second line. */
  readonly description?: string;
  /** One-letter codes in the file's letter case, with `-` or `.` for gaps. */
  readonly letters: string;
  /** PIR's code for the kind of sequence, such as `P1` (protein) or `DL` (linear DNA). */
  readonly pirCode?: string;
}

/** A format of sequences and alignments. */
export type SequenceFormat = "fasta" | "clustal" | "pir";

export interface LocatedSequence extends Sequence {
  /** Where it starts, from 1. */
  readonly line: number;
}

const EXTENSIONS: Readonly<Record<SequenceFormat, RegExp>> = {
  fasta: /^(fasta|fa|fas|faa|fna|fsa|afa|mfa)$/,
  clustal: /^(clustal|aln|clw)$/,
  pir: /^(pir|ali)$/,
};
const FORMATS = Object.keys(EXTENSIONS) as SequenceFormat[];

export const PIR_CODE = /^(P1|F1|D[1LC]|R[LC]|N[13]|XX)$/i;

export function sequenceFormatOfPath(path: string): SequenceFormat | undefined {
  return FORMATS.find((format) => EXTENSIONS[format].test(extensionOf(path)));
}

/** The format that a user names, by its name or one of its extensions. */
export function namedSequenceFormat(name: string): SequenceFormat {
  const format = sequenceFormatOfPath(`.${name}`);
  if (format) return format;
  const remedy = `Choose from ${FORMATS.join(", ")}.`;
  throw new UsageError({ message: `"${name}" is not a sequence format`, remedy });
}

/** Beside codes and gaps: `*` is a stop, `?` unknown, and `/` or `:` a break between chains. */
export function checkLetters(letters: string, name: string, place: Place): void {
  const stranger = /[^A-Za-z\-.*?/:~]/u.exec(letters)?.[0];
  if (stranger === undefined) return;
  const message = `${JSON.stringify(stranger)} is not a residue code or gap${name && `, in sequence "${name}"`}`;
  throw new FormatError({ ...place, message });
}

export function checkAligned(rows: readonly (Sequence & Place)[], file?: string): void {
  const [first] = rows;
  const odd = rows.find(({ letters }) => letters.length !== first.letters.length);
  if (!odd) return;
  throw new FormatError({
    file,
    line: odd.line,
    message: `"${odd.name}" has ${odd.letters.length} columns, but "${first.name}" has ${first.letters.length}`,
    remedy: "The rows of an alignment have one length: these are not aligned, or are cut short.",
  });
}

export function wrap(letters: string, width: number): string[] {
  return Array.from({ length: Math.ceil(letters.length / width) }, (_, index) =>
    letters.slice(index * width, (index + 1) * width),
  );
}
