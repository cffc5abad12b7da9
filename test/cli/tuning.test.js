import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { writePdb } from "../../src/formats/pdb/write.ts";
import { scratchFolder, topsmith } from "../support/cli.js";
import { buildPeptide } from "../support/structures.js";

describe("pdb2gmx's settings for V8", () => {
  it("change neither files nor messages, at any size of input", () => {
    const peptide = Buffer.from(writePdb([buildPeptide("AKH")])).toString();
    // The file's size picks the settings, and V8 complains of a flag that it does not know.
    const results = [0, 10_000, 50_000].map((lines) => {
      const cwd = scratchFolder();
      writeFileSync(join(cwd, "in.pdb"), `${"REMARK".padEnd(80)}\n`.repeat(lines) + peptide);
      const run = topsmith("pdb2gmx -f in.pdb -ff oplsaa -water spc".split(" "), { cwd });
      assert.equal(run.status, 0);
      assert.match(run.stderr, /^(note: .*\n)+$/);
      return [run.stderr, readFileSync(join(cwd, "topol.top"), "utf8")];
    });
    assert.deepEqual(results.slice(1), [results[0], results[0]]);
  });
});
