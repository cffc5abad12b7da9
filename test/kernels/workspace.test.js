import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { writePdb } from "../../src/formats/pdb/write.ts";
import * as plainKernels from "../../src/kernels/all.ts";
import { withWorkspace, workspace } from "../../src/kernels/workspace.ts";
import { CLI, scratchFolder } from "../support/cli.js";
import { ALL_AMINO_ACIDS, buildPeptide, shifted } from "../support/structures.js";

describe("the workspace", () => {
  it("runs every kernel as WebAssembly", () => {
    for (const [name, plain] of Object.entries(plainKernels)) {
      assert.equal(typeof workspace().kernels[name], "function", name);
      assert.notEqual(workspace().kernels[name], plain, name);
    }
  });

  it("keeps what an outer job has while an inner one makes it grow, and then shrinks", () => {
    const size = withWorkspace((space) => {
      const address = space.put(Int32Array.of(1, -2, 3));
      withWorkspace((inner) => inner.put(new Uint8Array(2 ** 26).fill(7)));
      assert.deepEqual([...space.takeInts(address, 3)], [1, -2, 3]);
      return space.bytes.length;
    });
    assert.ok(size > 2 ** 26 && workspace().bytes.length < 2 ** 26);
  });

  it("refuses more than an address can count", () => {
    assert.throws(() => workspace().scratch(2 ** 31), /limit of 2 GiB/);
  });
});

describe("without WebAssembly", () => {
  const input = join(scratchFolder(), "in.pdb");
  before(() =>
    writeFileSync(input, writePdb([shifted(buildPeptide(ALL_AMINO_ACIDS.repeat(3)), -100, -9)])),
  );

  function filesFrom([program, ...words], forcefield) {
    const cwd = scratchFolder();
    const flags = ["pdb2gmx", "-f", input, "-ff", forcefield, "-water", "spc"];
    const { status, stderr } = spawnSync(program, [...words, CLI, ...flags], {
      cwd,
      encoding: "utf8",
    });
    assert.equal(status, 0, stderr);
    return readdirSync(cwd).map((name) => [name, readFileSync(join(cwd, name), "utf8")]);
  }

  for (const forcefield of ["amber99sb-ildn", "gromos54a7"]) {
    it(`the files of ${forcefield} are the same`, () => {
      const usual = filesFrom([process.execPath], forcefield);
      assert.equal(usual.length, 3);
      assert.deepEqual(filesFrom([process.execPath, "--jitless"], forcefield), usual);
    });
  }

  it("they are the same under a cluster's limit on address space", function () {
    if (process.platform !== "linux") this.skip();
    const limited = ["sh", "-c", 'ulimit -v 4000000 && exec "$@"', "sh", process.execPath];
    assert.deepEqual(filesFrom(limited, "oplsaa"), filesFrom([process.execPath], "oplsaa"));
  });
});
