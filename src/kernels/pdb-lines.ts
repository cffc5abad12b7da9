// Reads the ATOM and HETATM records that are as the archive writes them, with no segment or charge.
// Offsets count from 0, so each is one less than the column in the format's guide.
import {
  byteAt,
  fourBytesAt,
  setInt,
  setReal,
  toReal,
  type Address,
  type Flag,
  type Int,
} from "./intrinsics.ts";

/**
 * For each line, four integers: its kind, its length with the line end, and the characters of its
 * atom name and of its element, packed into a number each.
 */
export const INTS_PER_LINE: Int = 4;
/** And five reals: x, y, z, the occupancy and the B-factor. */
export const REALS_PER_LINE: Int = 5;

/** Bits of a line's kind, which is 0 for a line that was not read. */
export const IS_ATOM: Int = 1;
export const IS_HETERO: Int = 2;
/** The line before was read too, and has the same location, residue and chain. */
export const GOES_ON: Int = 4;

const NEWLINE: Int = 10;
const SPACE: Int = 32;
const MINUS: Int = 45;
const POINT: Int = 46;
const ZERO: Int = 48;
const TILDE: Int = 126;
const NOT_A_NUMBER: Int = 0x7fffffff;
/** Four characters each, the first one lowest. */
const ATOM: Int = 0x4d4f5441;
const HETA: Int = 0x41544548;
const TATM: Int = 0x4d544154;
const OM_AND_BLANKS: Int = 0x20204d4f;
const BLANKS: Int = 0x20202020;
const SHORTEST: Int = 78;
const LONGEST: Int = 80;

/** Whether each character is a blank or lies from `low` to `high`. */
function allWithin(line: Address, from: Int, to: Int, low: Int, high: Int): Flag {
  for (let at = from; at < to; at++) {
    const code = byteAt(line, at);
    if (code !== SPACE && (code < low || code > high)) return false;
  }
  return true;
}

/** A number at the right of its field, in units of its last digit. Its point is at `point`, if any. */
function digitsAt(line: Address, from: Int, to: Int, point: Int): Int {
  let at = from;
  while (at < to && byteAt(line, at) === SPACE) at++;
  const isNegative = byteAt(line, at) === MINUS;
  if (isNegative) at++;
  if (at >= point) return NOT_A_NUMBER;
  let value = 0;
  for (; at < to; at++) {
    const code = byteAt(line, at);
    if (at === point ? code !== POINT : code < ZERO || code > ZERO + 9) return NOT_A_NUMBER;
    if (at !== point) value = 10 * value + code - ZERO;
  }
  return isNegative ? 0 - value : value;
}

function areBlank(line: Address, from: Int): Flag {
  return fourBytesAt(line + from) === BLANKS;
}

/** Whether the columns from the location up to x are those of another line. */
function haveSameResidue(line: Address, other: Address): Flag {
  return (
    fourBytesAt(line + 16) === fourBytesAt(other + 16) &&
    fourBytesAt(line + 20) === fourBytesAt(other + 20) &&
    fourBytesAt(line + 24) === fourBytesAt(other + 24) &&
    fourBytesAt(line + 26) === fourBytesAt(other + 26)
  );
}

function hasUsualResidue(line: Address): Flag {
  return (
    allWithin(line, 16, 22, SPACE, TILDE) &&
    digitsAt(line, 22, 26, 26) !== NOT_A_NUMBER &&
    (allWithin(line, 26, 27, 65, 90) || allWithin(line, 26, 27, 97, 122)) &&
    allWithin(line, 27, 30, SPACE, SPACE)
  );
}

/** Returns the line's kind. It looks at each character, so an earlier line end gives 0. */
function readLine(line: Address, length: Int, before: Address, reals: Address): Int {
  const isHetero = fourBytesAt(line) === HETA && fourBytesAt(line + 2) === TATM;
  const isAtom = fourBytesAt(line) === ATOM && fourBytesAt(line + 2) === OM_AND_BLANKS;
  const goesOn = before !== 0 && haveSameResidue(line, before);
  const isUsual =
    (isAtom || isHetero) &&
    allWithin(line, 6, 11, ZERO, ZERO + 9) &&
    byteAt(line, 11) === SPACE &&
    allWithin(line, 12, 16, SPACE, TILDE) &&
    (goesOn || hasUsualResidue(line)) &&
    areBlank(line, 66) &&
    areBlank(line, 70) &&
    areBlank(line, 72) &&
    allWithin(line, 76, 78, 65, 90) &&
    allWithin(line, 78, length, SPACE, SPACE);
  if (!isUsual) return 0;
  for (let field = 0, from = 30; field < REALS_PER_LINE; field++) {
    const isCoordinate = field < 3;
    const to = from + (isCoordinate ? 8 : 6);
    const digits = digitsAt(line, from, to, to - (isCoordinate ? 4 : 3));
    if (digits === NOT_A_NUMBER) return 0;
    setReal(reals, field, toReal(digits) / toReal(isCoordinate ? 1000 : 100));
    from = to;
  }
  return IS_ATOM | (isHetero ? IS_HETERO : 0) | (goesOn ? GOES_ON : 0);
}

/** Reads the lines that end within the text, up to `most`, and returns how many. */
export function readPdbLines(
  text: Address,
  size: Int,
  most: Int,
  ints: Address,
  reals: Address,
): Int {
  const end = text + size;
  let before: Address = 0;
  let count = 0;
  for (let line = text; count < most; count++) {
    let length = SHORTEST;
    while (length <= LONGEST && line + length < end && byteAt(line, length) !== NEWLINE) length++;
    const fits = length <= LONGEST && line + length < end;
    const kind = fits ? readLine(line, length, before, reals + 8 * REALS_PER_LINE * count) : 0;
    const record = ints + 4 * INTS_PER_LINE * count;
    setInt(record, 0, kind);
    if (kind === 0) {
      for (length = 0; line + length < end && byteAt(line, length) !== NEWLINE;) length++;
      if (line + length === end) break;
    } else {
      setInt(record, 1, length + 1);
      setInt(record, 2, fourBytesAt(line + 12));
      setInt(record, 3, fourBytesAt(line + 74));
    }
    before = kind === 0 ? 0 : line;
    line += length + 1;
  }
  return count;
}
