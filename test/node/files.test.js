import assert from "node:assert/strict";
import { readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { writeFiles } from "../../src/node/files.ts";
import { scratchFolder } from "../support/cli.js";

describe("writeFiles", () => {
  it("leaves nothing behind when one file fails", () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, "a"), "old");
    const files = ["a", "new/deep/b", "a/c"].map((name) => ({
      path: join(folder, name),
      content: "new",
    }));
    assert.throws(() => writeFiles(files), /cannot write it/);
    assert.deepEqual(
      [readdirSync(folder), readFileSync(join(folder, "a"), "utf8")],
      [["a"], "old"],
    );
  });

  it("leaves nothing behind when a file fails after its first piece", () => {
    const folder = scratchFolder();
    const stream = (sink) => {
      sink(Uint8Array.of(1));
      throw new Error("midway");
    };
    assert.throws(() => writeFiles([{ path: join(folder, "a"), content: "", stream }]), /midway/);
    assert.deepEqual(readdirSync(folder), []);
  });

  it("knows an input under another name", () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, "a"), "input");
    symlinkSync("a", join(folder, "link"));
    assert.throws(
      () => writeFiles([{ path: join(folder, "a"), content: "" }], [join(folder, "link")]),
      /an input/,
    );
  });

  it("numbers its backups", () => {
    const path = join(scratchFolder(), "a");
    const backups = ["1", "2", "3"].flatMap((content) => writeFiles([{ path, content }]));
    assert.deepEqual(
      backups.map(({ backup }) => [backup.slice(-5), readFileSync(backup, "utf8")]),
      [
        ["#a.1#", "1"],
        ["#a.2#", "2"],
      ],
    );
  });
});
