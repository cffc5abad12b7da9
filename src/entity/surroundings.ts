import { NeighborGrid } from "../geometry/neighbor-grid.ts";
import { AlignedCuboid } from "../geometry/shapes-3d.ts";
import { add, subtract, vec3, type Vec3 } from "../geometry/vec3.ts";
import type { Mask } from "./subset.ts";

/**
 * The points that are within `radius` of any centre. `accept` can narrow that down, and is given
 * the indices of a point and a centre.
 */
export function maskNear(
  points: readonly Vec3[],
  centers: readonly Vec3[],
  radius: number,
  accept?: (point: number, center: number) => boolean,
): Mask {
  const mask = new Uint8Array(points.length);
  const box = AlignedCuboid.around(centers);
  if (!box || radius < 0) return mask;
  const margin = vec3(radius, radius, radius);
  const reach = new AlignedCuboid(subtract(box.min, margin), add(box.max, margin));
  const grid = new NeighborGrid(centers, Math.max(radius, 1));
  points.forEach((point, index) => {
    if (!reach.contains(point)) return;
    if (grid.some(point, radius, (center) => accept?.(index, center) ?? true)) mask[index] = 1;
  });
  return mask;
}
