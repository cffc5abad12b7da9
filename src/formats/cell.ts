import type { UnitCell } from "../geometry/unit-cell.ts";
import { toDegrees, toRadians } from "../geometry/units.ts";

/** The cell of three edges (Å) and three angles (degrees), unless it is a placeholder. */
export function cellFromParameters(parameters: readonly number[]): UnitCell | undefined {
  const [a, b, c, alpha, beta, gamma] = parameters;
  // NMR and electron-microscopy entries carry a cube of 1 Å.
  if (!parameters.every((value) => value > 0) || (a === 1 && b === 1 && c === 1)) return undefined;
  return { a, b, c, alpha: toRadians(alpha), beta: toRadians(beta), gamma: toRadians(gamma) };
}

/** Three edges (Å) and three angles (degrees). */
export function cellParameters(cell: UnitCell): number[] {
  return [cell.a, cell.b, cell.c, ...[cell.alpha, cell.beta, cell.gamma].map(toDegrees)];
}
