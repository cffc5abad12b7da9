import type { Vec3 } from "../geometry/vec3.ts";
import type { AtomData } from "./data.ts";

/** The atom under a name and at a position. A spread would give it a shape that slows all its readers. */
export function copyAtom(atom: AtomData, name: string, { x, y, z }: Vec3): AtomData {
  const { id, element, occupancy, bFactor, charge, hetero, altLoc } = atom;
  if (atom.radius !== undefined || atom.properties !== undefined) return { ...atom, name, x, y, z };
  return { id, name, element, x, y, z, occupancy, bFactor, charge, hetero, altLoc };
}
