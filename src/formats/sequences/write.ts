import { FormatError, UsageError } from "../../errors.ts";
import { singleLine } from "../text.ts";
import {
  checkAligned,
  checkLetters,
  namedSequenceFormat,
  PIR_CODE,
  wrap,
  type Sequence,
  type SequenceFormat,
} from "./sequence.ts";

/** How to write sequences. */
export interface WriteSequenceOptions {
  readonly format: SequenceFormat;
}

const WIDTH = 60;

/** Clustal W's groups of strongly (`:`) and weakly (`.`) similar amino acids. */
const STRONG_GROUPS = "STA NEQK NHQK NDEQ QHRK MILV MILF HY FYW".split(" ");
const WEAK_GROUPS = "CSA ATV SAG STNK STPA SGND SNDEQK NDEQHK NEQHRK FVLIM HFY".split(" ");

function checkName(name: string, pattern: RegExp, rule: string): void {
  if (pattern.test(name) && singleLine(name) === name) return;
  throw new FormatError({ message: `cannot write the name ${JSON.stringify(name)}`, remedy: rule });
}

function fastaLines({ name, description = "", letters }: Sequence): string[] {
  const note = singleLine(description);
  const rule = "A FASTA name is one word; the rest belongs in the description.";
  checkName(name, note ? /^\S+$/ : /^\S*$/, rule);
  // A reader takes the last * for the end of the sequence.
  const body = letters.endsWith("*") ? `${letters}*` : letters;
  return [`>${name}${note && ` ${note}`}`, ...wrap(body, WIDTH)];
}

function pirLines({ name, description = "", letters, pirCode = "P1" }: Sequence): string[] {
  checkName(name, /^/, "A PIR name is one line, with no blanks at its ends.");
  if (!PIR_CODE.test(pirCode)) throw new FormatError(`"${pirCode}" is not a PIR code, such as P1`);
  if (letters.includes("*")) throw new FormatError(`"${name}" has a *, which ends a PIR record`);
  return [`>${pirCode};${name}`, singleLine(description), ...wrap(`${letters}*`, WIDTH)];
}

function conservation(rows: readonly Sequence[]): string {
  const isNucleic = rows.every(({ letters }) => /^[ACGTUN.-]*$/i.test(letters));
  return Array.from(rows[0].letters, (_, column) => {
    const seen = [...new Set(rows.map(({ letters }) => letters[column].toUpperCase()))];
    const isWithin = (group: string): boolean => seen.every((letter) => group.includes(letter));
    if (seen.length === 1) return /[A-Z]/.test(seen[0]) ? "*" : " ";
    if (isNucleic) return " ";
    if (STRONG_GROUPS.some(isWithin)) return ":";
    return WEAK_GROUPS.some(isWithin) ? "." : " ";
  }).join("");
}

function clustalLines(rows: readonly Sequence[]): string[] {
  checkAligned(rows);
  for (const { name } of rows) checkName(name, /^(?![*:.]+$)\S+$/, "A Clustal name is one word.");
  const margin = rows.reduce((most, { name }) => Math.max(most, name.length), 10) + 6;
  const blocks = wrap(conservation(rows), WIDTH).flatMap((marks, index) => [
    "",
    ...rows.map(
      ({ name, letters }) =>
        name.padEnd(margin) + letters.slice(index * WIDTH, (index + 1) * WIDTH),
    ),
    " ".repeat(margin) + marks,
  ]);
  return ["CLUSTAL W multiple sequence alignment", "", ...blocks];
}

/**
 * The text of a file with a sequence, a list or an alignment. Throws a FormatError for a name or
 * letter that the format cannot hold. Clustal takes rows of one length, and no descriptions.
 */
export function writeSequences(
  sequences: Sequence | readonly Sequence[],
  options: WriteSequenceOptions,
): string {
  const format = namedSequenceFormat(options.format);
  const rows = [sequences].flat();
  if (rows.length === 0) throw new UsageError("there is no sequence to write");
  for (const { name, letters } of rows) {
    if (!letters) throw new FormatError(`"${name}" has no letters`);
    checkLetters(letters, name, {});
  }
  const lines =
    format === "clustal"
      ? clustalLines(rows)
      : rows.flatMap(format === "pir" ? pirLines : fastaLines);
  return `${lines.join("\n")}\n`;
}
