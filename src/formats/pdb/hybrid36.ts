// Hybrid-36 continues a decimal column with base 36: first in upper case, then in lower case.
import { integerAt } from "../columns.ts";

/** A decimal or hybrid-36 field, or NaN. */
export function hybrid36At(text: string, start: number, end: number): number {
  const decimal = integerAt(text, start, end);
  if (!Number.isNaN(decimal)) return decimal;
  const field = text.slice(start, end);
  const isUpper = /^[A-Z][A-Z\d]*$/.test(field);
  if (!isUpper && !/^[a-z][a-z\d]*$/.test(field)) return NaN;
  const unit = 36 ** (field.length - 1);
  return parseInt(field, 36) + (isUpper ? -10 : 16) * unit + 10 ** field.length;
}

/** `value` must be less than 10^width + 52 × 36^(width − 1). */
export function toHybrid36(value: number, width: number): string {
  const beyond = value - 10 ** width;
  if (beyond < 0) return String(value).padStart(width);
  const unit = 36 ** (width - 1);
  return beyond < 26 * unit
    ? (beyond + 10 * unit).toString(36).toUpperCase()
    : (beyond - 16 * unit).toString(36);
}
