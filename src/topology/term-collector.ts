import { TERM_KINDS, type TermKind } from "../forcefield/block-terms.ts";
import type { InteractionForm } from "../forcefield/forms.ts";
import { isParametrized, type Interaction } from "../forcefield/interaction.ts";
import type { TermList } from "./topology.ts";

function enlarged(array: Int32Array, length: number): Int32Array {
  const larger = new Int32Array(length);
  larger.set(array);
  return larger;
}

/** A growing TermList. */
export class TermListBuilder {
  readonly #identity: Pick<TermList, "kind" | "form" | "atomsPerTerm">;
  readonly #interactions = new Map<Interaction, number>();
  #atoms: Int32Array;
  #indices: Int32Array = new Int32Array(16);
  #count = 0;

  constructor(kind: TermKind, form: InteractionForm, atomsPerTerm: number) {
    this.#identity = { kind, form, atomsPerTerm };
    this.#atoms = new Int32Array(16 * atomsPerTerm);
  }

  add(atoms: ArrayLike<number>, interaction?: Interaction): void {
    if (this.#count === this.#indices.length) this.#grow(1);
    const width = this.#identity.atomsPerTerm;
    for (let at = 0; at < width; at++) this.#atoms[this.#count * width + at] = atoms[at];
    this.#indices[this.#count++] = interaction ? this.#indexOf(interaction) : -1;
  }

  /** Adds terms that go by type, from the atoms of all in a row. */
  readonly addPlain = (atoms: Int32Array): void => {
    const width = this.#identity.atomsPerTerm;
    const count = atoms.length / width;
    if (this.#count + count > this.#indices.length) this.#grow(count);
    this.#atoms.set(atoms, this.#count * width);
    this.#indices.fill(-1, this.#count, (this.#count += count));
  };

  finish(): TermList {
    return {
      ...this.#identity,
      atoms: this.#atoms.slice(0, this.#count * this.#identity.atomsPerTerm),
      interactionIndices: this.#indices.slice(0, this.#count),
      interactions: [...this.#interactions.keys()],
    };
  }

  #grow(count: number): void {
    const room = 2 * (this.#count + count);
    this.#atoms = enlarged(this.#atoms, room * this.#identity.atomsPerTerm);
    this.#indices = enlarged(this.#indices, room);
  }

  #indexOf(interaction: Interaction): number {
    if (!isParametrized(interaction)) return -1;
    const index = this.#interactions.get(interaction) ?? this.#interactions.size;
    this.#interactions.set(interaction, index);
    return index;
  }
}

/** Sorts terms into one list for each role and form. */
export class TermCollector {
  readonly #lists = new Map<string, TermListBuilder>();
  #last:
    | { kind: TermKind; form: InteractionForm; width: number; list: TermListBuilder }
    | undefined;

  list(kind: TermKind, form: InteractionForm, atomsPerTerm: number): TermListBuilder {
    const key = `${kind} ${form} ${atomsPerTerm}`;
    let list = this.#lists.get(key);
    if (!list) this.#lists.set(key, (list = new TermListBuilder(kind, form, atomsPerTerm)));
    return list;
  }

  add(kind: TermKind, atoms: ArrayLike<number>, interaction: Interaction): void {
    // Terms come in runs of one kind and form.
    const last = this.#last;
    const isSame =
      last?.kind === kind && last.form === interaction.form && last.width === atoms.length;
    const list = isSame ? last.list : this.list(kind, interaction.form, atoms.length);
    if (!isSame) this.#last = { kind, form: interaction.form, width: atoms.length, list };
    list.add(atoms, interaction);
  }

  /** The lists that have terms, in the order of a topology's sections. */
  finish(): TermList[] {
    return [...this.#lists.values()]
      .map((list) => list.finish())
      .filter((list) => list.atoms.length > 0)
      .sort((a, b) => TERM_KINDS.indexOf(a.kind) - TERM_KINDS.indexOf(b.kind));
  }
}
