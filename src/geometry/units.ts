/** Structures are in ångström, force fields and topologies in nanometres. */
export const ANGSTROM_PER_NM = 10;

/** Converts degrees to radians. */
export function toRadians(degrees: number): number {
  return (degrees * Math.PI) / 180;
}

/** Converts radians to degrees. */
export function toDegrees(radians: number): number {
  return (radians * 180) / Math.PI;
}
