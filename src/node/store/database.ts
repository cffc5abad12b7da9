// A store's SQLite file. Each call locks, connects, works and lets go, so nothing is held between
// calls and any number of processes can have the store open.
//
// The file is in write-ahead-log mode. node-sqlite3-wasm never replays a rollback journal: it takes
// its own lock for another writer's, and so would show half of a killed transaction.
import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  realpathSync,
  rmSync,
  statSync,
  symlinkSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import type { Database } from "node-sqlite3-wasm";
import { FileError, FormatError, UsageError } from "../../errors.ts";
import { STORE_VERSION } from "../../formats/stored/entity.ts";
import { readRange } from "../file-ranges.ts";
import { withFileErrors } from "../files.ts";
import { tryLocked, unless, type Attempt } from "./lock.ts";

type Sqlite = typeof import("node-sqlite3-wasm");
type Work<Result> = (database: Database) => Result;

/** "Tpsm", at byte 68 of SQLite's header. */
const APPLICATION_ID = 0x5470736d;
const TABLES = `
  CREATE TABLE structures (id INTEGER PRIMARY KEY, key TEXT NOT NULL, data BLOB NOT NULL);
  CREATE UNIQUE INDEX structure_keys ON structures (key);`;
const MAX_PAUSE_MS = 10;

function canWrite(path: string): boolean {
  const check = (): boolean => {
    accessSync(path, constants.W_OK);
    return true;
  };
  return unless(["EACCES", "EPERM", "EROFS"], check) ?? false;
}

function sizeOf(path: string): number {
  return statSync(path, { throwIfNoEntry: false })?.size ?? 0;
}

function pause(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

export class StoreDatabase {
  readonly #sqlite: Sqlite;
  /** As the user gave it, for messages. */
  readonly #file: string;
  /** With links resolved, so that all names of the file share one lock and log. */
  readonly #path: string;
  readonly #timeout: number;

  private constructor(sqlite: Sqlite, file: string, timeout: number) {
    this.#sqlite = sqlite;
    this.#file = file;
    this.#path = realpathSync(file);
    this.#timeout = timeout;
  }

  static async open(file: string, readOnly: boolean, timeout: number): Promise<StoreDatabase> {
    if (!(timeout >= 0)) throw new UsageError(`the timeout must be 0 or more, not ${timeout}`);
    const { default: sqlite } = await import("node-sqlite3-wasm");
    const store = withFileErrors(readOnly ? "read" : "write", file, () => {
      if (!readOnly && !existsSync(file)) {
        mkdirSync(dirname(file), { recursive: true });
        closeSync(openSync(file, "a"));
      }
      const opened = new StoreDatabase(sqlite, file, timeout);
      // Before a lock is made beside a file that may be something else.
      opened.#checkHeader();
      return opened;
    });
    if (readOnly) store.read(() => undefined);
    else store.write(() => undefined);
    return store;
  }

  read<Result>(work: Work<Result>): Result {
    return this.#retry("read", () =>
      canWrite(dirname(this.#path))
        ? tryLocked(this.#path, () => this.#readAt(this.#path, work))
        : this.#readUnlocked(work),
    );
  }

  /** Does all of the work or none of it, and returns once it is on the disk. */
  write<Result>(work: Work<Result>): Result {
    return this.#retry("write", () => {
      for (const path of [this.#path, dirname(this.#path)]) accessSync(path, constants.W_OK);
      return tryLocked(this.#path, () =>
        this.#connect(this.#path, false, (database, version) => {
          if (database.get("PRAGMA journal_mode")?.journal_mode !== "wal") {
            // Each of these two changes is one write of one page, which needs no journal.
            database.exec(`PRAGMA journal_mode = MEMORY;
              PRAGMA application_id = ${APPLICATION_ID}; PRAGMA journal_mode = WAL`);
          }
          database.exec("BEGIN");
          if (version === 0) database.exec(`${TABLES} PRAGMA user_version = ${STORE_VERSION}`);
          const result = work(database);
          database.exec("COMMIT");
          return result;
        }),
      );
    });
  }

  #retry<Result>(verb: "read" | "write", step: () => Attempt<Result>): Result {
    const deadline = performance.now() + this.#timeout;
    for (;;) {
      const attempt = withFileErrors(verb, this.#file, step);
      if ("result" in attempt) return attempt.result;
      if (performance.now() >= deadline) {
        throw new FileError({ file: this.#file, ...attempt.obstacle });
      }
      // At random, so that two who met do not meet again.
      pause(Math.random() * MAX_PAUSE_MS);
    }
  }

  #readAt<Result>(path: string, work: Work<Result>): Result {
    // Only a connection that may write can fold the log back into the file and remove it.
    const readOnly = path !== this.#path || !canWrite(path);
    return this.#connect(path, readOnly, (database, version) => {
      if (version > 0) return work(database);
      throw new FormatError({
        file: this.#file,
        message: "the file is empty, or the making of the store was interrupted",
        remedy: "Open it for writing to make it a store.",
      });
    });
  }

  /**
   * In a folder that takes no lock. SQLite makes its lock beside a link to the file instead, and
   * the result counts only if nobody wrote meanwhile.
   */
  #readUnlocked<Result>(work: Work<Result>): Attempt<Result> {
    const stamp = (): string | undefined => {
      if (sizeOf(`${this.#path}-wal`) > 0) return undefined;
      const { ino, size, mtimeNs } = statSync(this.#path, { bigint: true });
      return `${ino} ${size} ${mtimeNs}`;
    };
    const obstacle = {
      message: "a write to the store is under way or was interrupted",
      remedy: "Try again later, or have someone who may write to its folder open it once.",
    };
    const before = stamp();
    if (before === undefined) return { obstacle };
    const folder = mkdtempSync(join(tmpdir(), "topsmith-store-"));
    try {
      symlinkSync(this.#path, join(folder, "store"));
      const result = this.#readAt(join(folder, "store"), work);
      return stamp() === before ? { result } : { obstacle };
    } catch (error) {
      if (stamp() === before) throw error;
      return { obstacle };
    } finally {
      rmSync(folder, { recursive: true });
    }
  }

  /** Without SQLite, which could harm another program's database just by opening it. */
  #checkHeader(): void {
    const file = this.#file;
    const header = Buffer.from(readRange(this.#path, 0, 72));
    const isStore =
      header.length === 72 &&
      header.toString("latin1", 0, 16) === "SQLite format 3\0" &&
      header.readUInt32BE(68) === APPLICATION_ID;
    if (header.length > 0 && !isStore) {
      throw new FormatError({ file, message: "this is not a structure store" });
    }
    if (sizeOf(`${this.#path}-journal`) > 0) {
      const remedy = "Close that program, or open the store with it once to undo the change.";
      throw new FileError({
        file,
        message: "another program has left a change unfinished",
        remedy,
      });
    }
  }

  #versionOf(database: Database): number {
    const version = Number(database.get("PRAGMA user_version")?.user_version);
    if (version <= STORE_VERSION) return version;
    throw new FormatError({
      file: this.#file,
      message: `the store has version ${version}, and this topsmith reads up to version ${STORE_VERSION}`,
      remedy: "Upgrade topsmith to open it.",
    });
  }

  #connect<Result>(
    path: string,
    readOnly: boolean,
    work: (database: Database, version: number) => Result,
  ): Result {
    this.#checkHeader();
    try {
      const database = new this.#sqlite.Database(path, { readOnly, fileMustExist: true });
      try {
        // Without shared memory, which this build lacks, the log works only in this mode.
        database.exec("PRAGMA locking_mode = EXCLUSIVE");
        return work(database, this.#versionOf(database));
      } finally {
        // This undoes an open transaction.
        database.close();
      }
    } catch (cause) {
      if (!(cause instanceof this.#sqlite.SQLite3Error)) throw cause;
      const file = this.#file;
      if (/malformed|not a database|no such/.test(cause.message)) {
        const message = `the store is truncated or damaged (${cause.message})`;
        throw new FormatError({ file, message, remedy: "Restore it from a copy." }, { cause });
      }
      const remedy = "Check the disk's free space and your permissions.";
      const message = `cannot use the store: ${cause.message}`;
      throw new FileError({ file, message, remedy }, { cause });
    }
  }
}
