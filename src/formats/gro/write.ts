import type { EntityData } from "../../entity/data.ts";
import type { Structure } from "../../entity/entity.ts";
import { cellVectors } from "../../geometry/unit-cell.ts";
import { ANGSTROM_PER_NM } from "../../geometry/units.ts";
import { badPosition, countAtoms, doesNotFit, fitsColumn, liesWithin } from "../sites.ts";
import { TextWriter } from "../text-writer.ts";
import { singleLine } from "../text.ts";

const WRAP = 100_000;
const LINE_BYTES = 45;

/** A last digit of 5 rounds as in GROMACS: in single precision, and an exact tie to even. */
function toNm(angstrom: number): number {
  const nm = Math.fround(angstrom / ANGSTROM_PER_NM);
  return nm * 1000 - Math.floor(nm * 1000) === 0.5 ? Math.round(nm * 500) / 500 : nm;
}

function extent({ chains }: EntityData): number[] {
  const low = [Infinity, Infinity, Infinity];
  const high = [-Infinity, -Infinity, -Infinity];
  const include = (axis: number, value: number): void => {
    if (value < low[axis]) low[axis] = value;
    if (value > high[axis]) high[axis] = value;
  };
  for (const { residues } of chains) {
    for (const { atoms } of residues) {
      for (const { x, y, z } of atoms) {
        include(0, x);
        include(1, y);
        include(2, z);
      }
    }
  }
  return high.map((value, axis) => Math.max(0, value - low[axis]));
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
  let serial = 0;
  for (const chain of data.chains) {
    for (const residue of chain.residues) {
      const number = residue.number % WRAP;
      if (!fitsColumn(residue.name, 5) || number < -9999) {
        throw doesNotFit("GRO", "the residue's name or number", { chain, residue });
      }
      for (const atom of residue.atoms) {
        if (!fitsColumn(atom.name, 5)) {
          throw doesNotFit("GRO", "the atom's name", { chain, residue, atom });
        }
        if (!liesWithin(atom, -9999.99, 99999.99)) {
          throw badPosition("GRO", { chain, residue, atom });
        }
        out.integer(number, 5).left(residue.name, 5).right(atom.name, 5);
        out.integer(++serial % WRAP, 5);
        out.fixed(toNm(atom.x), 8, 3).fixed(toNm(atom.y), 8, 3).fixed(toNm(atom.z), 8, 3).line();
      }
    }
  }
  for (const value of boxOf(data)) out.text(" ").fixed(value / ANGSTROM_PER_NM, 9, 5);
  return out.line().toBytes();
}
