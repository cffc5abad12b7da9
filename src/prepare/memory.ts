import { cached } from "./run.ts";

/** Entries for one owner, past which they are forgotten. Inputs can have any number of atom lists. */
const MOST_ENTRIES = 2000;

/** Remembers, from run to run, what has been worked out for an immutable value such as a block. */
export class Memory<Owner extends object, Value> {
  readonly #entries = new WeakMap<Owner, Map<string, Value>>();

  get(owner: Owner, key: string, create: () => Value): Value {
    let own = this.#entries.get(owner);
    if (!own || own.size > MOST_ENTRIES) this.#entries.set(owner, (own = new Map<string, Value>()));
    return cached(own, key, create);
  }
}
