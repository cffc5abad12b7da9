import type { AtomData, EntityData } from "../../entity/data.ts";
import type { Structure } from "../../entity/entity.ts";
import { cellVectors } from "../../geometry/unit-cell.ts";
import { ANGSTROM_PER_NM } from "../../geometry/units.ts";
import { badPosition, countAtoms, doesNotFit, fitsColumn, liesWithin } from "../sites.ts";
import { TextWriter } from "../text-writer.ts";
import { singleLine } from "../text.ts";

const WRAP = 100_000;
const LINE_BYTES = 45;
/** Up to the coordinates. */
const NAME_BYTES = 20;
const COLUMN = 8;
/** Ångström that fit a column. */
const RANGE = { low: -9999.99, high: 99999.99 };

/** Writes ångström as nm in the eight blank bytes before `end`, with three decimals. */
function putCoordinate(bytes: Uint8Array, end: number, angstrom: number): void {
  // A last digit of 5 rounds as in GROMACS: in single precision, and an exact tie to even.
  const scaled = Math.fround(angstrom / ANGSTROM_PER_NM) * (angstrom < 0 ? -1000 : 1000);
  let rest = (scaled + 0.5) | 0;
  if (rest - scaled === 0.5) rest &= ~1;
  const isSigned = angstrom < 0 && rest > 0;
  let at = end;
  do {
    if (at === end - 3) bytes[--at] = 46;
    const digit = rest % 10;
    bytes[--at] = 48 + digit;
    rest = (rest - digit) / 10;
  } while ((rest > 0 && at > end - COLUMN) || at > end - 5);
  if (isSigned) bytes[at - 1] = 45;
}

/** Fills in the numbers of lines that have their names, and widens `bounds`. False if one does not fit. */
function putNumbers(
  bytes: Uint8Array,
  start: number,
  atoms: readonly AtomData[],
  before: number,
  bounds: Float64Array,
): boolean {
  let sum = 0;
  let { 0: lowX, 1: lowY, 2: lowZ, 3: highX, 4: highY, 5: highZ } = bounds;
  for (let index = 0, line = start; index < atoms.length; index++, line += LINE_BYTES) {
    const { x, y, z } = atoms[index];
    if (x < lowX) lowX = x;
    if (x > highX) highX = x;
    if (y < lowY) lowY = y;
    if (y > highY) highY = y;
    if (z < lowZ) lowZ = z;
    if (z > highZ) highZ = z;
    sum += x + y + z;
    let rest = (before + index + 1) % WRAP;
    let at = line + NAME_BYTES;
    do {
      const digit = rest % 10;
      bytes[--at] = 48 + digit;
      rest = (rest - digit) / 10;
    } while (rest > 0);
    putCoordinate(bytes, line + NAME_BYTES + COLUMN, x);
    putCoordinate(bytes, line + NAME_BYTES + 2 * COLUMN, y);
    putCoordinate(bytes, line + NAME_BYTES + 3 * COLUMN, z);
  }
  bounds.set([lowX, lowY, lowZ, highX, highY, highZ]);
  return (
    !Number.isNaN(sum) &&
    Math.min(lowX, lowY, lowZ) > RANGE.low &&
    Math.max(highX, highY, highZ) < RANGE.high
  );
}

/** With no cell, the box is the extent that `bounds` has: the lows of x, y and z, then the highs. */
function boxOf(data: EntityData, bounds: Float64Array): number[] {
  if (!data.cell) return [0, 1, 2].map((axis) => Math.max(0, bounds[axis + 3] - bounds[axis]));
  const [a, b, c] = cellVectors(data.cell);
  const skew = [a.y, a.z, b.x, b.z, c.x, c.y];
  return [a.x, b.y, c.z, ...(skew.some((value) => value !== 0) ? skew : [])];
}

/**
 * A structure as a GROMACS `.gro` file. The box is the cell or, without one, the atoms' extent.
 * The format has no chain names, insertion codes or alternate locations.
 */
export function writeGro(structure: Structure): Uint8Array {
  const { data } = structure;
  const title = singleLine(data.title || data.name);
  const count = countAtoms(data.chains);
  const out = new TextWriter(LINE_BYTES * count + 3 * title.length + 256);
  out.line(title).integer(count, 5).line();
  /** For each atom name, its line from there on, with blanks for the numbers. */
  const rests = new Map<string, string>();
  const bounds = new Float64Array(6).fill(Infinity).fill(-Infinity, 3);
  let serial = 0;
  for (const chain of data.chains) {
    for (const residue of chain.residues) {
      const number = residue.number % WRAP;
      if (!fitsColumn(residue.name, 5) || number < -9999) {
        throw doesNotFit("GRO", "the residue's name or number", { chain, residue });
      }
      const head = `${number}`.padStart(5) + residue.name.padEnd(5);
      const { atoms } = residue;
      let text = "";
      for (let at = 0; at < atoms.length; at++) {
        const atom = atoms[at];
        let rest = rests.get(atom.name);
        if (rest === undefined) {
          if (!fitsColumn(atom.name, 5))
            throw doesNotFit("GRO", "the atom's name", { chain, residue, atom });
          rests.set(atom.name, (rest = `${atom.name.padStart(5).padEnd(LINE_BYTES - 11)}\n`));
        }

        text += head + rest;
      }
      const bytes = out.text(text).toBytes();
      const fits = putNumbers(bytes, bytes.length - text.length, atoms, serial, bounds);
      const atom = fits
        ? undefined
        : atoms.find((each) => !liesWithin(each, RANGE.low, RANGE.high));
      if (atom) throw badPosition("GRO", { chain, residue, atom });
      serial += atoms.length;
    }
  }
  for (const value of boxOf(data, bounds)) out.text(" ").fixed(value / ANGSTROM_PER_NM, 9, 5);
  return out.line().toBytes();
}
