import { Decimal } from "decimal.js";
import { isHydrogenAtom } from "../../forcefield/building-block.ts";
import { layoutOf } from "../../forcefield/forms.ts";
import { parameterText, parameterValues } from "../../forcefield/interaction.ts";
import type { AtomState, MoleculeType, TermList, TopologyAtom } from "../../topology/topology.ts";
import type { TextWriter } from "../text-writer.ts";
import { writeIndexRows, type IndexRows } from "./index-rows.ts";

function stateColumns({ charge, mass }: AtomState): string {
  return ` ${charge.toFixed().padStart(10)} ${String(mass).padStart(10)}`;
}

function signed(charge: Decimal): string {
  return charge.greaterThan(0) ? `+${charge.toFixed()}` : charge.toFixed();
}

/** The parts of an atom's line that all residues of one kind share. */
interface AtomColumns {
  readonly type: string;
  readonly name: string;
  readonly tail: string;
}

const knownColumns = new WeakMap<TopologyAtom, AtomColumns>();

function columnsOf(atom: TopologyAtom): AtomColumns {
  const { type, name, stateB } = atom;
  const tail = stateColumns(atom) + (stateB ? ` ${stateB.type}${stateColumns(stateB)}` : "");
  const columns = { type: ` ${type.padStart(10)}`, name: `${name.padStart(6)} `, tail };
  knownColumns.set(atom, columns);
  return columns;
}

function writeAtoms(out: TextWriter, { atoms, residues }: MoleculeType): void {
  out.line().line("[ atoms ]");
  out.line(";   nr       type  resnr residue  atom   cgnr     charge       mass");
  let chargeGroup = 0;
  let total = new Decimal(0);
  let totalText = "0";
  for (const { name, number, insertionCode, firstAtom, atomCount, charge, block } of residues) {
    const code = insertionCode !== "" && /^[a-z]$/i.test(insertionCode) ? insertionCode : " ";
    const isNeutral = charge.isZero();
    if (!isNeutral) totalText = (total = total.plus(charge)).toFixed();
    const residue = ` ${String(number).padStart(6)}${code} ${name.padStart(5)} `;
    let text = block
      ? `; residue ${String(number).padStart(3)} ${name} rtp ${block} q ${isNeutral ? 0 : signed(charge)}\n`
      : "";
    for (let index = firstAtom, end = firstAtom + atomCount; index < end; index++) {
      const atom = atoms[index];
      const columns = knownColumns.get(atom) ?? columnsOf(atom);
      const serial = `${index + 1}`.padStart(6);
      if (atom.startsChargeGroup) chargeGroup++;
      const group = chargeGroup === index + 1 ? serial : `${chargeGroup}`.padStart(6);
      text += serial + columns.type + residue + columns.name + group + columns.tail;
      text += index + 1 === end ? `   ; qtot ${totalText}\n` : "\n";
    }
    out.text(text);
  }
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
export function writeTerms(
  out: TextWriter,
  list: TermList,
  atomCount: number,
  mirrored?: TermList,
): void {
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
  if (!mirrored) return writeIndexRows(out, rowsOf(list), atomCount);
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
  writeIndexRows(
    out,
    { ...own, atoms, choices, endings: [...own.endings, ...other.endings] },
    atomCount,
  );
}

export function writeMolecule(out: TextWriter, molecule: MoleculeType): void {
  out.line("[ moleculetype ]").line("; Name            nrexcl");
  out.left(molecule.name, 15).text(" ").integer(molecule.exclusionDepth, 5).line();
  writeAtoms(out, molecule);
  const { terms } = molecule;
  for (let at = 0; at < terms.length; at++) {
    const list = terms[at];
    const hasMirrored = terms.at(at + 1)?.form === `${list.form}Mirrored`;
    writeTerms(out, list, molecule.atoms.length, hasMirrored ? terms[++at] : undefined);
  }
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
  writeIndexRows(
    out,
    { atoms: held, width: 1, choices: new Int32Array(count).fill(-1), endings },
    atoms.length,
  );
}
