import type { TermKind } from "../forcefield/block-terms.ts";
import type { Interaction } from "../forcefield/interaction.ts";
import type { ResidueTemplate, TemplateTerm } from "./residue-template.ts";
import type { TopologyAtom } from "./topology.ts";

/** One copy of a template in a molecule. */
export interface PlacedResidue {
  readonly template: ResidueTemplate;
  readonly name: string;
  readonly number: number;
  readonly insertionCode: string;
  /** The indices of the residues that `-` and `+` mean; −1 at an end. */
  readonly previous: number;
  readonly next: number;
}

/** A term with its atoms as indices into the molecule. */
export interface StampedTerm {
  readonly atoms: number[];
  readonly interaction: Interaction;
}

/** Numbers the atoms of a molecule, and translates between those numbers and blocks' names. */
export class MoleculeLayout {
  readonly residues: readonly PlacedResidue[];
  readonly templates: readonly ResidueTemplate[];
  readonly atoms: TopologyAtom[] = [];
  readonly firstAtoms: Int32Array;
  readonly residueOf: Int32Array;

  constructor(residues: readonly PlacedResidue[]) {
    this.residues = residues;
    this.templates = [...new Set(residues.map(({ template }) => template))];
    this.firstAtoms = new Int32Array(residues.length + 1);
    residues.forEach(({ template }, at) => {
      this.atoms.push(...template.atoms);
      this.firstAtoms[at + 1] = this.atoms.length;
    });
    this.residueOf = new Int32Array(this.atoms.length);
    for (let at = 0; at < residues.length; at++) {
      this.residueOf.fill(at, this.firstAtoms[at], this.firstAtoms[at + 1]);
    }
  }

  /** The index of a residue's atom; −1 when there is no such residue or atom. */
  find(residue: number, name: string): number {
    const index = residue < 0 ? undefined : this.residues[residue].template.indexByName.get(name);
    return index === undefined ? -1 : this.firstAtoms[residue] + index;
  }

  /** The atoms of a residue's term; undefined when one is absent. */
  resolve(residue: number, term: TemplateTerm): number[] | undefined {
    const { previous, next } = this.residues[residue];
    const first = this.firstAtoms[residue];
    const references = term.atoms;
    const atoms = Array<number>(references.length);
    for (let at = 0; at < references.length; at++) {
      const reference = references[at];
      const index =
        typeof reference === "string"
          ? this.find(reference[0] === "-" ? previous : next, reference.slice(1))
          : reference < 0
            ? -1
            : first + reference;
      if (index < 0) return undefined;
      atoms[at] = index;
    }
    return atoms;
  }

  /** The terms of one role whose atoms all exist, residue by residue. */
  stamp(
    kind: TermKind | "otherBonds",
    onAbsent?: (residue: number, term: Interaction) => void,
  ): StampedTerm[] {
    const stamped: StampedTerm[] = [];
    if (kind !== "otherBonds" && this.templates.every(({ terms }) => terms[kind].length === 0))
      return stamped;
    for (let residue = 0; residue < this.residues.length; residue++) {
      const { template } = this.residues[residue];
      const terms = kind === "otherBonds" ? template.otherBonds : template.terms[kind];
      for (let at = 0; at < terms.length; at++) {
        const term = terms[at];
        const atoms = this.resolve(residue, term);
        if (atoms) stamped.push({ atoms, interaction: term.interaction });
        else onAbsent?.(residue, term.interaction);
      }
    }
    return stamped;
  }

  /** The two atoms of each plain bond, and then of each of `others`. */
  bondEnds(others: readonly StampedTerm[]): Int32Array {
    const { residues, firstAtoms } = this;
    const total = residues.reduce((sum, { template }) => sum + template.plainBonds.length, 0);
    const ends = new Int32Array(total + 2 * others.length);
    let count = 0;
    residues.forEach(({ template: { plainBonds } }, residue) => {
      const first = firstAtoms[residue];
      const start = count;
      for (let at = 0; at < plainBonds.length; at++) ends[start + at] = first + plainBonds[at];
      count += plainBonds.length;
    });
    for (let at = 0; at < others.length; at++) {
      ends[count++] = others[at].atoms[0];
      ends[count++] = others[at].atoms[1];
    }
    return ends;
  }

  /** What a residue's block would call an atom. */
  nameFrom(residue: number, atom: number): string {
    const { name } = this.atoms[atom];
    const other = this.residueOf[atom];
    if (other === residue) return name;
    // The neighbours come first, since the one before a ring's first residue is its last.
    const { previous, next } = this.residues[residue];
    return (other === previous || (other !== next && other < residue) ? "-" : "+") + name;
  }
}
