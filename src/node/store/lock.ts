// One user of a store at a time. Node has no lock that the system frees when its holder dies, so
// each user puts a claim in a folder, and holds the lock if it then finds no other claim there.
// Of two that claim at once, at least one sees the other. A claim's name is unique, so removing
// that of a dead owner can never remove a living one's.
import {
  chmodSync,
  mkdirSync,
  readdirSync,
  rmdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import type { Problem } from "../../errors.ts";
import { describeOwner, isClaimName, newClaimName, ownerState } from "./owner.ts";

/** A step's result, or why it must be tried again. */
export type Attempt<Result> = { readonly result: Result } | { readonly obstacle: Problem };

/** The result of a file-system call, or undefined if it fails with one of these codes. */
export function unless<Result>(codes: readonly string[], call: () => Result): Result | undefined {
  try {
    return call();
  } catch (error) {
    if (codes.includes((error as NodeJS.ErrnoException).code ?? "")) return undefined;
    throw error;
  }
}

/** Another's claim, after those of ended owners are cleared away. */
function rivalClaim(folder: string, own: string): string | undefined {
  return unless(["ENOENT"], () => readdirSync(folder))?.find((claim) => {
    if (claim === own || !isClaimName(claim)) return false;
    if (ownerState(claim) !== "ended") return true;
    rmSync(join(folder, claim), { force: true });
    return false;
  });
}

function obstacleOf(folder: string, claim: string): Problem {
  return {
    message: `the store is in use by ${describeOwner(claim)}`,
    remedy:
      ownerState(claim) === "unknown"
        ? `If that was killed, open the store once on its machine, or delete ${folder}.`
        : "Try again later, or raise the timeout.",
  };
}

/** False if the folder's last user has just removed it, or its maker has not yet shared it. */
function addClaim(folder: string, claim: string): boolean {
  unless(["EEXIST"], () => {
    mkdirSync(folder);
    // Whoever may write beside the store may claim it, whatever this user's umask.
    const { mode } = statSync(dirname(folder));
    unless(["ENOENT", "EPERM", "ENOTSUP"], () => chmodSync(folder, mode & 0o2777));
  });
  const write = (): boolean => {
    writeFileSync(join(folder, claim), "");
    return true;
  };
  return unless(["ENOENT", "EACCES"], write) ?? false;
}

/** Runs an action under the lock of the store at a real path, if the lock is free. */
export function tryLocked<Result>(path: string, action: () => Result): Attempt<Result> {
  const folder = `${path}.claims`;
  const claim = newClaimName();
  const holder = rivalClaim(folder, claim);
  if (holder) return { obstacle: obstacleOf(folder, holder) };
  try {
    if (!addClaim(folder, claim)) return { obstacle: { message: `cannot write to ${folder}` } };
    const rival = rivalClaim(folder, claim);
    if (rival) return { obstacle: obstacleOf(folder, rival) };
    // SQLite's own lock is taken only under ours, so any that is here now was left by a kill.
    unless(["ENOENT"], () => rmdirSync(`${path}.lock`));
    return { result: action() };
  } finally {
    rmSync(join(folder, claim), { force: true });
    unless(["ENOENT", "ENOTEMPTY", "EEXIST", "EPERM", "EBUSY"], () => rmdirSync(folder));
  }
}
