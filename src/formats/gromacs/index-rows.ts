// Most of a topology is rows of atom numbers. Each number's text is made once and moved as one
// 64-bit word: ASCII bytes are never a NaN, so a double carries them unchanged.
import type { TextWriter } from "../text-writer.ts";

const WORD = 8;
const WIDTH = 5;
/** A number and its blank must fit a word. */
const LAST_NUMBER = 9_999_999;

const ROWS_AT_ONCE = 1024;
const IS_LITTLE_ENDIAN = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;

let cells = new Float64Array(0);
let cellSizes = new Uint8Array(0);

const encoder = new TextEncoder();

/** Makes the text of the numbers from 1 to `count`, by index from 0. */
function makeCells(count: number): void {
  if (count <= cells.length) return;
  const bytes = new Uint8Array(WORD * count).fill(32);
  bytes.set(new Uint8Array(cells.buffer));
  const known = cellSizes;
  cellSizes = new Uint8Array(count);
  cellSizes.set(known);
  for (let index = known.length; index < count; index++) {
    const size = index < 99_999 ? WIDTH : index < 999_999 ? WIDTH + 1 : WIDTH + 2;
    cellSizes[index] = size + 1;
    for (let rest = index + 1, at = WORD * index + size; rest > 0; rest = (rest / 10) | 0)
      bytes[--at] = 48 + (rest % 10);
  }
  cells = new Float64Array(bytes.buffer);
}

/** Rows of atom indices from 0, each with one of some endings. */
export interface IndexRows {
  readonly atoms: Int32Array;
  readonly width: number;
  /** For each row, one less than its place in `endings`. */
  readonly choices: Int32Array;
  /** With their line ends. */
  readonly endings: readonly string[];
}

function fillRows(
  view: DataView,
  start: number,
  { atoms, width, choices }: IndexRows,
  words: Float64Array,
  ends: Int32Array,
  from: number,
  to: number,
): number {
  const numbers = cells;
  const sizes = cellSizes;
  let at = start;
  for (let row = from, next = from * width; row < to; row++) {
    for (const last = next + width; next < last; next++) {
      const atom = atoms[next];
      view.setFloat64(at, numbers[atom], IS_LITTLE_ENDIAN);
      at += sizes[atom];
    }
    const choice = 2 * choices[row] + 2;
    const end = at + ends[choice + 1];
    for (let word = ends[choice]; at < end; at += WORD)
      view.setFloat64(at, words[word++], IS_LITTLE_ENDIAN);
    at = end;
  }
  return at;
}

/** Writes the numbers from 1, in columns of five with a blank after each. No index reaches `atomCount`. */
export function writeIndexRows(out: TextWriter, rows: IndexRows, atomCount: number): void {
  const { atoms, width, choices, endings } = rows;
  if (atomCount > LAST_NUMBER || endings.some((text) => /[^\n -~]/.test(text))) {
    choices.forEach((choice, row) => {
      for (const atom of atoms.subarray(row * width, (row + 1) * width))
        out.integer(atom + 1, WIDTH).text(" ");
      out.text(endings[choice + 1]);
    });
    return;
  }
  makeCells(atomCount);
  // For each ending, its first word and its length in bytes.
  const ends = new Int32Array(2 * endings.length);
  let [text, longest] = ["", 0];
  endings.forEach((ending, at) => {
    ends.set([text.length / WORD, ending.length], 2 * at);
    text += ending.padEnd(WORD * Math.ceil(ending.length / WORD));
    longest = Math.max(longest, ending.length);
  });
  const words = new Float64Array(encoder.encode(text).slice().buffer);
  const rowSize = width * (cellSizes.at(atomCount - 1) ?? 0) + longest;
  for (let from = 0; from < choices.length; from += ROWS_AT_ONCE) {
    const to = Math.min(choices.length, from + ROWS_AT_ONCE);
    out.raw((to - from) * rowSize + WORD, (bytes, start) =>
      fillRows(new DataView(bytes.buffer), start, rows, words, ends, from, to),
    );
  }
}
