import type { Interaction } from "../forcefield/interaction.ts";
import type { MoleculeLayout, StampedTerm } from "./molecule-layout.ts";
import { pathKey, type TemplateTerm } from "./residue-template.ts";

const NONE: readonly Interaction[] = [];

/** Finds the angles and dihedrals that blocks list for a path of bonded atoms. */
export class ListedPaths {
  readonly #layout: MoleculeLayout;
  readonly #kind: "angles" | "dihedrals";
  readonly #used = new Map<number, Set<TemplateTerm>>();
  /** 1 for each atom that can be inside a listed path. The others need no lookup by name. */
  readonly mayBeInner: Uint8Array;

  constructor(layout: MoleculeLayout, kind: "angles" | "dihedrals") {
    this.#layout = layout;
    this.#kind = kind;
    this.mayBeInner = new Uint8Array(layout.atoms.length);
    const templates = [...new Set(layout.residues.map(({ template }) => template))];
    // A prefix can mean any residue that is bonded to this one.
    const foreign = templates.flatMap(({ innerNames }) =>
      innerNames[kind].flatMap((name) => (/^[-+]/.test(name) ? name.slice(1) : [])),
    );
    const names = new Map(
      templates.map((each) => [each, [...new Set([...each.innerNames[kind], ...foreign])]]),
    );
    layout.residues.forEach(({ template }, residue) => {
      const own = names.get(template) ?? [];
      for (let at = 0; at < own.length; at++) {
        const atom = layout.find(residue, own[at]);
        if (atom >= 0) this.mayBeInner[atom] = 1;
      }
    });
  }

  /** As in GROMACS, the first and the last residue on the path are asked. */
  find(path: ArrayLike<number>): readonly Interaction[] {
    if (!this.mayBeInner[path[1]] || !this.mayBeInner[path[path.length - 2]]) return NONE;
    const { residueOf } = this.#layout;
    let first = residueOf[path[0]];
    let last = first;
    for (let at = 1; at < path.length; at++) {
      first = Math.min(first, residueOf[path[at]]);
      last = Math.max(last, residueOf[path[at]]);
    }
    if (first === last) {
      const { termsByPath, atoms } = this.#layout.residues[first].template;
      return this.#take(
        first,
        termsByPath.get(pathKey(path, this.#layout.firstAtoms[first], atoms.length)),
      );
    }
    const before = this.#findByNames(first, path);
    const after = this.#findByNames(last, path);
    return after.length === 0 ? before : before.concat(after);
  }

  /** The listed terms that matched no path although their atoms exist. */
  leftOver(): StampedTerm[] {
    const terms: StampedTerm[] = [];
    this.#layout.residues.forEach(({ template }, residue) => {
      const listed = template.terms[this.#kind];
      if (listed.length === 0) return;
      for (const term of listed) {
        const atoms = !this.#used.get(residue)?.has(term) && this.#layout.resolve(residue, term);
        if (atoms) terms.push({ atoms, interaction: term.interaction });
      }
    });
    return terms;
  }

  #findByNames(residue: number, path: ArrayLike<number>): readonly Interaction[] {
    const layout = this.#layout;
    const { termsByPath, hasOuterPaths } = layout.residues[residue].template;
    if (!hasOuterPaths) return NONE;
    let names = layout.nameFrom(residue, path[0]);
    for (let at = 1; at < path.length; at++) names += ` ${layout.nameFrom(residue, path[at])}`;
    return this.#take(residue, termsByPath.get(names));
  }

  #take(residue: number, terms: readonly TemplateTerm[] | undefined): readonly Interaction[] {
    if (!terms) return NONE;
    const used = this.#used.get(residue) ?? new Set();
    this.#used.set(residue, used);
    for (const term of terms) used.add(term);
    return terms.map((term) => term.interaction);
  }
}
