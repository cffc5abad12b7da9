// The summary table, as JSON Lines and CSV. docs/batch.md describes the columns.
import { placePrefix } from "../../errors.ts";
import { singleLine } from "../../formats/text.ts";
import type { BatchRow } from "./outcome.ts";
import type { Workspace } from "./state.ts";

const VERSION = 1;
const COLUMNS = [
  "input",
  "status",
  "folder",
  "atoms",
  "droppedAtoms",
  "charge",
  "warnings",
  "models",
  "seconds",
  "cause",
] as const;

const MONTH = "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)";
/** What a spreadsheet takes for a formula, number, date or truth value. 1e10 and 1dec are PDB ids. */
const NOT_TEXT = new RegExp(
  [
    "^[=+\\-@'＝＋－＠]",
    "^[\\d.,:/ %-]+(e[+-]?\\d+|[ap]m)?$",
    `^\\d+[ -]?${MONTH}[ \\d-]*$`,
    `^${MONTH}[ -]?\\d+$`,
    "^(true|false)$",
  ].join("|"),
  "i",
);

function cell(value: string | number | undefined): string {
  if (typeof value !== "string") return String(value ?? "");
  const text = singleLine(value);
  // Where cells are parted at semicolons, a quoted one can start a new cell too.
  const guarded = (NOT_TEXT.test(text) ? `'${text}` : text).replace(/;(?=[ "]*[=+\-@])/g, ";'");
  return /[",;]/.test(guarded) ? `"${guarded.replaceAll('"', '""')}"` : guarded;
}

/** A failure's first problem, with its place but for the file. */
export function firstProblem({ input, problems }: BatchRow): string | undefined {
  const first = problems?.at(0);
  if (!first) return undefined;
  return placePrefix(first.file === input ? { ...first, file: undefined } : first) + first.message;
}

export function summaryCsv(rows: readonly BatchRow[]): string {
  const lines = rows.map((row) => [...COLUMNS.map((column) => row[column]), firstProblem(row)]);
  return [[...COLUMNS, "message"], ...lines]
    .map((line) => `${line.map(cell).join(",")}\n`)
    .join("");
}

/** Writes `STEM.jsonl` and `STEM.csv`. */
export function writeSummary(workspace: Workspace, stem: string, rows: readonly BatchRow[]): void {
  const lines = rows.map((row) => `${JSON.stringify({ version: VERSION, ...row })}\n`);
  workspace.publish(`${stem}.jsonl`, lines.join(""));
  workspace.publish(`${stem}.csv`, summaryCsv(rows));
}
