// Sees a standard residue behind the names of force fields, old files and D-amino acids.
import { findComponent, type Component } from "../../chemistry/components.ts";
import { parentAminoAcid } from "../../chemistry/residue-classes.ts";
import type { Atom } from "../../entity/atom.ts";
import type { Residue } from "../../entity/residue.ts";

/** A residue under the wwPDB's names. */
export interface StandardForm {
  readonly residue: Residue;
  /** The standard residue whose skeleton it has, if any. */
  readonly component: Component | undefined;
  /** Whether its name says that it is that component's mirror image. */
  readonly isMirrored: boolean;
  /** For each of its atoms, in upper case. */
  readonly atomNames: readonly string[];
}

function pairs(text: string): Map<string, string> {
  return new Map(text.split(/\s+/).map((pair) => pair.split(":") as [string, string]));
}

const D_AMINO_ACIDS = /* @__PURE__ */ pairs(
  `DAL:ALA DAR:ARG DSG:ASN DAS:ASP DCY:CYS DGN:GLN DGL:GLU DHI:HIS DIL:ILE DLE:LEU
  DLY:LYS MED:MET DPN:PHE DPR:PRO DSN:SER DTH:THR DTR:TRP DTY:TYR DVA:VAL`,
);
const OTHER_NAMES = /* @__PURE__ */ pairs("LYP:LYS CYN:CYS NAC:NME CT3:NME NHE:NH2");
const AMINO_ACID_ATOMS = /* @__PURE__ */ pairs("OC1:O OT1:O O1:O OC2:OXT OT2:OXT O2:OXT OT:OXT");
const NUCLEOTIDE_ATOMS = /* @__PURE__ */ pairs("O1P:OP1 O2P:OP2 O3P:OP3 C5M:C7");
const OWN_ATOMS: Readonly<Record<string, ReadonlyMap<string, string>>> = {
  ILE: /* @__PURE__ */ pairs("CD:CD1"),
  ACE: /* @__PURE__ */ pairs("CA:CH3"),
  NME: /* @__PURE__ */ pairs("CH3:C CA:C"),
};

/** `RA`, `DT5`, `GUA`, `DCYT` and so on. */
function nucleotideName(name: string): string | undefined {
  const [, sugar, base] = /^([DR]?)([ACGTU][35N]?|ADE|CYT|GUA|THY|URA)$/.exec(name) ?? [];
  return base && (sugar === "D" || base[0] === "T" ? "D" : "") + base[0];
}

function identify(residue: Residue): [name: string | undefined, isMirrored?: boolean] {
  const name = residue.name.toUpperCase();
  if (findComponent(name)) return [name];
  // Ligands share some of the other names, so the atoms have to agree.
  const has = (pattern: RegExp): boolean => residue.records.some((atom) => pattern.test(atom.name));
  if (has(/^C4['*]$/)) return [nucleotideName(name)];
  const other = OTHER_NAMES.get(name);
  if (other?.startsWith("N")) return [residue.atomCount <= 6 ? other : undefined];
  if (!has(/^CA$/)) return [undefined];
  if (D_AMINO_ACIDS.has(name)) return [D_AMINO_ACIDS.get(name), true];
  const known = other ?? parentAminoAcid(name);
  if (known || name.length < 4) return [known];
  // A fourth letter marks an end of the chain (NALA), the hand (DALA) or a state (HISB).
  const marked = /^[NCD]/.test(name) ? parentAminoAcid(name.slice(1)) : undefined;
  return marked ? [marked, name[0] === "D"] : [parentAminoAcid(name.slice(0, 3))];
}

export function standardForm(residue: Residue): StandardForm {
  const [name, isMirrored = false] = identify(residue);
  const component = name === undefined ? undefined : findComponent(name);
  const given = residue.records.map((atom) => atom.name.toUpperCase().replace("*", "'"));
  if (!component) return { residue, component, isMirrored, atomNames: given };
  const general = component.atoms[0].name === "OP3" ? NUCLEOTIDE_ATOMS : AMINO_ACID_ATOMS;
  // In a modified residue, O1 or O2 may belong to the added group.
  const isModified = given.includes("O") && given.some((atom) => /^O[12]$/.test(atom));
  const atomNames = given.map((atom) => {
    const standard = OWN_ATOMS[component.name]?.get(atom) ?? general.get(atom);
    return standard && !isModified && !given.includes(standard) ? standard : atom;
  });
  return { residue, component, isMirrored, atomNames };
}

/** The atom that the wwPDB calls this. */
export function atomNamed({ residue, atomNames }: StandardForm, name: string): Atom | undefined {
  const index = atomNames.indexOf(name);
  return index < 0 ? undefined : residue.atoms[index];
}
