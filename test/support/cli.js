import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const CLI = fileURLToPath(new URL("../../dist/cli.cjs", import.meta.url));

const root = mkdtempSync(join(tmpdir(), "topsmith-test-"));
// No test reads or fills the user's own cache.
process.env.TOPSMITH_CACHE = join(root, "cache");
process.on("exit", () => rmSync(root, { recursive: true, force: true }));

/** A new empty folder, removed when the tests end. */
export function scratchFolder() {
  return mkdtempSync(join(root, "case-"));
}

/** Runs the built command. Options are those of `spawnSync`; returns status, stdout and stderr. */
export function topsmith(args, options = {}) {
  return spawnSync(process.execPath, [CLI, ...args], {
    encoding: "utf8",
    maxBuffer: 2 ** 28,
    input: "",
    ...options,
  });
}
