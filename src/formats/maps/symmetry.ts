import { parseDecimal } from "../columns.ts";

/** For each new fractional coordinate: the factors of x, y and z, and a shift. */
export type SymmetryOperator = readonly (readonly number[])[];

const TERM = /[+-]?[^+-]+/g;

function parseRow(text: string): number[] {
  const row = [0, 0, 0, 0];
  for (const term of text.match(TERM) ?? [""]) {
    const axis = /^[+-]?[XYZ]$/.test(term) ? "XYZ".indexOf(term.slice(-1)) : -1;
    const [numerator, denominator = 1] = term.split("/").map(parseDecimal);
    if (axis < 0) row[3] += numerator / denominator;
    else row[axis] += term.startsWith("-") ? -1 : 1;
  }
  return row;
}

/** An operator such as `-X,Y+1/2,-Z`, or undefined for any other text. */
export function parseOperator(text: string): SymmetryOperator | undefined {
  const rows = text.replace(/\s+/g, "").toUpperCase().split(",").map(parseRow);
  return rows.length === 3 && rows.flat().every(Number.isFinite) ? rows : undefined;
}
