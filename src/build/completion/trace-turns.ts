import { cross, norm, normalize, subtract, vec3, type Vec3 } from "../../geometry/vec3.ts";
import type { Model } from "./model.ts";

export function turnCosts(
  _model: Model,
  _first: number,
  from: Vec3,
  to: Vec3,
): { across: Vec3; costOf: (turn: number) => number } {
  const way = subtract(to, from);
  const [a, b] = [cross(way, vec3(1, 0, 0)), cross(way, vec3(0, 1, 0))];
  return { across: normalize(norm(a) > norm(b) ? a : b), costOf: () => 0 };
}
