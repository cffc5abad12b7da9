// What caps and loops share: the trans peptide, and the residue ends that it is built on.
import type { AtomData } from "../entity/data.ts";
import { DEFAULT_BACKBONE_GEOMETRY, type BackboneResidue } from "../geometry/backbone.ts";
import { bondAngle, placePoint, torsionAngle } from "../geometry/internal-coordinates.ts";
import { toRadians } from "../geometry/units.ts";
import { distance, type Vec3 } from "../geometry/vec3.ts";
import type { ModelResidue } from "./model-residue.ts";

/** Ångström and radians. */
export const PEPTIDE = {
  ...DEFAULT_BACKBONE_GEOMETRY,
  cOLength: 1.23,
  caCOAngle: toRadians(120.5),
};

export function atomNamed(residue: ModelResidue | undefined, name: string): AtomData | undefined {
  return residue?.atoms.find((atom) => atom.name === name);
}

/** N, CA and C, if they are all there and make an angle. */
export function backboneOf(residue: ModelResidue): BackboneResidue | undefined {
  const [n, ca, c] = ["N", "CA", "C"].map((name) => atomNamed(residue, name));
  return n && ca && c && Math.sin(bondAngle(n, ca, c)) > 0.1 ? { n, ca, c } : undefined;
}

/** The carbonyl oxygen of a flat peptide group. */
export function carbonylOxygen(ca: Vec3, c: Vec3, nextN: Vec3): Vec3 {
  const { cOLength: length, caCOAngle: angle } = PEPTIDE;
  return placePoint(nextN, ca, c, { length, angle, torsion: Math.PI });
}

/** The torsions that a residue's own atoms and its neighbours' settle, in radians. */
export function settledTorsions(
  residues: readonly ModelResidue[],
  index: number,
  { n, ca, c }: BackboneResidue,
): { phi?: number; psi?: number } {
  const residue = residues[index];
  const lastC = atomNamed(residues[residue.previous], "C");
  const nextN = atomNamed(residues[residue.next], "N");
  const oxygen = atomNamed(residue, "O");
  // A substituent on a flat nitrogen, such as proline's CD, lies opposite the carbonyl carbon.
  const substituent = residue.atoms.find(
    (atom) => atom !== ca && atom !== n && distance(atom, n) < 1.7,
  );
  return {
    phi: lastC
      ? torsionAngle(lastC, n, ca, c)
      : substituent && torsionAngle(substituent, n, ca, c) + Math.PI,
    psi: nextN ? torsionAngle(n, ca, c, nextN) : oxygen && torsionAngle(n, ca, c, oxygen) + Math.PI,
  };
}

/** An atom that was not observed. Its element is the first letter of its name. */
export function builtAtom(id: number, name: string, { x, y, z }: Vec3, hetero = false): AtomData {
  const unobserved = { occupancy: 0, bFactor: 0, charge: 0, altLoc: "" };
  return { id, name, element: name[0], x, y, z, hetero, ...unobserved };
}
