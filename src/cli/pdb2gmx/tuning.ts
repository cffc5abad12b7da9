// V8's optimiser runs beside the job and slows it, and a small job is over before the faster code
// is ready. The limits were measured on Node 20. Later versions have a quicker tier, and may not
// know these flags.
import { statSync } from "node:fs";
import { isKeepingCode } from "../exit.ts";

const NO_OPTIMISER = "--no-opt --no-wasm-tier-up --no-wasm-dynamic-tiering";
const SMALL_FUNCTIONS = "--max-optimized-bytecode-size=250 --no-use-osr";
const KERNELS_AT_ONCE = "--no-wasm-dynamic-tiering --no-wasm-lazy-compilation";
const NO_SLOW_PASSES = ["inlining", "loop-peeling", "escape", "load-elimination", "loop-variable"]
  .map((pass) => `--no-turbo-${pass}`)
  .join(" ");

/** The flags for inputs of up to so many atoms. */
const TIERS = [
  {
    atoms: 8000,
    flags: `${NO_OPTIMISER} --semi-space-growth-factor=8 --interrupt-budget-for-feedback-allocation=8000`,
  },
  {
    atoms: 40_000,
    flags: `${NO_SLOW_PASSES} ${SMALL_FUNCTIONS} ${KERNELS_AT_ONCE}`,
  },
  { atoms: Infinity, flags: NO_SLOW_PASSES },
];

const BYTES_PER_ATOM = 81;

/** What `node:v8` calls, without the 2 ms that it takes to load Node's streams. */
function setFlags(flags: string): void {
  const node = process as unknown as {
    noDeprecation: boolean | undefined;
    binding(name: "v8"): { setFlagsFromString(flags: string): void };
  };
  const { noDeprecation } = node;
  if (!noDeprecation) node.noDeprecation = true;
  try {
    node.binding("v8").setFlagsFromString(flags);
  } catch {
    // Node's permission model forbids it.
  }
  if (!noDeprecation) node.noDeprecation = noDeprecation;
}

/** About how many atoms a file has, if its size tells. */
export function atomsBySize(path: string): number | undefined {
  try {
    const stats = statSync(path);
    return stats.isFile() && !/\.(gz|bcif)$/i.test(path) ? stats.size / BYTES_PER_ATOM : undefined;
  } catch {
    return undefined;
  }
}

/** V8 refuses compiled code that was kept under other flags, so Node's modules load slowly after this. */
export function tuneFor(atomCount: number): void {
  if (isKeepingCode() || !process.versions.node.startsWith("20.")) return;
  const tier = TIERS.find(({ atoms }) => atomCount <= atoms);
  setFlags(`--no-baseline-batch-compilation ${tier?.flags ?? ""}`);
}
