import { readFileSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { gunzipSync } from "node:zlib";

/** A path in the corpus of real entries and force fields. */
export function corpusPath(...parts) {
  const corpus = process.env.TOPSMITH_CORPUS;
  if (!corpus) throw new Error("Set TOPSMITH_CORPUS to the corpus folder (see docs/testing.md).");
  return resolve(corpus, ...parts);
}

/** Copies a corpus file into a folder, without its gzip layer, and returns the new path. */
export function unpack(path, folder) {
  const target = join(folder, basename(path, ".gz"));
  const bytes = readFileSync(path);
  writeFileSync(target, path.endsWith(".gz") ? gunzipSync(bytes) : bytes);
  return target;
}
