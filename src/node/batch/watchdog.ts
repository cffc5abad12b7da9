import { Worker } from "node:worker_threads";
import { OVER_MEMORY } from "./protocol.ts";

const INTERVAL_MS = 20;

// Text, so that the thread loads no module of ours. Resident memory covers buffers and typed arrays.
const WATCH = `
const { parent, bytes, lastWords } = require("node:worker_threads").workerData;
const clock = new Int32Array(new SharedArrayBuffer(4));
while (process.ppid === parent && process.memoryUsage.rss() <= bytes)
  Atomics.wait(clock, 0, 0, ${INTERVAL_MS});
try {
  if (process.ppid === parent) require("node:fs").writeSync(2, lastWords);
} finally {
  process.kill(process.pid, "SIGKILL");
}`;

/**
 * Ends this process when it holds more than `memory` MiB, or when its parent is gone. A thread of
 * its own does so even while the main one is stuck.
 */
export function startWatchdog(parent: number, memory: number): void {
  const workerData = { parent, bytes: memory * 2 ** 20, lastWords: OVER_MEMORY };
  new Worker(WATCH, { eval: true, execArgv: [], workerData }).unref();
}
