// Prints rows of numbers and texts, as most of a topology and of a GRO file is.
import {
  copyBytes,
  intAt,
  realAt,
  setByte,
  setFourBytes,
  setInt,
  setReal,
  toReal,
  toSingle,
  truncate,
  type Address,
  type Int,
  type Real,
} from "./intrinsics.ts";

/** A column is described by six numbers: one of these kinds, its values, and up to four more. */
export const COLUMN_SIZE: Int = 6;
/** Then the width. Values count from 0, and print from 1. */
export const SERIALS: Int = 0;
/** As `SERIALS`, with a blank after each. Then the count in a row, and `RECENT_BYTES` of −1. */
export const SPACED_SERIALS: Int = 1;
/** Then where the texts start, the texts, the first one's number and their count. A value picks one. */
export const TEXTS: Int = 2;
/** Three reals in a row, each in ångström and printed as GRO has it. */
export const POSITIONS: Int = 3;

/** Terms name the same few atoms again and again. A slot keeps a serial, its size and its text. */
const SLOTS: Int = 256;
const SLOT_BYTES: Int = 24;
export const RECENT_BYTES: Int = SLOTS * SLOT_BYTES;

const SPACE: Int = 32;
const MINUS: Int = 45;
const POINT: Int = 46;
const ZERO: Int = 48;
const FOUR_BLANKS: Int = 0x20202020;
const FOUR_ZEROS: Int = 0x30303030;
const COORDINATE_WIDTH: Int = 8;

/** The digits of a number under 10,000, one to a byte and the first one lowest. */
function fourDigits(value: Int): Int {
  // Multiplying and shifting divides by 100, then both halves at once by 10.
  const hundreds = (value * 5243) >> 19;
  const pairs = hundreds | ((value - 100 * hundreds) << 16);
  const tens = ((pairs * 103) >> 10) & 0x000f000f;
  return tens | ((pairs - 10 * tens) << 8);
}

/** How many digits a number under 10,000 has. The sign bits spare the processor a guess. */
function digitCount(value: Int): Int {
  return 1 - ((9 - value) >> 31) - ((99 - value) >> 31) - ((999 - value) >> 31);
}

/** The text of a number under 10,000, with blanks in front. */
function fourColumns(value: Int): Int {
  return fourDigits(value) | FOUR_BLANKS | (FOUR_ZEROS << (8 * (4 - digitCount(value))));
}

/** Returns where it ends. `width` is from 4 to 8. */
function putSerial(start: Address, value: Int, width: Int): Address {
  setFourBytes(start, FOUR_BLANKS);
  if (value < 10_000) {
    setFourBytes(start + width - 4, fourColumns(value));
    return start + width;
  }
  const high = (value / 10_000) | 0;
  const size = high < 10_000 ? 4 + digitCount(high) : 8 + digitCount((high / 10_000) | 0);
  const end = start + (size > width ? size : width);
  setFourBytes(end - 4, fourDigits(value - 10_000 * high) | FOUR_ZEROS);
  for (let rest = high, at = end - 4; rest > 0; rest = (rest / 10) | 0)
    setByte(--at, 0, ZERO + (rest % 10));
  return end;
}

/** Returns where they end, or 0 if a value is negative. */
function putSpacedSerials(
  start: Address,
  values: Address,
  count: Int,
  width: Int,
  recent: Address,
): Address {
  let end = start;
  for (let at = values, last = values + 4 * count; at < last; at += 4) {
    const value = intAt(at, 0);
    if (value < 0) return 0;
    const slot = recent + SLOT_BYTES * (value & (SLOTS - 1));
    if (intAt(slot, 0) !== value) {
      const blank = putSerial(slot + 8, value + 1, width);
      setByte(blank, 0, SPACE);
      setInt(slot, 0, value);
      setInt(slot, 1, blank + 1 - (slot + 8));
    }
    const size = intAt(slot, 1);
    copyBytes(end, slot + 8, size);
    end += size;
  }
  return end;
}

/** Prints nm with three decimals. The value must fit the column. */
function putCoordinate(start: Address, angstrom: Real): void {
  // A last digit of 5 rounds as in GROMACS: in single precision, and an exact tie to even.
  const scaled = toSingle((angstrom < 0 ? -angstrom : angstrom) / 10) * 1000;
  let rounded = truncate(scaled + 0.5);
  if (toReal(rounded) - scaled === 0.5) rounded &= ~1;
  const whole = (rounded / 1000) | 0;
  setFourBytes(start, fourColumns(whole));
  setFourBytes(start + 4, fourDigits(rounded - 1000 * whole) | FOUR_ZEROS);
  setByte(start, 4, POINT);
  if (angstrom < 0 && rounded > 0) setByte(start, 3 - digitCount(whole), MINUS);
}

/** Returns where the text ends, or 0 if a value is out of range. */
export function printRows(
  columns: Address,
  columnCount: Int,
  rowCount: Int,
  out: Address,
): Address {
  let end = out;
  for (let row = 0; row < rowCount; row++) {
    for (let at = 0; at < columnCount * COLUMN_SIZE; at += COLUMN_SIZE) {
      const kind = intAt(columns, at);
      const values = intAt(columns, at + 1);
      if (kind === SPACED_SERIALS) {
        const count = intAt(columns, at + 3);
        end = putSpacedSerials(
          end,
          values + 4 * count * row,
          count,
          intAt(columns, at + 2),
          intAt(columns, at + 4),
        );
        if (end === 0) return 0;
      } else if (kind === SERIALS) {
        if (intAt(values, row) < -1) return 0;
        end = putSerial(end, intAt(values, row) + 1, intAt(columns, at + 2));
      } else if (kind === TEXTS) {
        const starts = intAt(columns, at + 2);
        const choice = intAt(values, row) - intAt(columns, at + 4);
        if (choice < 0 || choice >= intAt(columns, at + 5)) return 0;
        const length = intAt(starts, choice + 1) - intAt(starts, choice);
        copyBytes(end, intAt(columns, at + 3) + intAt(starts, choice), length);
        end += length;
      } else {
        for (let axis = 0; axis < 3; axis++, end += COORDINATE_WIDTH)
          putCoordinate(end, realAt(values, 3 * row + axis));
      }
    }
  }
  return end;
}

/** Widens `bounds`, the lows of x, y and z and then the highs. A NaN stays in its low. */
export function widenBounds(positions: Address, count: Int, bounds: Address): void {
  for (let at = 0; at < 3 * count; at += 3) {
    for (let axis = 0; axis < 3; axis++) {
      const value = realAt(positions, at + axis);
      if (value < realAt(bounds, axis) || value !== value) setReal(bounds, axis, value);
      if (value > realAt(bounds, axis + 3)) setReal(bounds, axis + 3, value);
    }
  }
}
