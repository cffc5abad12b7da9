// Where a polymer's residues are in its full sequence, which a PDB file leaves unsaid.
import type { ResidueData } from "../../entity/data.ts";

/** Positions from 1, or undefined when the residues are not a subsequence of `sequence`. */
export function sequenceNumbers(
  residues: readonly ResidueData[],
  sequence: readonly string[],
): number[] | undefined {
  const fits = (index: number, position: number): boolean => {
    const { name, alternates } = residues[index];
    const wanted = sequence[position - 1];
    return (
      name === wanted || (alternates?.some(({ residueName }) => residueName === wanted) ?? false)
    );
  };
  const stated = residues.map((residue) => residue.sequenceNumber ?? 0);
  if (
    stated.every((position, index) => position > (stated[index - 1] ?? 0) && fits(index, position))
  ) {
    return stated;
  }

  // The last position of each residue that leaves room for those after it.
  const latest = residues.map(() => 0);
  for (let index = residues.length - 1, position = sequence.length; index >= 0; index--) {
    while (position > 0 && !fits(index, position)) position--;
    if (position <= 0) return undefined;
    latest[index] = position--;
  }

  const step = (index: number): number =>
    Math.max(1, residues[index].number - residues[index - 1].number);
  const runFits = (index: number, position: number): boolean => {
    for (let at = index; at === index || (at < residues.length && step(at) === 1); at++) {
      if (position + at - index > latest[at] || !fits(at, position + at - index)) return false;
    }
    return true;
  };
  // Best is where the author's numbers point, then wherever the whole unbroken run fits.
  const positions: number[] = [];
  for (let index = 0; index < residues.length; index++) {
    const before = positions[index - 1] ?? 0;
    const guess = index === 0 ? residues[0].number : before + step(index);
    const isInRun = index > 0 && guess === before + 1;
    if (isInRun ? fits(index, guess) : guess > before && runFits(index, guess))
      positions.push(guess);
    else {
      let position = before + 1;
      while (position <= latest[index] && !runFits(index, position)) position++;
      if (position > latest[index]) for (position = before + 1; !fits(index, position);) position++;
      positions.push(position);
    }
  }
  return positions;
}
