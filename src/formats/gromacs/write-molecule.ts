import { Decimal } from "decimal.js";
import { isHydrogenAtom } from "../../forcefield/building-block.ts";
import { layoutOf } from "../../forcefield/forms.ts";
import { parameterText, parameterValues } from "../../forcefield/interaction.ts";
import type { AtomState, MoleculeType, TermList, TopologyAtom } from "../../topology/topology.ts";
import { writeRows } from "../rows.ts";
import type { TextWriter } from "../text-writer.ts";

function stateColumns({ charge, mass }: AtomState): string {
  return ` ${charge.toFixed().padStart(10)} ${String(mass).padStart(10)}`;
}

function signed(charge: Decimal): string {
  return charge.greaterThan(0) ? `+${charge.toFixed()}` : charge.toFixed();
}

const knownTails = new WeakMap<TopologyAtom, string>();

/** The end of an atom's line, which all residues of one kind share. */
function tailOf(atom: TopologyAtom): string {
  const { stateB } = atom;
  let tail = knownTails.get(atom);
  if (tail !== undefined) return tail;
  tail = stateColumns(atom) + (stateB ? ` ${stateB.type}${stateColumns(stateB)}` : "");
  knownTails.set(atom, tail);
  return tail;
}

function writeAtoms(out: TextWriter, { atoms, residues }: MoleculeType): void {
  out.line().line("[ atoms ]");
  out.line(";   nr       type  resnr residue  atom   cgnr     charge       mass");
  const rowCount = residues.reduce((sum, { atomCount }) => sum + atomCount, 0);
  const [serials, groups, kindOf, residueOf, headingOf, endingOf] = Array.from(
    { length: 6 },
    () => new Int32Array(rowCount),
  );
  const kinds = new Map<TopologyAtom, number>();
  const labels: string[] = [];
  const headings = [""];
  const endings = ["\n", "   ; qtot 0\n"];
  let total = new Decimal(0);
  let row = 0;
  const noteAtoms = (from: number, to: number, firstRow: number, label: number): void => {
    let group = firstRow > 0 ? groups[firstRow - 1] : -1;
    for (let index = from, at = firstRow; index < to; index++, at++) {
      const atom = atoms[index];
      serials[at] = index;
      groups[at] = atom.startsChargeGroup ? ++group : group;
      kindOf[at] = kinds.get(atom) ?? kinds.set(atom, kinds.size).size - 1;
      residueOf[at] = label;
    }
  };
  for (const { name, number, insertionCode, firstAtom, atomCount, charge, block } of residues) {
    const code = insertionCode !== "" && /^[a-z]$/i.test(insertionCode) ? insertionCode : " ";
    const label = labels.push(` ${String(number).padStart(6)}${code} ${name.padStart(5)} `) - 1;
    const isNeutral = charge.isZero();
    if (!isNeutral) endings.push(`   ; qtot ${(total = total.plus(charge)).toFixed()}\n`);
    if (atomCount === 0) continue;
    if (block) {
      headingOf[row] = headings.length;
      headings.push(
        `; residue ${String(number).padStart(3)} ${name} rtp ${block} q ${isNeutral ? 0 : signed(charge)}\n`,
      );
    }
    noteAtoms(firstAtom, firstAtom + atomCount, row, label);
    row += atomCount;
    endingOf[row - 1] = endings.length - 1;
  }
  const distinct = [...kinds.keys()];
  writeRows(out, rowCount, [
    { texts: headings, choices: headingOf },
    { serials, width: 6 },
    { texts: distinct.map(({ type }) => ` ${type.padStart(10)}`), choices: kindOf },
    { texts: labels, choices: residueOf },
    { texts: distinct.map(({ name }) => `${name.padStart(6)} `), choices: kindOf },
    { serials: groups, width: 6 },
    { texts: distinct.map(tailOf), choices: kindOf },
    { texts: endings, choices: endingOf },
  ]);
}

/** Here the function number follows the site, and each weight its atom. */
function writeCenterSites(out: TextWriter, list: TermList): void {
  for (const [term, index] of list.interactionIndices.entries()) {
    const [site, ...others] = list.atoms.subarray(
      term * list.atomsPerTerm,
      (term + 1) * list.atomsPerTerm,
    );
    const weights = index < 0 ? [] : parameterValues(list.interactions[index]);
    const columns = others.flatMap((atom, at) => [atom + 1, ...weights.slice(at, at + 1)]);
    out.line([site + 1, layoutOf(list.form).function, ...columns].join(" "));
  }
}

/** Rows of atom indices from 0, each with one of some endings. */
interface IndexRows {
  readonly atoms: Int32Array;
  readonly width: number;
  /** For each row, one less than its place in `endings`. */
  readonly choices: Int32Array;
  /** With their line ends. */
  readonly endings: readonly string[];
}

function writeIndexRows(out: TextWriter, { atoms, width, choices, endings }: IndexRows): void {
  writeRows(out, choices.length, [
    { serials: atoms, perRow: width, width: 5 },
    { texts: endings, choices, first: -1 },
  ]);
}

function rowsOf(list: TermList): IndexRows {
  const { atoms, atomsPerTerm: width, interactionIndices, form } = list;
  const plain = form === "exclusion" ? "" : String(layoutOf(form).function).padStart(5);
  return {
    atoms,
    width,
    choices: interactionIndices,
    endings: [
      `${plain}\n`,
      ...list.interactions.map((each) => `${plain}    ${parameterText(each)}\n`),
    ],
  };
}

/** Virtual sites and their `mirrored` partners share a section, in the order of the sites. */
export function writeTerms(out: TextWriter, list: TermList, mirrored?: TermList): void {
  const { atomsPerTerm } = list;
  const layout = layoutOf(list.form);
  out.line().line(`[ ${layout.directive} ]`);
  if (layout.atoms === 0) return writeCenterSites(out, list);
  const hasFunction = list.form !== "exclusion";
  const labels = ["ai", "aj", "ak", "al", "am"]
    .slice(0, atomsPerTerm)
    .concat(hasFunction ? ["funct"] : []);
  out.line(
    `;${labels
      .map((label) => label.padStart(6))
      .join("")
      .slice(2)}`,
  );
  if (!mirrored) return writeIndexRows(out, rowsOf(list));
  const [own, other] = [list, mirrored].map((each) => rowsOf(each));
  const terms = [own, other]
    .flatMap(({ atoms, choices }, side) =>
      Array.from(choices, (choice, at) => ({
        atoms: Array.from(atoms.subarray(at * atomsPerTerm, (at + 1) * atomsPerTerm)),
        choice: choice + side * own.endings.length,
      })),
    )
    .sort((a, b) => a.atoms[0] - b.atoms[0]);
  const atoms = Int32Array.from(terms.flatMap((term) => term.atoms));
  const choices = Int32Array.from(terms, ({ choice }) => choice);
  writeIndexRows(out, { ...own, atoms, choices, endings: [...own.endings, ...other.endings] });
}

export function writeHeadAndAtoms(out: TextWriter, molecule: MoleculeType): void {
  out.line("[ moleculetype ]").line("; Name            nrexcl");
  out.left(molecule.name, 15).text(" ").integer(molecule.exclusionDepth, 5).line();
  writeAtoms(out, molecule);
}

export function writeTermLists(out: TextWriter, terms: readonly TermList[]): void {
  for (let at = 0; at < terms.length; at++) {
    const list = terms[at];
    const hasMirrored = terms.at(at + 1)?.form === `${list.form}Mirrored`;
    writeTerms(out, list, hasMirrored ? terms[++at] : undefined);
  }
}

export function writeMolecule(out: TextWriter, molecule: MoleculeType): void {
  writeHeadAndAtoms(out, molecule);
  writeTermLists(out, molecule.terms);
}

/** `forceConstant` is in kJ/mol/nm². */
export function writeRestraints(
  out: TextWriter,
  { atoms }: MoleculeType,
  forceConstant: number,
): void {
  out.line("[ position_restraints ]").line("; atom  type      fx      fy      fz");
  const held = new Int32Array(atoms.length);
  let count = 0;
  for (let index = 0; index < atoms.length; index++) {
    const atom = atoms[index];
    const isHeavy =
      atom.mass >= 5 || (atom.mass > 0 && atom.name[0] !== "H" && !isHydrogenAtom(atom));
    if (atom.isRestrained ?? isHeavy) held[count++] = index;
  }
  const endings = [`    1${`  ${forceConstant}`.repeat(3)}\n`];
  writeIndexRows(out, { atoms: held, width: 1, choices: new Int32Array(count).fill(-1), endings });
}
