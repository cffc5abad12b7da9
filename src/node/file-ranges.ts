import { closeSync, openSync, readSync } from "node:fs";
import { withFileErrors } from "./files.ts";

/** `length` bytes of a file from `offset`, or fewer where it ends. */
export function readRange(path: string, offset: number, length: number): Uint8Array {
  return withFileErrors("read", path, () => {
    const descriptor = openSync(path, "r");
    try {
      const bytes = new Uint8Array(length);
      let filled = 0;
      for (let count = -1; count !== 0 && filled < length; filled += count) {
        count = readSync(descriptor, bytes, filled, length - filled, offset + filled);
      }
      return bytes.subarray(0, filled);
    } finally {
      closeSync(descriptor);
    }
  });
}
