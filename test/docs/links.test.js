import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { anchors, localLinks, manualPages, ROOT } from "../support/manual.js";

describe("the links in the manual", () => {
  it("lead to files and headings that exist", () => {
    const broken = manualPages().flatMap((page) =>
      localLinks(page)
        .filter(
          ({ path, anchor }) =>
            !existsSync(join(ROOT, path)) || (anchor && !anchors(path).includes(anchor)),
        )
        .map((link) => ({ page, ...link })),
    );
    assert.deepEqual(broken, []);
  });

  it("lead from the README to every page", () => {
    const linked = ["README.md", ...localLinks("README.md").map(({ path }) => path)];
    assert.deepEqual(
      manualPages().filter((page) => !linked.includes(join(page))),
      [],
    );
  });
});
