// How each functional form is computed, and the name that GROMACS gives its energy.
import type { InteractionForm } from "../../forcefield/forms.ts";
import type { ParametersOf } from "../../forcefield/interaction.ts";
import { toRadians } from "../../geometry/units.ts";
import type { Formula } from "./term-group.ts";

/** One formula on some or all of a term's atoms. */
export interface Part {
  readonly name: string;
  readonly formula: Formula;
  readonly values: readonly number[];
  /** Places among the term's atoms. By default all of them. */
  readonly picks?: readonly number[];
}

type Recipes = { readonly [Form in InteractionForm]?: (parameters: ParametersOf<Form>) => Part[] };

function part(name: string, formula: Formula, ...values: number[]): Part[] {
  return [{ name, formula, values }];
}

/** grompp drops these terms when they are zero, and their energy's name with them. */
function periodic(name: string): (parameters: ParametersOf<"periodicDihedral">) => Part[] {
  return ({ phase, forceConstant, multiplicity }) =>
    forceConstant === 0
      ? []
      : part(name, "periodic", toRadians(phase), forceConstant, multiplicity);
}

export const RECIPES: Recipes = {
  harmonicBond: (p) => part("Bond", "spring", p.length, p.forceConstant),
  gromosBond: (p) => part("G96Bond", "quarticSpring", p.length, p.forceConstant),
  morseBond: (p) => part("Morse", "morse", p.length, p.depth, p.beta),
  cubicBond: (p) => part("Cubic Bonds", "cubic", p.length, p.c2, p.c3),
  harmonicPotential: (p) => part("Harmonic Pot.", "spring", p.length, p.forceConstant),
  feneBond: (p) => part("FENE Bonds", "fene", p.maxLength, p.forceConstant),
  restraintPotential: (p) =>
    part("Restraint Pot.", "flatSpring", p.low, p.forceConstant, p.up1, p.up2),
  harmonicAngle: (p) => part("Angle", "bend", toRadians(p.angle), p.forceConstant),
  gromosAngle: (p) => part("G96Angle", "cosineBend", Math.cos(toRadians(p.angle)), p.forceConstant),
  ureyBradleyAngle: (p) => [
    ...part("U-B", "bend", toRadians(p.angle), p.forceConstant),
    ...(p.forceConstant13 === 0
      ? []
      : [{ ...part("U-B", "spring", p.length13, p.forceConstant13)[0], picks: [0, 2] }]),
  ],
  periodicDihedral: periodic("Proper Dih."),
  multipleDihedral: periodic("Proper Dih."),
  ryckaertBellemans: (p) =>
    part("Ryckaert-Bell.", "cosinePowers", p.c0, p.c1, p.c2, p.c3, p.c4, p.c5),
  fourierDihedral: ({ c1, c2, c3, c4 }) =>
    part(
      "Fourier Dih.",
      "cosinePowers",
      c2 + (c1 + c3) / 2,
      (3 * c3 - c1) / 2,
      4 * c4 - c2,
      -2 * c3,
      -4 * c4,
      0,
    ),
  harmonicImproper: (p) => part("Improper Dih.", "twist", toRadians(p.angle), p.forceConstant, 0),
  periodicImproper: periodic("Per. Imp. Dih."),
  dihedralRestraint: (p) =>
    part("Dih. Rest.", "twist", toRadians(p.angle), p.forceConstant, toRadians(p.width)),
};

/** kJ/mol/nm², about that of a bond. */
const CONSTRAINT_STIFFNESS = 400_000;

function stiffSpring(length: number, picks: readonly number[]): Part {
  return { name: "Constraints", formula: "spring", values: [length, CONSTRAINT_STIFFNESS], picks };
}

/** Constraints have no energy, but a minimiser needs something to keep their lengths. */
export const CONSTRAINT_RECIPES: Recipes = {
  constraint: (p) => [stiffSpring(p.length, [0, 1])],
  unconnectedConstraint: (p) => [stiffSpring(p.length, [0, 1])],
  settle: (p) => [
    stiffSpring(p.lengthOH, [0, 1]),
    stiffSpring(p.lengthOH, [0, 2]),
    stiffSpring(p.lengthHH, [1, 2]),
  ],
};
