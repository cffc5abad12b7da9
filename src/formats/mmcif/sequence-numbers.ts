import { hasName, placeInSequence } from "../../chemistry/sequence-placement.ts";
import type { ResidueData } from "../../entity/data.ts";

/** Positions from 1, or undefined when the residues are not a subsequence of `sequence`. */
export function sequenceNumbers(
  residues: readonly ResidueData[],
  sequence: readonly string[],
): number[] | undefined {
  const positions = placeInSequence(sequence, residues).positions.map((position) => position ?? 0);
  const fits = positions.every((at, index) => hasName(residues[index], sequence[at - 1]));
  return fits ? positions : undefined;
}
