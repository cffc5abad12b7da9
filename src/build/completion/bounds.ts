import { centroid } from "../../geometry/superposition.ts";
import type { Vec3 } from "../../geometry/vec3.ts";

/** A ball, in ångström. */
export interface Bounds extends Vec3 {
  readonly radius: number;
}

export function boundsOf(points: readonly Vec3[]): Bounds {
  const { x, y, z } = centroid(points);
  let square = 0;
  for (const at of points)
    square = Math.max(square, (at.x - x) ** 2 + (at.y - y) ** 2 + (at.z - z) ** 2);
  return { radius: Math.sqrt(square), x, y, z };
}

/** x, y and z of each point in turn. */
export function coordinatesOf(points: readonly Vec3[]): Float64Array {
  const coordinates = new Float64Array(3 * points.length);
  points.forEach(({ x, y, z }, k) => {
    coordinates[3 * k] = x;
    coordinates[3 * k + 1] = y;
    coordinates[3 * k + 2] = z;
  });
  return coordinates;
}
