import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fc from "fast-check";
import { barLine } from "../../../src/cli/batch/progress.ts";
import { resultLines } from "../../../src/cli/batch/results.ts";
import { arrayLimit, ranges, shellQuote } from "../../../src/cli/batch/slurm.ts";

describe("what a batch prints", () => {
  it("estimates the time left from this run's work alone", () => {
    assert.equal(
      barLine({ total: 100, kept: 30, done: 48, failed: 2 }, 10),
      "[############------------] 50/100, 2 failed, 2.0/s, 25 s left",
    );
  });

  it("groups failures that differ only in names and numbers", () => {
    const rows = [
      "the file is empty",
      "charmm27 has no building block for SO4",
      "the covalent bond to O2' of 5CY 111 of chain c has no parameters",
      "charmm27 has no building block for 7L7",
      "the covalent bond to SG of CYS -3 of chain AB has no parameters",
      "charmm27 has no building block for HEM",
    ].map((message, at) => ({ input: `f${at}`, status: "failed", problems: [{ message }] }));
    assert.deepEqual(
      resultLines(rows)
        .map((line) => line.trim())
        .slice(2),
      [
        "3  charmm27 has no building block for …",
        "f1, f3, f5",
        "2  the covalent bond to … of … … of chain … has no parameters",
        "f2, f4",
        "1  the file is empty",
        "f0",
      ],
    );
  });
});

describe("what a batch tells Slurm", () => {
  it("quotes any word so that a shell gives it back", () => {
    const unit = fc.constantFrom(..."a '\"$`\\\n;*~#%é(".split(""));
    const words = fc.sample(fc.string({ unit }), { seed: 1, numRuns: 200 });
    const script = `printf '%s\\0' ${words.map(shellQuote).join(" ")}`;
    assert.deepEqual(execFileSync("sh", ["-c", script], { encoding: "utf8" }).split("\0"), [
      ...words,
      "",
    ]);
  });

  it("heeds both limits on an array", () => {
    assert.equal(arrayLimit("MaxArraySize            = 1001\nSchedulerParameters = (null)"), 1001);
    assert.equal(arrayLimit("MaxArraySize = 1001\nSchedulerParameters = a,max_array_tasks=50"), 50);
    assert.throws(() => arrayLimit("MaxArraySize = 0"), /allows no job arrays/);
  });

  it("writes task ids as ranges", () => {
    assert.equal(ranges([0, 1, 2, 5, 7, 8]), "0-2,5,7-8");
  });
});
