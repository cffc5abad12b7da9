import type { AtomData, EntityData } from "../../entity/data.ts";
import type { Structure } from "../../entity/entity.ts";
import { cellVectors } from "../../geometry/unit-cell.ts";
import { ANGSTROM_PER_NM } from "../../geometry/units.ts";
import { copyPositions } from "../../geometry/vec3.ts";
import { withWorkspace } from "../../kernels/workspace.ts";
import { writeRows } from "../rows.ts";
import { badPosition, countAtoms, doesNotFit, fitsColumn, liesWithin } from "../sites.ts";
import { TextWriter } from "../text-writer.ts";
import { singleLine } from "../text.ts";

const WRAP = 100_000;
const LINE_BYTES = 45;
const ATOMS_AT_ONCE = 4096;
/** Ångström that fit a column. */
const RANGE = { low: -9999.99, high: 99999.99 };

/** The lows of x, y and z, then the highs. */
function boundsOf(positions: Float64Array): Float64Array {
  return withWorkspace((space) => {
    const bounds = space.put(new Float64Array(6).fill(Infinity).fill(-Infinity, 3));
    for (let from = 0; from < positions.length; from += 3 * ATOMS_AT_ONCE) {
      const piece = positions.subarray(from, from + 3 * ATOMS_AT_ONCE);
      withWorkspace(() => space.kernels.widenBounds(space.put(piece), piece.length / 3, bounds));
    }
    return space.takeReals(bounds, 6);
  });
}

function numberNames(
  atoms: readonly AtomData[],
  names: Map<string, number>,
  numbers: Int32Array,
  start: number,
): void {
  for (let at = 0; at < atoms.length; at++) {
    const { name } = atoms[at];
    numbers[start + at] = names.get(name) ?? names.set(name, names.size).size - 1;
  }
}

/** Indices for serial numbers that start again from 0 after 99999. */
function wrappedIndices(count: number): Int32Array {
  const indices = new Int32Array(count);
  for (let at = 0; at < count; at++) indices[at] = ((at + 1) % WRAP) - 1;
  return indices;
}

function refuseBadPositions({ chains }: EntityData): void {
  for (const chain of chains) {
    for (const residue of chain.residues) {
      const atom = residue.atoms.find((each) => !liesWithin(each, RANGE.low, RANGE.high));
      if (atom) throw badPosition("GRO", { chain, residue, atom });
    }
  }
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
  const heads: string[] = [];
  const names = new Map<string, number>();
  const [headOf, nameOf] = [new Int32Array(count), new Int32Array(count)];
  const positions = new Float64Array(3 * count);
  let row = 0;
  for (const chain of data.chains) {
    for (const residue of chain.residues) {
      const number = residue.number % WRAP;
      if (!fitsColumn(residue.name, 5) || number < -9999) {
        throw doesNotFit("GRO", "the residue's name or number", { chain, residue });
      }
      const { atoms } = residue;
      headOf.fill(heads.length, row, row + atoms.length);
      heads.push(`${number}`.padStart(5) + residue.name.padEnd(5));
      const known = names.size;
      numberNames(atoms, names, nameOf, row);
      const atom = names.size > known ? atoms.find(({ name }) => !fitsColumn(name, 5)) : undefined;
      if (atom) throw doesNotFit("GRO", "the atom's name", { chain, residue, atom });
      copyPositions(atoms, positions, 3 * row);
      row += atoms.length;
    }
  }
  const bounds = boundsOf(positions);
  if (!bounds.every((value) => value > RANGE.low && value < RANGE.high)) refuseBadPositions(data);
  writeRows(out, count, [
    { texts: heads, choices: headOf },
    { texts: Array.from(names.keys(), (name) => name.padStart(5)), choices: nameOf },
    { serials: wrappedIndices(count), width: 5 },
    { positions },
    { texts: ["\n"] },
  ]);
  for (const value of boxOf(data, bounds)) out.text(" ").fixed(value / ANGSTROM_PER_NM, 9, 5);
  return out.line().toBytes();
}
