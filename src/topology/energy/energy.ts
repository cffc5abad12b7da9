import { StructureError, UsageError } from "../../errors.ts";
import type { UnitCell } from "../../geometry/unit-cell.ts";
import { locateAtom, placeOf, type SystemTopology } from "../system-topology.ts";
import type { NonbondedOptions } from "./pair-model.ts";
import { Potential, sumOf } from "./potential.ts";
import { mostStrained, type StrainedTerm } from "./strain.ts";

/** How to compute an energy. */
export interface EnergyOptions extends NonbondedOptions {
  /** A periodic box, in ångström and radians as a structure has it. With none, the system is in a vacuum. */
  readonly cell?: UnitCell;
  /** How many of the most strained terms to list; none by default. */
  readonly strained?: number;
}

/** A system's potential energy, in kJ/mol. */
export interface Energy {
  /** Under GROMACS's names, such as `Bond`, `LJ-14` and `Coulomb (SR)`. */
  readonly terms: Readonly<Record<string, number>>;
  readonly total: number;
  /** x, y and z for each atom in turn, in kJ/mol/nm. Virtual sites have handed theirs on. */
  readonly forces: Float64Array;
  /** The worst first. */
  readonly strained: readonly StrainedTerm[];
}

/** The terms that are listed last, in GROMACS's order. */
const LAST = ["LJ-14", "Coulomb-14", "LJ (SR)", "Coulomb (SR)", "Position Rest.", "Dih. Rest."];

/**
 * The energy of state A by term, and its forces. `positions` are x, y and z of every atom in turn,
 * in nm. Throws a ForcefieldError that names any missing parameter or form that is not computed.
 */
export function computeEnergy(
  system: SystemTopology,
  positions: ArrayLike<number>,
  { cutoff, contacts, electrostatics, cell, strained = 0 }: EnergyOptions = {},
): Energy {
  if (!(Number.isInteger(strained) && strained >= 0))
    throw new UsageError(
      `the number of strained terms must be whole and not negative, and is ${strained}`,
    );
  const potential = new Potential(system, positions, { cutoff, contacts, electrostatics, cell });
  const total = potential.evaluate();
  const { groups, nonbonded, space, atoms } = potential;
  if (!Number.isFinite(total)) {
    const group = groups.find((each) => !Number.isFinite(sumOf(each)));
    const term = group?.energies.findIndex((energy) => !Number.isFinite(energy)) ?? 0;
    throw new StructureError({
      ...(group &&
        placeOf(locateAtom(atoms.blocks, group.atoms[(term * group.atoms.length) / group.count]))),
      message: `the ${group?.name ?? "non-bonded"} energy is not a finite number`,
      remedy: "Check the atom's position and the term's parameters.",
    });
  }
  const sums = new Map([["LJ (SR)", nonbonded.repulsion]]);
  if (electrostatics !== "none") sums.set("Coulomb (SR)", nonbonded.coulomb);
  for (const group of groups) sums.set(group.name, (sums.get(group.name) ?? 0) + sumOf(group));
  return {
    terms: Object.fromEntries([...sums].sort(([a], [b]) => LAST.indexOf(a) - LAST.indexOf(b))),
    total,
    forces: space.gradient.map((slope) => 0 - slope),
    strained: mostStrained(potential, strained),
  };
}
