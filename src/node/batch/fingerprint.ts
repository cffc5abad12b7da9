// How changed options, force fields and inputs are noticed.
import { createHash } from "node:crypto";
import { readdirSync, statSync } from "node:fs";
import { basename, resolve } from "node:path";
import manifest from "../../../package.json" with { type: "json" };
import { UsageError } from "../../errors.ts";
import { findBundledName, unknownForcefield } from "../../formats/gromacs/bundled.ts";
import { decodeText } from "../../formats/text.ts";
import { readBytes, withFileErrors } from "../files.ts";
import { fileIncludeResolver, findFile, locateForcefield } from "../forcefield-files.ts";
import type { PrepareJob } from "../prepare-job.ts";

/** Some file systems keep times no finer, so a change within this span can leave them as they are. */
const CLOCK_STEP_MS = 2000;

export function digestOf(...parts: readonly (string | Uint8Array)[]): string {
  const hash = createHash("sha256");
  for (const part of parts) hash.update(`${part.length}:`).update(part);
  return hash.digest("hex").slice(0, 32);
}

/** The name counts, as it can decide the format and is written into the report. */
export function inputDigest(path: string, bytes: Uint8Array): string {
  return digestOf(basename(path), bytes);
}

/** While this stays the same, a file need not be read again. Undefined if it proves nothing. */
export function stampOf(path: string): string | undefined {
  const stats = withFileErrors("read", path, () => statSync(path));
  if (!stats.isFile() || Date.now() - stats.ctimeMs < CLOCK_STEP_MS) return undefined;
  return [stats.size, stats.ino, stats.mtimeMs, stats.ctimeMs].join(":");
}

/** Covers the files of the folder, and those that they include from elsewhere. */
function folderDigest(folder: string): string {
  const files = withFileErrors("read", folder, () => readdirSync(folder))
    .filter((name) => !/^[.#]/.test(name))
    .sort()
    .flatMap((name) => findFile(name, [folder]) ?? []);
  const seen = new Set(files.map(({ file }) => resolve(file)));
  const resolveInclude = fileIncludeResolver([".."]);
  for (const { file, content } of files) {
    for (const [, name] of decodeText(content, file).matchAll(/#\s*include\s*["<](.+?)[">]/g)) {
      const included = resolveInclude(name, file);
      if (!included || seen.has(resolve(included.file))) continue;
      seen.add(resolve(included.file));
      files.push(included);
    }
  }
  const parts = files.flatMap(({ file, content }) => [basename(file), content]);
  return digestOf(basename(resolve(folder)), ...parts);
}

function forcefieldDigest(name: string): string {
  const path = locateForcefield(name);
  if (path !== undefined) {
    const isFolder = withFileErrors("read", path, () => statSync(path)).isDirectory();
    return isFolder ? folderDigest(path) : digestOf(readBytes(path));
  }
  const bundled = findBundledName(name);
  if (!bundled) throw unknownForcefield(name);
  return bundled;
}

function withSortedKeys(key: string, value: unknown): unknown {
  if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
  // JSON would quietly make something else of bytes, a Map or a class's instance.
  if (![Object.prototype, null].includes(Object.getPrototypeOf(value) as object | null))
    throw new UsageError(
      `a batch's job must be plain JSON data, with files as text, but "${key}" is not`,
    );
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** Changes with an option, with the force field's content and with topsmith's version. */
export function jobFingerprint(job: PrepareJob): string {
  const forcefield = forcefieldDigest(job.forcefield);
  return digestOf(manifest.version, JSON.stringify({ ...job, forcefield }, withSortedKeys));
}
