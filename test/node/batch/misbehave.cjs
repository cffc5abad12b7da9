// Preloaded into workers: reading a file with one of these names goes wrong in that way.
const fs = require("node:fs");
const { basename } = require("node:path");

const hoard = [];
const FAULTS = {
  "spin.pdb": (path) => {
    fs.writeFileSync(`${path}.pid`, `${process.pid}\n`);
    for (;;);
  },
  "buffers.pdb": () => {
    for (let count = 0; count < 100; count++) hoard.push(new Uint8Array(2 ** 23).fill(1));
    for (;;);
  },
  "heap.pdb": () => {
    for (;;) hoard.push(Array.from({ length: 2 ** 20 }).fill(0.5));
  },
  "crash.pdb": () => process.kill(process.pid, "SIGKILL"),
  "leak.pdb": () => hoard.push(true),
  "victim.pdb": () => hoard.length > 0 && process.kill(process.pid, "SIGKILL"),
};

if (process.send) {
  const { readFileSync } = fs;
  fs.readFileSync = (path, ...rest) => {
    if (typeof path === "string") FAULTS[basename(path)]?.(path);
    return readFileSync(path, ...rest);
  };
  require("node:module").syncBuiltinESMExports();
}
