// Runs each page's `js` examples as one module. `expression; // => text` is checked.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder, topsmith } from "../support/cli.js";
import { codeBlocks, manualPages, ROOT } from "../support/manual.js";

describe("the examples in the manual", () => {
  const project = scratchFolder();

  before("make the files that they read", () => {
    for (const name of ["node_modules", "structures"]) mkdirSync(join(project, name));
    symlinkSync(ROOT, join(project, "node_modules/topsmith"), "junction");
    topsmith(["build", "AKA", "-o", "extra.cif"], { cwd: project });
    cpSync(join(project, "extra.cif"), join(project, "structures/first.cif"));
  });

  for (const page of manualPages()) {
    const examples = codeBlocks(page, "js").join("");
    if (!examples) continue;
    it(`give what ${page} says`, () => {
      const code = examples.replace(
        /^(.+); \/\/ => (.+)$/gm,
        (_, value, shown) => `checked.push([String(${value}), ${JSON.stringify(shown)}]);`,
      );
      const save = `(await import("node:fs")).writeFileSync("checked.json", JSON.stringify(checked));`;
      writeFileSync(join(project, "examples.mjs"), `const checked = [];\n${code}\n${save}`);
      const { status, stderr } = spawnSync(process.execPath, ["examples.mjs"], {
        cwd: project,
        env: { ...process.env, TOPSMITH_OFFLINE: "1" },
        encoding: "utf8",
      });
      assert.equal(status, 0, stderr);
      const checked = JSON.parse(readFileSync(join(project, "checked.json"), "utf8"));
      assert.equal(checked.length, examples.split("// => ").length - 1);
      for (const [value, shown] of checked) assert.equal(value, shown);
    });
  }
});
