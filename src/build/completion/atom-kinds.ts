import { findElement } from "../../chemistry/elements.ts";

/** The classes of atom that contact energies tell apart. */
export const KINDS = [
  "methylene",
  "methyl",
  "aromatic",
  "polarCarbon",
  "donor",
  "cation",
  "ringNitrogen",
  "carbonyl",
  "anion",
  "hydroxyl",
  "sulfur",
  "mainN",
  "mainCA",
  "mainC",
  "mainO",
  "mainH",
  "water",
  "metal",
] as const;

export type KindName = (typeof KINDS)[number];

/** By `RESIDUE:ATOM`, or by `ATOM` in any amino acid or nucleotide. */
const NAMED: Partial<Record<KindName, string>> = {
  methyl: "ALA:CB VAL:CG1 CG2 LEU:CD1 LEU:CD2 ILE:CD1 MET:CE MSE:CE C7",
  aromatic: "PHE:CG TYR:CG TRP:CG HIS:CG CD1 CD2 CE1 CE2 CE3 CZ CZ2 CZ3 CH2 C2 C4 C5 C6 C8",
  polarCarbon: "ASP:CG ASN:CG GLU:CD GLN:CD ARG:CZ",
  donor: "ND2 GLN:NE2 NE1 N2 N4 N6 G:N1 DG:N1 U:N3 DT:N3",
  cation: "NZ NE NH1 NH2",
  carbonyl: "ASN:OD1 GLN:OE1 O2 O4 O6 O3' O4' O5'",
  anion: "OD1 OD2 OE1 OE2 OXT OP1 OP2 OP3",
  mainN: "N",
  mainCA: "CA",
  mainC: "C",
  mainO: "O",
};

const BY_ELEMENT: Readonly<Record<string, KindName | undefined>> = {
  C: "methylene",
  N: "ringNitrogen",
  O: "hydroxyl",
  F: "carbonyl",
};

const byName = new Map(
  Object.entries(NAMED).flatMap(([kind, names]) =>
    names.split(" ").map((name) => [name, kind as KindName]),
  ),
);

/** An atom's index in `KINDS`. Names count only in a polymer; elsewhere the element decides. */
export function kindOf(residue: string, atom: string, element: string, inPolymer: boolean): number {
  const named =
    inPolymer && element === atom[0] && (byName.get(`${residue}:${atom}`) ?? byName.get(atom));
  return KINDS.indexOf(
    named || (BY_ELEMENT[element] ?? (findElement(element)?.isMetal ? "metal" : "sulfur")),
  );
}

export const [MAIN_N, MAIN_H, WATER, METAL] = (["mainN", "mainH", "water", "metal"] as const).map(
  (name) => KINDS.indexOf(name),
);
