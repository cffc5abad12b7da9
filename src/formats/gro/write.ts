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
  } while (rest > 0 || at > end - 5);
  if (isSigned) bytes[at - 1] = 45;
}

/** Fills in the numbers of lines that have their names. */
function putNumbers(
  bytes: Uint8Array,
  start: number,
  atoms: readonly AtomData[],
  before: number,
): void {
  for (let index = 0, line = start; index < atoms.length; index++, line += LINE_BYTES) {
    const atom = atoms[index];
    let rest = (before + index + 1) % WRAP;
    let at = line + NAME_BYTES;
    do {
      const digit = rest % 10;
      bytes[--at] = 48 + digit;
      rest = (rest - digit) / 10;
    } while (rest > 0);
    putCoordinate(bytes, line + NAME_BYTES + COLUMN, atom.x);
    putCoordinate(bytes, line + NAME_BYTES + 2 * COLUMN, atom.y);
    putCoordinate(bytes, line + NAME_BYTES + 3 * COLUMN, atom.z);
  }
}

function extent({ chains }: EntityData): number[] {
  let [lowX, lowY, lowZ] = [Infinity, Infinity, Infinity];
  let [highX, highY, highZ] = [-Infinity, -Infinity, -Infinity];
  for (const { residues } of chains) {
    for (const { atoms } of residues) {
      for (let at = 0; at < atoms.length; at++) {
        const { x, y, z } = atoms[at];
        if (x < lowX) lowX = x;
        if (x > highX) highX = x;
        if (y < lowY) lowY = y;
        if (y > highY) highY = y;
        if (z < lowZ) lowZ = z;
        if (z > highZ) highZ = z;
      }
    }
  }
  return [highX - lowX, highY - lowY, highZ - lowZ].map((size) => Math.max(0, size));
}

function boxOf(data: EntityData): number[] {
  if (!data.cell) return extent(data);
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
        if (!liesWithin(atom, -9999.99, 99999.99))
          throw badPosition("GRO", { chain, residue, atom });
        text += head + rest;
      }
      out.text(text).raw(0, (bytes, end) => {
        putNumbers(bytes, end - text.length, atoms, serial);
        return end;
      });
      serial += atoms.length;
    }
  }
  for (const value of boxOf(data)) out.text(" ").fixed(value / ANGSTROM_PER_NM, 9, 5);
  return out.line().toBytes();
}
