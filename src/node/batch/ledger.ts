// Which inputs are done or have failed, as the output folder alone tells it.
import { lstatSync, renameSync, rmSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { isEntryId } from "../entry-ids.ts";
import { readBytes, withFileErrors, backupName } from "../files.ts";
import { digestOf, inputDigest, stampOf } from "./fingerprint.ts";
import { longName, type Item } from "./inputs.ts";
import type { BatchRow, Failure, Limits, Origin, Success } from "./outcome.ts";
import {
  encodeState,
  errorCode,
  readState,
  RECORD_FILE,
  STATE_FOLDER,
  type Workspace,
} from "./state.ts";

const MAX_PUBLISH_ATTEMPTS = 100;

function exists(path: string): boolean {
  return lstatSync(path, { throwIfNoEntry: false }) !== undefined;
}

/** False if another run was first. A rename never replaces a folder that has files. */
function moveFolder(from: string, to: string): boolean {
  try {
    renameSync(from, to);
    return true;
  } catch (error) {
    if (errorCode(error) === "ENOTEMPTY" || errorCode(error) === "EEXIST") return false;
    throw error;
  }
}

/** People simulate in these folders, so none is ever deleted. */
function backUp(home: string, name: string): void {
  try {
    for (let number = 1; ; number++) {
      const backup = backupName(join(home, name), number);
      if (!exists(backup) && moveFolder(join(home, name), backup)) return;
    }
  } catch (error) {
    if (errorCode(error) !== "ENOENT") throw error;
  }
}

function failureFile({ source }: Item): string {
  return join(STATE_FOLDER, "failed", `${digestOf(source)}.json`);
}

function failedRow({ input }: Item, { cause, problems }: Failure): BatchRow {
  return { input, status: "failed", cause, problems };
}

export class Ledger {
  private readonly folder: string;
  /** The sources that this run has read. A pipe cannot be read again to compare. */
  private readonly settled = new Set<string>();

  constructor(
    private readonly workspace: Workspace,
    private readonly fingerprint: string,
  ) {
    this.folder = workspace.folder;
  }

  /** The file to read, or the entry to fetch. */
  locationOf({ source }: Item): string {
    return isEntryId(source) ? source : resolve(this.folder, source);
  }

  /** Undefined if the input is not on this machine, or was not read then. */
  private hasSameContent(item: Item, { digest, stamp }: Origin): boolean | undefined {
    if (digest === undefined) return undefined;
    const path = this.locationOf(item);
    if (isEntryId(path)) return digest === digestOf(path);
    try {
      const stats = statSync(path, { throwIfNoEntry: false });
      if (!stats) return undefined;
      if (!stats.isFile()) return this.settled.has(item.source);
      if (stamp !== undefined && stamp === stampOf(path)) return true;
      return digest === inputDigest(path, readBytes(path));
    } catch {
      return false;
    }
  }

  /** An input keeps the folder that it has, and never gets one that holds anything else. */
  private homeOf(item: Item): { name: string; record?: Success } {
    const [short, long] = [item.name, longName(item)].map((name) => ({
      name,
      record: readState<Success>(join(this.folder, name, RECORD_FILE)),
    }));
    if (short.record?.source === item.source) return short;
    if (long.record || item.isContested) return long;
    // The same file in another place is the same input.
    if (short.record) return this.hasSameContent(item, short.record) ? short : long;
    const path = join(this.folder, item.name);
    if (!exists(path)) return short;
    const isResult = lstatSync(path).isDirectory() && exists(join(path, RECORD_FILE));
    // Either its record is damaged, or another run has only just put it there.
    if (isResult && readState(join(path, RECORD_FILE))) return this.homeOf(item);
    return isResult ? short : long;
  }

  private isCurrent(item: Item, origin: Origin): boolean {
    return origin.fingerprint === this.fingerprint && this.hasSameContent(item, origin) !== false;
  }

  /** Edits such as `gmx solvate`'s leave a result good. Files lost or emptied do not. */
  private doneRow(item: Item, { name, record } = this.homeOf(item)): BatchRow | undefined {
    if (!record || !this.isCurrent(item, record)) return undefined;
    const isWhole = record.files.every(
      (file) => statSync(join(this.folder, name, file), { throwIfNoEntry: false })?.size,
    );
    return isWhole
      ? { input: item.input, status: "done", folder: name, ...record.totals }
      : undefined;
  }

  /** With `limits`, a failure that might not recur under them counts as pending. */
  rowOf(item: Item, limits?: Limits): BatchRow {
    return withFileErrors("read", this.folder, () => {
      const done = this.doneRow(item);
      if (done) return done;
      const failure = readState<Failure>(join(this.folder, failureFile(item)));
      const mayPassNow =
        failure &&
        limits &&
        (failure.cause === "crash" ||
          failure.digest === undefined ||
          (failure.cause === "time" && limits.timeout > failure.limits.timeout) ||
          (failure.cause === "memory" && limits.memory > failure.limits.memory));
      return failure && !mayPassNow && this.isCurrent(item, failure)
        ? failedRow(item, failure)
        : { input: item.input, status: "pending" };
    });
  }

  /** Puts a finished folder in its place, unless another run has put its like there. */
  succeed(item: Item, staged: string, { totals }: Success): BatchRow {
    return withFileErrors("write", this.folder, () => {
      rmSync(join(this.folder, failureFile(item)), { force: true });
      for (let attempt = 1; ; attempt++) {
        const home = this.homeOf(item);
        const done = this.doneRow(item, home);
        if (done) {
          this.workspace.discard(staged);
          return done;
        }
        const target = join(this.folder, home.name);
        const isOccupied = home.record !== undefined || (attempt > 1 && exists(target));
        if (isOccupied) backUp(this.folder, home.name);
        if (attempt === MAX_PUBLISH_ATTEMPTS) renameSync(staged, target);
        else if (!moveFolder(staged, target)) continue;
        this.settled.add(item.source);
        return { input: item.input, status: "done", folder: home.name, ...totals };
      }
    });
  }

  /** An earlier result is moved aside, so that nobody takes it for that of the present input. */
  fail(item: Item, failure: Failure): BatchRow {
    return withFileErrors("write", this.folder, () => {
      const home = this.homeOf(item);
      const done = this.doneRow(item, home);
      if (done) return done;
      if (home.record) backUp(this.folder, home.name);
      this.workspace.publish(failureFile(item), encodeState(failure));
      this.settled.add(item.source);
      return failedRow(item, failure);
    });
  }
}
