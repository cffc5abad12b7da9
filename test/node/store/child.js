// Another user of a store, run as: child.js JOB PATH ARGUMENT
import fs from "node:fs";
import { isMainThread, parentPort } from "node:worker_threads";
import { createEntity } from "../../../dist/entity.js";
import { openStore } from "../../../dist/node.js";

const [job, path, argument] = process.argv.slice(2);

/** Incompressible, so that `size` numbers take about 8 bytes each. */
function entity(name, size) {
  const noise = Array.from({ length: size }, (_, index) => Math.sin(index + name.length));
  return createEntity({ name, properties: { noise } });
}

/** Calls `action` before the chosen one of SQLite's calls of a function of `fs`. */
function before(method, count, action) {
  const original = fs[method];
  fs[method] = (...values) => {
    if (--count === 0) action();
    return original(...values);
  };
}

const kill = () => process.kill(process.pid, "SIGKILL");

const jobs = {
  /** Replaces `a`, `b` and `c` in one transaction. */
  async "kill-writing"() {
    const store = await openStore(path);
    const [method, count] = argument.split(":");
    before(method, Number(count), kill);
    const large = entity("new", 10_000);
    store.setMany(["a", "b", "c"].map((key) => [key, large]));
  },
  async "kill-creating"() {
    before("writeSync", Number(argument), kill);
    await openStore(path);
  },
  /** Stops for good in the middle of a write. */
  async hang() {
    const store = await openStore(path);
    before("writeSync", 3, () => {
      if (isMainThread) fs.writeSync(1, "writing\n");
      else parentPort.postMessage("writing");
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
    });
    store.set("a", entity("new", 10));
  },
  async write() {
    const store = await openStore(path);
    for (let index = 0; index < 12; index++) {
      const each = entity(`${argument}${index}`, 600);
      store.setMany([each.name, "left", "right"].map((key) => [key, each]));
      const [left, right] = store.getMany(["left", "right"]);
      if (left.name !== right.name) throw new Error("saw half of a transaction");
    }
  },
  async "read-as-stranger"() {
    // Loaded first, as the stranger may have no access to the code.
    await import("node-sqlite3-wasm");
    if (process.getuid() === 0) process.setuid(65534);
    const report = (error) => error.message;
    const names = await openStore(path, { readOnly: true, timeout: 0 })
      .then((store) => [...store.values()].map(({ name }) => name))
      .catch(report);
    fs.writeSync(1, JSON.stringify([names, await openStore(path).catch(report)]));
  },
};

await jobs[job]();
