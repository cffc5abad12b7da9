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
  readonly atoms: readonly number[];
  readonly interaction: Interaction;
}

/** Numbers the atoms of a molecule, and translates between those numbers and blocks' names. */
export class MoleculeLayout {
  readonly residues: readonly PlacedResidue[];
  readonly atoms: TopologyAtom[] = [];
  readonly firstAtoms: Int32Array;
  readonly residueOf: Int32Array;

  constructor(residues: readonly PlacedResidue[]) {
    this.residues = residues;
    this.firstAtoms = new Int32Array(residues.length + 1);
    residues.forEach(({ template }, at) => {
      for (const atom of template.atoms) this.atoms.push(atom);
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
    const atoms: number[] = [];
    for (const reference of term.atoms) {
      const index =
        typeof reference === "string"
          ? this.find(reference.startsWith("-") ? previous : next, reference.slice(1))
          : reference < 0
            ? -1
            : this.firstAtoms[residue] + reference;
      if (index < 0) return undefined;
      atoms.push(index);
    }
    return atoms;
  }

  /** The terms of one role whose atoms all exist, residue by residue. */
  stamp(kind: TermKind, onAbsent?: (residue: number, term: Interaction) => void): StampedTerm[] {
    const stamped: StampedTerm[] = [];
    for (let residue = 0; residue < this.residues.length; residue++) {
      for (const term of this.residues[residue].template.terms[kind]) {
        const atoms = this.resolve(residue, term);
        if (atoms) stamped.push({ atoms, interaction: term.interaction });
        else onAbsent?.(residue, term.interaction);
      }
    }
    return stamped;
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
