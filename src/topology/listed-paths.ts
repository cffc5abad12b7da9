import type { Interaction } from "../forcefield/interaction.ts";
import type { MoleculeLayout, StampedTerm } from "./molecule-layout.ts";
import type { TemplateTerm } from "./residue-template.ts";

const NONE: readonly Interaction[] = [];

/** Finds the angles and dihedrals that blocks list for a path of bonded atoms. */
export class ListedPaths {
  readonly #layout: MoleculeLayout;
  /** Spares most paths the lookup by name. */
  readonly #mayBeInner: Uint8Array;
  readonly #used: (Set<TemplateTerm> | undefined)[];

  constructor(layout: MoleculeLayout) {
    this.#layout = layout;
    const templates = new Set(layout.residues.map(({ template }) => template));
    const inner = new Set([...templates].flatMap(({ innerNames }) => [...innerNames]));
    this.#mayBeInner = new Uint8Array(layout.atoms.length);
    if (inner.size > 0) {
      layout.atoms.forEach(({ name }, at) => (this.#mayBeInner[at] = Number(inner.has(name))));
    }
    this.#used = layout.residues.map(() => undefined);
  }

  /** As in GROMACS, the first and the last residue on the path are asked. */
  find(path: Int32Array): readonly Interaction[] {
    if (!this.#mayBeInner[path[1]] || !this.#mayBeInner[path[path.length - 2]]) return NONE;
    const { residueOf } = this.#layout;
    let first = residueOf[path[0]];
    let last = first;
    for (let at = 1; at < path.length; at++) {
      first = Math.min(first, residueOf[path[at]]);
      last = Math.max(last, residueOf[path[at]]);
    }
    const found = this.#findIn(first, path);
    return first === last ? found : [...found, ...this.#findIn(last, path)];
  }

  /** The listed terms that matched no path although their atoms exist. */
  leftOver(kind: "angles" | "dihedrals"): StampedTerm[] {
    const terms: StampedTerm[] = [];
    this.#layout.residues.forEach(({ template }, residue) => {
      for (const term of template.terms[kind]) {
        const atoms = !this.#used[residue]?.has(term) && this.#layout.resolve(residue, term);
        if (atoms) terms.push({ atoms, interaction: term.interaction });
      }
    });
    return terms;
  }

  #findIn(residue: number, path: Int32Array): readonly Interaction[] {
    const layout = this.#layout;
    const { termsByPath } = layout.residues[residue].template;
    if (termsByPath.size === 0) return NONE;
    let names = layout.nameFrom(residue, path[0]);
    for (let at = 1; at < path.length; at++) names += ` ${layout.nameFrom(residue, path[at])}`;
    const terms = termsByPath.get(names);
    if (!terms) return NONE;
    const used = (this.#used[residue] ??= new Set());
    for (const term of terms) used.add(term);
    return terms.map((term) => term.interaction);
  }
}
