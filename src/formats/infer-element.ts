// Elements from atom names, for files that state none.
import { findElement } from "../chemistry/elements.ts";

/** Californium: no structure holds anything heavier, while NH, SG and HS are common names. */
const HEAVIEST = 98;

/** The ions that CHARMM and AMBER do not name by their symbol. */
const ION_NAMES: ReadonlyMap<string, string> = new Map([
  ["LIT", "Li"],
  ["SOD", "Na"],
  ["POT", "K"],
  ["RUB", "Rb"],
  ["CES", "Cs"],
  ["CAL", "Ca"],
  ["BAR", "Ba"],
  ["CLA", "Cl"],
  ["IOD", "I"],
]);

/** What the residue around an atom says about its name. */
export interface NameContext {
  readonly residueName: string;
  /** Whether the residue has no atom of another name. */
  readonly isAlone: boolean;
  readonly isAminoAcid: boolean;
  /** Whether a PDB file puts the name in the columns of a two-letter symbol. */
  readonly isTwoLetterAligned: boolean;
}

function symbolOf(letters: string): string | undefined {
  const element = findElement(letters);
  return element && element.number <= HEAVIEST ? element.symbol : undefined;
}

function leadingLetters(name: string): string {
  return /^\d*([A-Za-z]*)/.exec(name)?.[1] ?? "";
}

/** For names that start with H, C, N, O, S or P, whose second letter is mostly a position. */
function startsWithTwoLetterSymbol(name: string, context: NameContext): boolean {
  if (context.isAminoAcid && /^([CNOSH][ABGDEZH]|H)/i.test(name)) return /^SE$/i.test(name);
  if (/^H/i.test(name)) return context.isTwoLetterAligned && /^HG$/i.test(name);
  if (context.isTwoLetterAligned || /^[A-Z][a-z]/.test(name)) return true;
  // CHARMM's alanine dipeptide has carbons named CL and CLP.
  if (/^CL/i.test(name)) return context.residueName !== "ALAD";
  if (/^CO$/i.test(name)) return /^(B1[2MZ]|CNC|CO[BHY]|NCO)$/.test(context.residueName);
  return /^(SE|SI|CU|NI|PT)\d*$/i.test(name);
}

/** The element's symbol, or an empty string for a virtual site or a name that gives no clue. */
export function inferElement(name: string, context: NameContext): string {
  const letters = leadingLetters(name).toUpperCase();
  if (context.isAlone) {
    const residueLetters = leadingLetters(context.residueName).toUpperCase();
    const named = ION_NAMES.get(residueLetters) ?? symbolOf(residueLetters);
    const ion = ION_NAMES.get(letters) ?? symbolOf(letters);
    if (ion && (ion === named || residueLetters === "ION")) return ion;
  }
  const first = letters.charAt(0);
  const twoLetters = symbolOf(letters.slice(0, 2));
  if (/[HCNOSP]/.test(first)) {
    return twoLetters && !/^\d/.test(name) && startsWithTwoLetterSymbol(name, context)
      ? twoLetters
      : first;
  }
  // GROMACS's dummy masses are MN1, MCB1, MNZ2 and the like.
  if (letters === "DUM" || (first === "M" && (context.isAminoAcid || letters.length > 2)))
    return "";
  return twoLetters ?? (/[BDFI]/.test(first) ? first : "");
}
