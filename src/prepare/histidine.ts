// pdb2gmx's rule for histidine: a ring nitrogen holds a proton when that makes a hydrogen bond.
import type { AtomData } from "../entity/data.ts";
import { bondAngle } from "../geometry/internal-coordinates.ts";
import { NeighborGrid } from "../geometry/neighbor-grid.ts";
import { add, normalize, subtract } from "../geometry/vec3.ts";
import type { Settings } from "./settings.ts";
import { findAtom, isAtEnd, isWater, type Molecule, type Site } from "./site.ts";

/** Water is left out: it donates as readily as it accepts, so it tells nothing of the tautomer. */
const ACCEPTORS = new Set(["O", "OD1", "OD2", "OE1", "OE2", "OG", "OG1", "OH", "OW"]);
/** Other names for the O of a last residue. */
const END_ACCEPTORS = new Set(["O1", "OT1", "OC1", "O'"]);

export function histidineState(onDelta: boolean, onEpsilon: boolean): string {
  return onDelta ? (onEpsilon ? "HISH" : "HISD") : "HISE";
}

/** Finds a histidine's state from the acceptors around it. */
export class HistidineRule {
  readonly #acceptors: AtomData[] = [];
  readonly #owners: Molecule[] = [];
  readonly #grid: NeighborGrid;
  readonly #limits: Settings["hydrogenBond"];

  constructor(molecules: readonly Molecule[], limits: Settings["hydrogenBond"]) {
    for (const molecule of molecules.filter(({ sites }) => !isWater(sites[0]))) {
      for (const site of molecule.sites) {
        const isLast = site.residueClass === "Protein" && isAtEnd(site, "end");
        for (let at = 0; at < site.atoms.length; at++) {
          const atom = site.atoms[at];
          if (atom.name[0] !== "O") continue;
          if (!ACCEPTORS.has(atom.name) && !(isLast && END_ACCEPTORS.has(atom.name))) continue;
          this.#acceptors.push(atom);
          this.#owners.push(molecule);
        }
      }
    }
    this.#grid = new NeighborGrid(this.#acceptors, 2 * Math.max(1, limits.distance));
    this.#limits = limits;
  }

  /** With `only`, just that molecule's acceptors count. An incomplete ring gets the usual HISE. */
  stateOf(site: Site, only?: Molecule): string {
    const [cg, nd1, cd2, ce1, ne2] = ["CG", "ND1", "CD2", "CE1", "NE2"].map((name) =>
      findAtom(site, name),
    );
    if (!(cg && nd1 && cd2 && ce1 && ne2)) return "HISE";
    return histidineState(this.#donates(nd1, cg, ce1, only), this.#donates(ne2, cd2, ce1, only));
  }

  #donates(
    nitrogen: AtomData,
    left: AtomData,
    right: AtomData,
    only: Molecule | undefined,
  ): boolean {
    const hydrogen = add(
      nitrogen,
      normalize(add(subtract(nitrogen, left), subtract(nitrogen, right))),
    );
    return this.#grid
      .within(nitrogen, this.#limits.distance)
      .filter((at) => !only || this.#owners[at] === only)
      .some((at) => bondAngle(nitrogen, hydrogen, this.#acceptors[at]) > this.#limits.angle);
  }
}
