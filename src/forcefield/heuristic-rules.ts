import type { AtomRule, PlacementMethod } from "./atom-rule.ts";
import { isForeign } from "./block-terms.ts";
import { isHydrogenAtom, type BuildingBlock } from "./building-block.ts";

/** Sorts HB2 before HB10. */
export function byNameAndNumber(a: string, b: string): number {
  return a.length - b.length || (a < b ? -1 : Number(a > b));
}

export function hydrogensOn(block: BuildingBlock, parent: string): string[] {
  const isHydrogen = (name: string): boolean => {
    const atom = block.findAtom(name);
    return atom !== undefined && isHydrogenAtom(atom);
  };
  return block.bondedTo(parent).filter(isHydrogen).sort(byNameAndNumber);
}

/** A block lists its link on one side only: `C +N` also means that its own N has a `-C`. */
function linkedNeighbours(block: BuildingBlock, name: string): string[] {
  const mirrored = [
    ...(block.linksToPrevious ? block.bondedTo(`+${name}`).map((other) => `-${other}`) : []),
    ...(block.linksToNext ? block.bondedTo(`-${name}`).map((other) => `+${other}`) : []),
  ];
  return [...new Set([...block.bondedTo(name), ...mirrored])];
}

function heavyNeighbours(block: BuildingBlock, name: string): string[] {
  const hydrogens = hydrogensOn(block, name);
  return linkedNeighbours(block, name).filter((other) => !hydrogens.includes(other));
}

function terminalMethod(block: BuildingBlock, parent: string, neighbour: string): PlacementMethod {
  const count = hydrogensOn(block, parent).length;
  if (count !== 2) return count === 1 ? 2 : 4;
  // =CH2 is planar, and so is NH2 beside an atom that is not tetrahedral.
  return parent.startsWith("C") || linkedNeighbours(block, neighbour).length < 4 ? 3 : 4;
}

function rulesOn(block: BuildingBlock, parent: string): AtomRule[] {
  const names = hydrogensOn(block, parent);
  const heavy = heavyNeighbours(block, parent);
  if (names.length === 0) return [];
  if (heavy.length === 0) {
    const first: AtomRule = { method: 7, names: names.slice(0, 2), controls: [parent] };
    const rest: AtomRule = { method: 6, names: names.slice(2), controls: [parent, ...first.names] };
    return names.length > 2 ? [first, rest] : [first];
  }
  if (heavy.length === 1) {
    const [neighbour] = heavy;
    // A cap's only neighbour lies in another residue, whose CA fixes the torsion.
    const beyond = isForeign(neighbour)
      ? [`${neighbour[0]}CA`]
      : heavyNeighbours(block, neighbour).filter((other) => other !== parent);
    const controls = [parent, neighbour, ...beyond.slice(0, 1)];
    return [{ method: terminalMethod(block, parent, neighbour), names, controls }];
  }
  const method = heavy.length > 2 ? 5 : names.length === 1 ? 1 : 6;
  return [{ method, names, controls: [parent, ...heavy.slice(0, 3)] }];
}

/** A rule for the hydrogens on each atom, chosen by how many neighbours it has. */
export function heuristicRules(block: BuildingBlock): AtomRule[] {
  return block.atoms
    .filter((atom) => !isHydrogenAtom(atom))
    .flatMap(({ name }) => rulesOn(block, name));
}
