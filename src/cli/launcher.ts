#!/usr/bin/env node
// Starts the command from V8's compiled form of it, as compiling takes longer than a small job.
// This is CommonJS, and loads next to nothing: each module of Node's costs a millisecond or more.
import { existsSync, readFileSync } from "node:fs";
import { Script } from "node:vm";

/** Set by the build: a hash of the bundle. V8 itself tells sources apart only by their length. */
declare const BUNDLE_ID: string;

const [, , command, ...words] = process.argv;
const name = command === "pdb2gmx" ? "pdb2gmx" : "commands";
const bundle = `${__dirname}/cli/${name}.cjs`;
const cacheName = `${name}-${BUNDLE_ID}-${process.version}-${process.arch}.bin`;
const { TOPSMITH_CACHE, XDG_CACHE_HOME, HOME, TOPSMITH_CODE_CACHE } = process.env;
const home = XDG_CACHE_HOME || (HOME && `${HOME}/.cache`);
const userFolder = TOPSMITH_CACHE || (home && `${home}/topsmith`);
/** The build's own, and one for a Node of another version. */
const [built, own] = [
  `${__dirname}/cli/${cacheName}`,
  userFolder && `${userFolder}/code/${cacheName}`,
];

function readIfThere(path: string | undefined): Buffer | undefined {
  try {
    return path && existsSync(path) ? readFileSync(path) : undefined;
  } catch {
    return undefined;
  }
}

const cachedData = readIfThere(own) ?? readIfThere(built);
const script = new Script(readFileSync(bundle, "latin1"), { filename: bundle, cachedData });

// The cache holds the functions that have run, so it is made after a whole preparation.
const isWorthKeeping =
  (!cachedData || script.cachedDataRejected) &&
  /^(prepare|pdb2gmx)$/.test(command) &&
  !words.some((word) => /^--?h(elp)?$/.test(word));
const target = TOPSMITH_CODE_CACHE === "build" ? built : isWorthKeeping && own;
const keep = target ? { path: target, bytes: (): Buffer => script.createCachedData() } : undefined;

type Start = (load: NodeJS.Require, file: string, cache: typeof keep) => void;
(script.runInThisContext() as Start)(require, bundle, keep);
