// A built peptide, and the same with one defect of each kind planted in it.
import { mapAtoms, setBondAngle, setBondLength, setTorsion } from "../../src/entity/index.ts";
import {
  add,
  centroid,
  cross,
  dot,
  normalize,
  scale,
  subtract,
  toRadians,
} from "../../src/geometry/index.ts";
import { buildPeptide, combine, shifted, waters } from "./structures.js";

export const peptide = buildPeptide("AKSFTGPIA");

/** The atoms named by words such as `2.CA`. */
export function atomsOf(entity, words) {
  return words.split(" ").map((word) => entity.findAtom("A", ...word.split(".")));
}

export function moved(entity, target, position) {
  return mapAtoms(entity, (atom) => (atom === target ? { position } : undefined));
}

function normalOf([a, b, c]) {
  return normalize(cross(subtract(b, a), subtract(c, a)));
}

/** The entity with atoms reflected in the plane of three others. */
export function reflected(entity, atoms, plane) {
  const normal = normalOf(plane);
  return mapAtoms(entity, (atom) => {
    const height = dot(subtract(atom, plane[0]), normal);
    return atoms.includes(atom) ? { position: add(atom, scale(normal, -2 * height)) } : undefined;
  });
}

export function withOmega(number, degrees) {
  const atoms = atomsOf(peptide, `${number - 1}.CA ${number - 1}.C ${number}.N ${number}.CA`);
  return setTorsion(peptide, atoms, toRadians(degrees));
}

/** The peptide and an ethane that stands on end over its phenyl ring, `aside` ångström off centre. */
export function withEthane(height, aside = 0) {
  const ring = atomsOf(peptide, "4.CG 4.CD1 4.CE1 4.CZ 4.CE2 4.CD2");
  const outwards = normalize(subtract(ring[3], ring[0]));
  const foot = add(centroid(ring), scale(outwards, aside));
  const [template] = peptide.records;
  const atoms = [-0.77, 0.77].map((offset, at) => ({
    ...template,
    ...add(foot, scale(normalOf(ring), height + offset)),
    name: `C${at + 1}`,
    element: "C",
    hetero: true,
  }));
  const residues = [{ name: "ETH", number: 1, insertionCode: "", atoms }];
  return combine(peptide, { data: { chains: [{ name: "B", residues }] } });
}

/** The peptide and a water at this distance from its lysine's NZ. */
export function withWater(distance) {
  const [ce, nz] = atomsOf(peptide, "2.CE 2.NZ");
  const water = waters("W", 1, 1);
  const { x, y, z } = subtract(
    add(nz, scale(normalize(subtract(nz, ce)), distance)),
    water.atoms[0],
  );
  return combine(peptide, shifted(water, x, y, z));
}

/** By kind: the entity, and the atoms that the fault must name. */
export const PLANTED = {
  clash: [withWater(1.2), "A.2..NZ W.1..O"],
  bond: [setBondLength(peptide, atomsOf(peptide, "3.CB 3.OG"), 2.3), "A.3..CB A.3..OG"],
  angle: [
    setBondAngle(peptide, atomsOf(peptide, "3.CA 3.CB 3.OG"), toRadians(150)),
    "A.3..CA A.3..CB A.3..OG",
  ],
  chirality: [
    reflected(peptide, atomsOf(peptide, "1.CB"), atomsOf(peptide, "1.N 1.CA 1.C")),
    "A.1..CA A.1..N A.1..C A.1..CB",
  ],
  "cis-peptide": [withOmega(6, 0), "A.5..CA A.5..C A.6..N A.6..CA"],
  "twisted-peptide": [withOmega(6, 120), "A.5..CA A.5..C A.6..N A.6..CA"],
  "pierced-ring": [withEthane(0), "B.1..C1 B.1..C2"],
};
