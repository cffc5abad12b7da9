// Runs each page's examples as one module. `expression; // => text` is checked.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { scratchFolder } from "../support/cli.js";

describe("the examples in the manual", () => {
  for (const page of [
    "structures",
    "queries",
    "sequences",
    "stereochemistry",
    "analysis",
    "geometry",
    "building",
    "side-chains",
    "forcefields",
    "prepare",
    "energy",
  ]) {
    it(`give what docs/${page}.md says`, async () => {
      const text = readFileSync(new URL(`../../docs/${page}.md`, import.meta.url), "utf8");
      const code = [...text.matchAll(/^```js\n([^]*?)^```/gm)]
        .map((match) => match[1])
        .join("")
        .replace(
          /"topsmith(?:\/(\w+))?"/g,
          (_, area = "index") => `"${new URL(`../../dist/${area}.js`, import.meta.url)}"`,
        )
        .replace(
          /^(.+); \/\/ => (.+)$/gm,
          (_, value, shown) => `results.push([${value}, ${JSON.stringify(shown)}]);`,
        );
      const path = join(scratchFolder(), "examples.mjs");
      writeFileSync(path, `export const results = [];\n${code}`);
      const { results } = await import(pathToFileURL(path));
      assert.equal(results.length, text.match(/\/\/ => /g).length);
      for (const [value, shown] of results) assert.equal(String(value), shown);
    });
  }
});
