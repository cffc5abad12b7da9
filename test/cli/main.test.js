import assert from "node:assert/strict";
import { topsmith } from "../support/cli.js";

describe("topsmith", () => {
  it("lists its commands on standard output", () => {
    const { status, stdout } = topsmith(["--help"]);
    assert.equal(status, 0);
    assert.match(stdout, /prepare .*\n.*pdb2gmx/);
  });

  it("exits with 2 and a suggestion on a mistyped command", () => {
    const { status, stderr } = topsmith(["prepar"]);
    assert.equal(status, 2);
    assert.match(stderr, /Did you mean prepare/);
  });
});
