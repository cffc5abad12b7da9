// Downloaded entries, gzipped, in a folder for each archive and base address.
import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { TopsmithError } from "../errors.ts";
import { gunzip, gzip, isGzip } from "../formats/gzip.ts";
import { writeCacheFile } from "./cache.ts";
import type { EntryId } from "./entry-ids.ts";
import { readBytes } from "./files.ts";

const LAYOUT_VERSION = "v1";

/** A mirror's files never pass for the archive's own. */
export function cachePath(folder: string, { archive, code }: EntryId, base: URL): string {
  const address = createHash("sha256").update(base.href).digest("hex").slice(0, 8);
  return join(folder, LAYOUT_VERSION, `${archive}-${address}`, `${code}.cif.gz`);
}

/** Undefined when the file is absent, or fails gzip's checksum. */
export async function readCached(path: string): Promise<Uint8Array | undefined> {
  if (!existsSync(path)) return undefined;
  try {
    return await gunzip(readBytes(path), path);
  } catch (error) {
    if (error instanceof TopsmithError) return undefined;
    throw error;
  }
}

/** Other processes see the whole file or none. A cache that cannot be written stops no job. */
export async function writeCached(
  path: string,
  bytes: Uint8Array,
  onMessage?: (message: string) => void,
): Promise<void> {
  const packed = isGzip(bytes) ? bytes : await gzip(bytes);
  const failure = writeCacheFile(path, packed);
  if (failure) onMessage?.(`${path}: cannot write it (${failure}); going on without the cache`);
}
