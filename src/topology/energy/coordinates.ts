import type { Structure } from "../../entity/entity.ts";
import { ANGSTROM_PER_NM } from "../../geometry/units.ts";

/** x, y and z of each atom in turn, in nm, as `computeEnergy` and `minimize` take them. */
export function positionsInNm(structure: Structure): Float64Array {
  const { records } = structure;
  const coordinates = new Float64Array(3 * records.length);
  records.forEach(({ x, y, z }, atom) => {
    coordinates[3 * atom] = x / ANGSTROM_PER_NM;
    coordinates[3 * atom + 1] = y / ANGSTROM_PER_NM;
    coordinates[3 * atom + 2] = z / ANGSTROM_PER_NM;
  });
  return coordinates;
}
