/** Terms of one formula, packed for an inner loop. */
export interface TermGroup {
  /** The energy term that they add to, as GROMACS names it. */
  readonly name: string;
  readonly formula: Formula;
  readonly count: number;
  /** Indices in the system, the same number for each term. */
  readonly atoms: Int32Array;
  /** Parameters in nm, radians and kJ/mol, the same number for each term. */
  readonly values: Float64Array;
  /** Of the last evaluation: each term's energy, and its length or angle. */
  readonly energies: Float64Array;
  readonly measures: Float64Array;
}

export type Formula =
  | "spring"
  | "quarticSpring"
  | "morse"
  | "cubic"
  | "fene"
  | "flatSpring"
  | "bend"
  | "cosineBend"
  | "periodic"
  | "twist"
  | "cosinePowers"
  | "cmap"
  | "tether"
  | "hand"
  | "pairRepulsion"
  | "pairCoulomb"
  | "excludedCoulomb";

/** A growing TermGroup. */
export class GroupBuilder {
  readonly atoms: number[] = [];
  readonly #values: number[] = [];
  #count = 0;

  /** Ends a term whose atoms have been pushed. */
  endTerm(values: readonly number[]): void {
    for (let at = 0; at < values.length; at++) this.#values.push(values[at]);
    this.#count++;
  }

  add(atoms: readonly number[], values: readonly number[]): void {
    this.atoms.push(...atoms);
    this.endTerm(values);
  }

  finish(name: string, formula: Formula): TermGroup {
    const count = this.#count;
    return {
      name,
      formula,
      count,
      atoms: new Int32Array(this.atoms),
      values: new Float64Array(this.#values),
      energies: new Float64Array(count),
      measures: new Float64Array(count),
    };
  }
}

/** Sorts terms into one group for each name and formula. */
export class GroupCollector {
  readonly #groups = new Map<string, readonly [string, Formula, GroupBuilder]>();

  group(name: string, formula: Formula): GroupBuilder {
    const key = `${name} ${formula}`;
    const entry = this.#groups.get(key) ?? [name, formula, new GroupBuilder()];
    this.#groups.set(key, entry);
    return entry[2];
  }

  finish(): TermGroup[] {
    return [...this.#groups.values()]
      .map(([name, formula, builder]) => builder.finish(name, formula))
      .filter(({ count }) => count > 0);
  }
}
