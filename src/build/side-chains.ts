import { chiAtomNames } from "../chemistry/amino-acids.ts";
import { rotamersOf } from "../chemistry/rotamers.ts";
import { NeighbourGrid } from "../geometry/neighbour-grid.ts";
import { distance, type Vec3 } from "../geometry/vec3.ts";
import type { Conformer } from "./conformer.ts";

/** Heavy atoms more than three bonds apart are at ease from this distance on, in ångström. */
const EASY_DISTANCE = 3.2;
/** From CA to the tip of a stretched arginine, in ångström. */
const SIDE_CHAIN_LENGTH = 7.5;
/** More neighbours than any protein has: the backbone runs into itself, and no rotamer helps. */
const HOPELESS_CROWD = 300;
const SWEEPS = 3;

const MAIN_CHAIN = new Set(["N", "CA", "C", "O", "OXT", "CB"]);

/** Sets χ1, χ2 and so on, in radians. */
export function setChi(residue: Conformer, chi: readonly number[]): void {
  const names = chiAtomNames(residue.component.name);
  chi.forEach((value, index) => residue.setTorsion(names[index], value));
}

function overlap(atom: Vec3, others: readonly Vec3[]): number {
  let sum = 0;
  for (const other of others) {
    const depth = EASY_DISTANCE - distance(atom, other);
    if (depth > 0) sum += depth * depth;
  }
  return sum;
}

/** Returns the rank of the rotamer that it took. */
function takeBestRotamer(residue: Conformer, given: readonly number[], around: Vec3[]): number {
  const mobile = [...residue.positions.keys()].filter((name) => !MAIN_CHAIN.has(name));
  const oxygens = ["O", "OXT"].flatMap((name) => residue.positions.get(name) ?? []);
  const nearGamma = [...around, ...oxygens];
  const nearRest = [...nearGamma, residue.at("N"), residue.at("C")];
  let best = { chi: given, cost: Infinity, rank: 0 };
  for (const [rank, rotamer] of rotamersOf(residue.component.name).entries()) {
    // A rarer rotamer has to relieve some overlap to be worth it.
    let cost = 0.02 * Math.log1p(rank);
    if (cost >= best.cost) break;
    const chi = [...given, ...rotamer.slice(given.length)];
    setChi(residue, chi);
    for (const name of mobile) {
      cost += overlap(residue.at(name), name[1] === "G" ? nearGamma : nearRest);
    }
    if (cost < best.cost) best = { chi, cost, rank };
  }
  setChi(residue, best.chi);
  return best.rank;
}

/** Turns each side chain to the rotamer that overlaps least, keeping the χ angles in `given`. */
export function packSideChains(
  residues: readonly Conformer[],
  given: ReadonlyMap<Conformer, readonly number[]>,
): void {
  const anchors = residues.map((r) => r.positions.get("CA") ?? [...r.positions.values()][0]);
  const range = 2 * SIDE_CHAIN_LENGTH + EASY_DISTANCE;
  const grid = new NeighbourGrid(anchors, range);
  const isFree = residues.map((residue) => {
    const { name } = residue.component;
    return name !== "PRO" && (given.get(residue)?.length ?? 0) < chiAtomNames(name).length;
  });
  const ranks = isFree.map((free): number | undefined => (free ? undefined : 0));
  const unsettled = [...isFree];
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    residues.forEach((residue, index) => {
      if (!unsettled[index]) return;
      unsettled[index] = false;
      const near = grid.within(anchors[index], range).filter((other) => other !== index);
      if (near.length > HOPELESS_CROWD) return;
      const around: Vec3[] = [];
      for (const other of near) {
        for (const [atomName, atom] of residues[other].positions) {
          // A side chain that has not had its turn yet must not push others aside.
          if (ranks[other] === undefined && !MAIN_CHAIN.has(atomName)) continue;
          if (distance(atom, anchors[index]) < SIDE_CHAIN_LENGTH + EASY_DISTANCE) around.push(atom);
        }
      }
      const rank = takeBestRotamer(residue, given.get(residue) ?? [], around);
      if (rank !== ranks[index]) for (const other of near) unsettled[other] = isFree[other];
      ranks[index] = rank;
    });
  }
}
