import { FormatError } from "../../errors.ts";

/** Ends macros that double at each step. */
const MAX_EXPANSION_LENGTH = 2 ** 16;
const MAX_NESTING = 64;

/** The macros in force. GROMACS applies each once per line, in the order of definition. */
export class Macros {
  readonly values: Map<string, string>;
  readonly #ranks = new Map<string, number>();
  #definitionCount = 0;
  #anyHasValue = false;
  #expansions = new Map<string, string>();

  constructor(initial: Iterable<readonly [string, string]>) {
    this.values = new Map();
    for (const [name, value] of initial) this.define(name, value);
  }

  define(name: string, value: string): void {
    if (!this.values.has(name)) this.#ranks.set(name, this.#definitionCount++);
    this.values.set(name, value);
    this.#anyHasValue ||= value !== "";
    if (this.#expansions.size > 0) this.#expansions = new Map();
  }

  undefine(name: string): void {
    this.values.delete(name);
    if (this.#expansions.size > 0) this.#expansions = new Map();
  }

  /** Replaces whole words. `fail` throws when the result would pass a limit. */
  expand(text: string, limit: number, fail: (message: string, offset: number) => never): string {
    if (!this.#anyHasValue) return text;
    let length = text.length;
    return text.replace(/\w+/g, (word, offset: number) => {
      const expanded = this.#expandWord(word, 0, (message) => fail(message, offset));
      length += expanded.length - word.length;
      return length > limit
        ? fail("macros make the text longer than the limit of 256 MiB", offset)
        : expanded;
    });
  }

  /** The same for a line that comes from no file. */
  expandLine(line: string): string {
    return this.expand(line, Infinity, (message) => {
      throw new FormatError(message);
    });
  }

  #expandWord(word: string, depth: number, fail: (message: string) => never): string {
    const value = this.values.get(word);
    if (!value) return word;
    const known = this.#expansions.get(word);
    if (known !== undefined) return known;
    if (depth > MAX_NESTING) fail(`macros are nested deeper than the limit of ${MAX_NESTING}`);
    const rank = this.#ranks.get(word) ?? 0;
    let length = value.length;
    const expansion = value.replace(/\w+/g, (inner) => {
      if ((this.#ranks.get(inner) ?? -1) <= rank) return inner;
      const expanded = this.#expandWord(inner, depth + 1, fail);
      length += expanded.length - inner.length;
      return length > MAX_EXPANSION_LENGTH
        ? fail(`${word} expands past the limit of 64 KiB`)
        : expanded;
    });
    this.#expansions.set(word, expansion);
    return expansion;
  }
}
