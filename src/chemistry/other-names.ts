// The wwPDB's names behind those of force fields and old files.
import { AMINO_ACIDS, type AminoAcid } from "./amino-acids.ts";

type Renamings = Readonly<Record<string, string | undefined>>;

/** In the order of `AMINO_ACIDS`. */
const D_NAMES =
  "DAL DAR DSG DAS DCY DGN DGL - DHI DIL DLE DLY MED DPN DPR DSN DTH DTR DTY DVA".split(" ");

const IN_NUCLEOTIDES: Renamings = { O1P: "OP1", O2P: "OP2", O3P: "OP3", C5M: "C7" };
const IN_PROTEINS: Renamings = {
  OT1: "O",
  OC2: "O",
  O1: "O",
  "O'": "O",
  OT2: "OXT",
  OC1: "OXT",
  O2: "OXT",
  OT: "OXT",
  "O''": "OXT",
};
const IN_RESIDUES: Readonly<Record<string, Renamings | undefined>> = {
  ILE: { CD: "CD1" },
  ACE: { CA: "CH3", CAY: "CH3", CY: "C", OY: "O" },
  NME: { CH3: "C", CA: "C", CAT: "C", NT: "N" },
};

/** The L amino acid whose mirror image has this wwPDB name. */
export function mirrorImageOf(name: string): AminoAcid | undefined {
  return name.length === 3 ? AMINO_ACIDS[D_NAMES.indexOf(name.toUpperCase())] : undefined;
}

/** In upper case, with a prime for a star. */
export function plainAtomName(name: string): string {
  return /[a-z*]/.test(name) ? name.toUpperCase().replace("*", "'") : name;
}

/** The wwPDB's name for a heavy atom, which is given by its plain name. */
export function wwpdbAtomName(name: string, residue: string, isPeptide: boolean): string {
  return IN_RESIDUES[residue]?.[name] ?? (isPeptide ? IN_PROTEINS : IN_NUCLEOTIDES)[name] ?? name;
}
