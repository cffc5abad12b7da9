// Sees a standard residue behind the names of force fields, old files and D-amino acids.
import { findComponent, type Component } from "../../chemistry/components.ts";
import { mirrorImageOf, plainAtomName, wwpdbAtomName } from "../../chemistry/other-names.ts";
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

const OTHER_NAMES = new Map(
  Object.entries({ LYP: "LYS", CYN: "CYS", NAC: "NME", CT3: "NME", NHE: "NH2" }),
);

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
  if (mirrorImageOf(name)) return [mirrorImageOf(name), true];
  const known = other ?? parentAminoAcid(name);
  if (known || name.length < 4) return [known];
  // A fourth letter marks an end of the chain (NALA), the hand (DALA) or a state (HISB).
  const marked = /^[NCD]/.test(name) ? parentAminoAcid(name.slice(1)) : undefined;
  return marked ? [marked, name[0] === "D"] : [parentAminoAcid(name.slice(0, 3))];
}

export function standardForm(residue: Residue): StandardForm {
  const [name, isMirrored = false] = identify(residue);
  const component = name === undefined ? undefined : findComponent(name);
  const given = residue.records.map((atom) => plainAtomName(atom.name));
  if (!component) return { residue, component, isMirrored, atomNames: given };
  const isPeptide = component.atoms[0].name !== "OP3";
  // In a modified residue, O1 or O2 may belong to the added group.
  const isModified = given.includes("O") && given.some((atom) => /^O[12]$/.test(atom));
  const atomNames = given.map((atom) => {
    const standard = wwpdbAtomName(atom, component.name, isPeptide);
    return !isModified && !given.includes(standard) ? standard : atom;
  });
  return { residue, component, isMirrored, atomNames };
}

/** The atom that the wwPDB calls this. */
export function atomNamed({ residue, atomNames }: StandardForm, name: string): Atom | undefined {
  const index = atomNames.indexOf(name);
  return index < 0 ? undefined : residue.atoms[index];
}
