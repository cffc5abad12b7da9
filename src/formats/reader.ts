// What the reader of every structure format is given, and what it returns.
import type { EntityData } from "../entity/data.ts";
import { FormatError, type Problem } from "../errors.ts";
import type { FileAnnotations } from "./info.ts";
import type { ReadOptions } from "./options.ts";

/** A file whose models are located but not yet built. */
export interface ParsedFile {
  readonly modelCount: number;
  /** `index` counts from 0. */
  readModel(index: number): EntityData;
  annotate?(): FileAnnotations;
}

export const TRUNCATED_REMEDY = "Download or copy the file again.";

/** The options of one reading, and where its faults go. */
export class ReadContext {
  readonly options: ReadOptions;
  readonly #skipped = new Map<string, Problem>();

  constructor(options: ReadOptions) {
    this.options = options;
  }

  get skipped(): Problem[] {
    return [...this.#skipped.values()];
  }

  error(problem: Problem): FormatError {
    return new FormatError({ file: this.options.file, ...problem });
  }

  /** Throws, unless the reading is fault-tolerant. */
  fault(problem: Problem): void {
    if (!this.options.faultTolerant) throw this.error(problem);
    this.skip(problem);
  }

  /** The result of an action; undefined when it meets a fault and the reading is fault-tolerant. */
  tolerate<Result>(action: () => Result): Result | undefined {
    try {
      return action();
    } catch (error) {
      if (!(error instanceof FormatError && this.options.faultTolerant)) throw error;
      for (const problem of error.problems) this.skip(problem);
      return undefined;
    }
  }

  /** Notes a record that was not used: once, however many models it applies to. */
  skip(problem: Problem): void {
    const { file } = this.options;
    const located = file === undefined ? problem : { file, ...problem };
    this.#skipped.set(`${problem.line}:${problem.message}`, located);
  }
}

/** The message for a field that should hold a number. */
export function notANumber(what: string, field: string): string {
  const text = field.trim().slice(0, 40);
  return text ? `the ${what} is "${text}", not a number` : `the ${what} is missing`;
}
