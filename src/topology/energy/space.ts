import { cellVectors, type UnitCell } from "../../geometry/unit-cell.ts";
import { ANGSTROM_PER_NM } from "../../geometry/units.ts";
import { cross, dot, scale, type Vec3 } from "../../geometry/vec3.ts";

/** A periodic box: its edges in nm, and the vectors that give fractional coordinates. */
export interface Box {
  readonly edges: readonly Vec3[];
  readonly reciprocal: readonly Vec3[];
}

export function boxOf(cell: UnitCell): Box {
  const edges = cellVectors(cell).map((edge) => scale(edge, 1 / ANGSTROM_PER_NM));
  const normals = edges.map((_, axis) => cross(edges[(axis + 1) % 3], edges[(axis + 2) % 3]));
  return {
    edges,
    reciprocal: normals.map((normal, axis) => scale(normal, 1 / dot(normal, edges[axis]))),
  };
}

/** Positions in nm and the energy's gradient in kJ/mol/nm, as x, y, z for each atom in turn. */
export class Space {
  readonly positions: Float64Array;
  readonly gradient: Float64Array;
  readonly box: Box | undefined;
  /** Room for the vectors of one term, so that inner loops allocate nothing. */
  readonly vectors = new Float64Array(12);

  constructor(positions: Float64Array, box?: Box) {
    this.positions = positions;
    this.gradient = new Float64Array(positions.length);
    this.box = box;
  }

  /** Puts the vector from atom `from` to the nearest image of atom `to` at `vectors[at]`. */
  difference(at: number, to: number, from: number): void {
    const { positions, vectors } = this;
    vectors[at] = positions[3 * to] - positions[3 * from];
    vectors[at + 1] = positions[3 * to + 1] - positions[3 * from + 1];
    vectors[at + 2] = positions[3 * to + 2] - positions[3 * from + 2];
    if (this.box) shiftByCells(vectors, at, this.box, Math.round);
  }
}

/** Takes whole box edges off a vector: as many as `whole` makes of its fractional coordinates. */
export function shiftByCells(
  vectors: Float64Array,
  at: number,
  { edges, reciprocal }: Box,
  whole: (fraction: number) => number,
): void {
  for (let axis = 0; axis < 3; axis++) {
    const { x, y, z } = reciprocal[axis];
    const count = whole(x * vectors[at] + y * vectors[at + 1] + z * vectors[at + 2]);
    vectors[at] -= count * edges[axis].x;
    vectors[at + 1] -= count * edges[axis].y;
    vectors[at + 2] -= count * edges[axis].z;
  }
}
