// Writes a table from its columns, with no string for a line or a number.
import { UsageError } from "../errors.ts";
import {
  COLUMN_SIZE,
  POSITIONS,
  RECENT_BYTES,
  SERIALS,
  SPACED_SERIALS,
  TEXTS,
} from "../kernels/rows.ts";
import { withWorkspace, type Workspace } from "../kernels/workspace.ts";
import type { TextWriter } from "./text-writer.ts";

/** Indices from 0, printed from 1 at the right of `width`, or wider. */
interface SerialColumn {
  readonly serials: Int32Array;
  readonly width: 5 | 6;
  /** Present for those that have a blank after each: how many stand side by side. */
  readonly perRow?: number;
}

interface TextColumn {
  readonly texts: readonly string[];
  /** For each row, the number of its text; by default the first. */
  readonly choices?: Int32Array;
  /** The number of the first text; 0 by default. */
  readonly first?: number;
}

/** x, y and z in ångström, printed in nm as GRO has them. They must fit. */
interface PositionColumn {
  readonly positions: Float64Array;
}

export type Column = SerialColumn | TextColumn | PositionColumn;

/** Few enough to stay in the processor's cache. */
const BYTES_AT_ONCE = 2 ** 16;
const MOST_DIGITS = 10;
const POSITION_BYTES = 24;

const encoder = new TextEncoder();

interface Described {
  readonly kind: number;
  readonly values: Int32Array | Float64Array;
  readonly perRow: number;
  readonly details: readonly number[];
  readonly mostBytes: number;
}

function describeTexts(space: Workspace, column: TextColumn, rowCount: number): Described {
  const { texts, choices = new Int32Array(rowCount), first = 0 } = column;
  const joined = texts.join("");
  const { address, size } = space.putText(joined);
  const starts = new Int32Array(texts.length + 1);
  let mostBytes = 0;
  for (let at = 0; at < texts.length; at++) {
    const length = size === joined.length ? texts[at].length : encoder.encode(texts[at]).length;
    starts[at + 1] = starts[at] + length;
    if (length > mostBytes) mostBytes = length;
  }
  const details = [space.put(starts), address, first, texts.length];
  return { kind: TEXTS, values: choices, perRow: 1, details, mostBytes };
}

function describe(space: Workspace, column: Column, rowCount: number): Described {
  if ("texts" in column) return describeTexts(space, column, rowCount);
  if ("positions" in column) {
    const values = column.positions;
    return { kind: POSITIONS, values, perRow: 3, details: [], mostBytes: POSITION_BYTES };
  }
  const { serials: values, width, perRow } = column;
  if (perRow === undefined)
    return { kind: SERIALS, values, perRow: 1, details: [width], mostBytes: MOST_DIGITS };
  const recent = space.reserve(RECENT_BYTES);
  space.bytes.fill(0xff, recent, recent + RECENT_BYTES);
  const mostBytes = perRow * (MOST_DIGITS + 1);
  return { kind: SPACED_SERIALS, values, perRow, details: [width, perRow, recent], mostBytes };
}

export function writeRows(out: TextWriter, rowCount: number, columns: readonly Column[]): void {
  withWorkspace((space) => {
    const described = columns.map((column) => describe(space, column, rowCount));
    const rowBytes = described.reduce((sum, { mostBytes }) => sum + mostBytes, 1);
    const step = Math.ceil(BYTES_AT_ONCE / rowBytes);
    const text = space.reserve(step * rowBytes);
    const table = space.reserve(4 * COLUMN_SIZE * columns.length);
    const { top } = space;
    for (let from = 0; from < rowCount; from += step, space.top = top) {
      const count = Math.min(step, rowCount - from);
      described.forEach(({ kind, values, perRow, details }, at) => {
        const piece = space.put(values.subarray(from * perRow, (from + count) * perRow));
        space.ints.set([kind, piece, ...details], table / 4 + COLUMN_SIZE * at);
      });
      const end = space.kernels.printRows(table, columns.length, count, text);
      if (end === 0) throw new UsageError("a term has an index that is out of range");
      out.bytes(space.bytes.subarray(text, end));
    }
  });
}
