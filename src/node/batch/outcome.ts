// What becomes of one input.
import type { Problem } from "../../errors.ts";

/** Why an input of a batch failed. Later releases may add causes. */
export type BatchCause =
  | "unreadable"
  | "format"
  | "structure"
  | "forcefield"
  | "options"
  | "time"
  | "memory"
  | "crash";

/** What one input may use. */
export interface Limits {
  /** Seconds. */
  readonly timeout: number;
  /** MiB. */
  readonly memory: number;
}

/** What an outcome was made from. */
export interface Origin {
  readonly source: string;
  readonly fingerprint: string;
  /** Of the input's content. Absent if that was never read. */
  readonly digest?: string;
  readonly stamp?: string;
}

/** The figures of an input that is done. */
export interface BatchTotals {
  readonly atoms: number;
  readonly droppedAtoms: number;
  /** Elementary charges. */
  readonly charge: number;
  readonly warnings: number;
  /** How many the file has. One of them is prepared. */
  readonly models: number;
  readonly seconds: number;
}

export interface Success extends Origin {
  readonly totals: BatchTotals;
  /** Those that are not empty. */
  readonly files: readonly string[];
}

export interface Fault {
  readonly cause: BatchCause;
  readonly problems: readonly Problem[];
}

export interface Failure extends Origin, Fault {
  readonly limits: Limits;
}

/** The state of one input of a batch: a row of the summary. */
export interface BatchRow extends Partial<BatchTotals> {
  /** The path or entry id, as it was given. */
  readonly input: string;
  /** `pending` means that no run has got to it with the present options and content. */
  readonly status: "done" | "failed" | "pending";
  /** The result's folder, within the batch's. */
  readonly folder?: string;
  readonly cause?: BatchCause;
  /** Up to 100 of the things that are wrong. */
  readonly problems?: readonly Problem[];
}
