import { Decimal } from "decimal.js";
import { isHydrogenAtom } from "../../forcefield/building-block.ts";
import { layoutOf } from "../../forcefield/forms.ts";
import { parameterText, parameterValues } from "../../forcefield/interaction.ts";
import type { AtomState, MoleculeType, TermList, TopologyAtom } from "../../topology/topology.ts";
import type { TextWriter } from "../text-writer.ts";

function stateColumns({ charge, mass }: AtomState): string {
  return ` ${charge.toFixed().padStart(10)} ${String(mass).padStart(10)}`;
}

function signed(charge: Decimal): string {
  return charge.greaterThan(0) ? `+${charge.toFixed()}` : charge.toFixed();
}

function writeAtoms(out: TextWriter, { atoms, residues }: MoleculeType): void {
  out.line().line("[ atoms ]");
  out.line(";   nr       type  resnr residue  atom   cgnr     charge       mass");
  // Residues of one kind share their atoms, so each is formatted once.
  const tails = new Map<TopologyAtom, string>();
  let chargeGroup = 0;
  let total = new Decimal(0);
  let totalText = "0";
  for (const { name, number, insertionCode, firstAtom, atomCount, charge, block } of residues) {
    const code = /^[a-z]$/i.test(insertionCode) ? insertionCode : " ";
    if (block)
      out
        .text("; residue ")
        .integer(number, 3)
        .line(` ${name} rtp ${block} q ${signed(charge)}`);
    if (!charge.isZero()) totalText = (total = total.plus(charge)).toFixed();
    const residueColumns = ` ${String(number).padStart(6)}${code} ${name.padStart(5)} `;
    for (let index = firstAtom; index < firstAtom + atomCount; index++) {
      const atom = atoms[index];
      let tail = tails.get(atom);
      if (tail === undefined) {
        tail =
          stateColumns(atom) +
          (atom.stateB ? ` ${atom.stateB.type}${stateColumns(atom.stateB)}` : "");
        tails.set(atom, tail);
      }
      if (atom.startsChargeGroup) chargeGroup++;
      out
        .integer(index + 1, 6)
        .text(" ")
        .right(atom.type, 10)
        .text(residueColumns)
        .right(atom.name, 6);
      out.text(" ").integer(chargeGroup, 6).text(tail);
      out.line(index + 1 === firstAtom + atomCount ? `   ; qtot ${totalText}` : "");
    }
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

function termWriter(out: TextWriter, list: TermList): (term: number) => void {
  const { atoms, atomsPerTerm, interactionIndices, form } = list;
  const plain = form === "exclusion" ? "" : ` ${String(layoutOf(form).function).padStart(5)}`;
  const tails = list.interactions.map((interaction) => `${plain}    ${parameterText(interaction)}`);
  return (term) => {
    let at = term * atomsPerTerm;
    out.integer(atoms[at++] + 1, 5);
    for (let n = 1; n < atomsPerTerm; n++) out.text(" ").integer(atoms[at++] + 1, 5);
    out.line(interactionIndices[term] < 0 ? plain : tails[interactionIndices[term]]);
  };
}

/** Virtual sites and their `mirrored` partners share a section, in the order of the sites. */
export function writeTerms(out: TextWriter, list: TermList, mirrored?: TermList): void {
  const { atoms, atomsPerTerm, interactionIndices } = list;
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
  const [write, writeMirrored] = [list, mirrored ?? list].map((own) => termWriter(out, own));
  const others = mirrored?.atoms ?? new Int32Array(0);
  let other = 0;
  const writeMirroredBefore = (site: number): void => {
    for (; other < others.length && others[other] < site; other += atomsPerTerm)
      writeMirrored(other / atomsPerTerm);
  };
  for (let term = 0; term < interactionIndices.length; term++) {
    if (mirrored) writeMirroredBefore(atoms[term * atomsPerTerm]);
    write(term);
  }
  writeMirroredBefore(Infinity);
}

export function writeMolecule(out: TextWriter, molecule: MoleculeType): void {
  out.line("[ moleculetype ]").line("; Name            nrexcl");
  out.left(molecule.name, 15).text(" ").integer(molecule.exclusionDepth, 5).line();
  writeAtoms(out, molecule);
  const { terms } = molecule;
  for (let at = 0; at < terms.length; at++) {
    const list = terms[at];
    const hasMirrored = terms.at(at + 1)?.form === `${list.form}Mirrored`;
    writeTerms(out, list, hasMirrored ? terms[++at] : undefined);
  }
}

/** `forceConstant` is in kJ/mol/nm². */
export function writeRestraints(
  out: TextWriter,
  { atoms }: MoleculeType,
  forceConstant: number,
): void {
  out.line("[ position_restraints ]").line("; atom  type      fx      fy      fz");
  const tail = `     1${`  ${forceConstant}`.repeat(3)}`;
  for (let index = 0; index < atoms.length; index++) {
    const atom = atoms[index];
    if (atom.isRestrained ?? (atom.mass > 0 && !isHydrogenAtom(atom)))
      out.integer(index + 1, 6).line(tail);
  }
}
