import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import fc from "fast-check";
import {
  filesOf,
  resultFolders,
  startBatch,
  summaryOf,
  until,
  writePeptides,
} from "../../support/batch.js";
import { CLI, scratchFolder } from "../../support/cli.js";

const MISBEHAVE = fileURLToPath(new URL("misbehave.cjs", import.meta.url));
const env = { ...process.env, NODE_OPTIONS: `--require ${JSON.stringify(MISBEHAVE)}` };
/** Raise it for a longer trial. */
const KILLS = Number(process.env.TOPSMITH_KILLS ?? 4);

/** A process that has ended counts as gone even if nothing has collected it yet. */
function isRunning(pid) {
  try {
    process.kill(pid, 0);
    return !existsSync("/proc/self") || !/\) Z/.test(readFileSync(`/proc/${pid}/stat`, "utf8"));
  } catch {
    return false;
  }
}

describe("a batch with inputs that misbehave", () => {
  async function setUp(names) {
    const root = scratchFolder();
    const paths = await writePeptides(
      root,
      Object.fromEntries(names.map((name) => [`${name}.pdb`, "GG"])),
    );
    const output = join(root, "out");
    const start = (args, options = { env }) =>
      startBatch([...paths, "-o", output, "-j", "1", ...args], options);
    const states = () => summaryOf(output).map(({ status, cause }) => cause ?? status);
    return { root, output, start, states };
  }

  async function spinningWorker(root) {
    const file = join(root, "spin.pdb.pid");
    await until(() => existsSync(file) && statSync(file).size > 0, "the worker to spin");
    return Number(readFileSync(file, "utf8"));
  }

  it("fails alone those that fill buffers or the heap, or crash", async () => {
    const { start, states } = await setUp(["buffers", "crash", "heap", "leak", "victim"]);
    const { status, stdout } = await start(["--memory", "200"]).ended;
    assert.equal(status, 1);
    assert.deepEqual(states(), ["memory", "crash", "memory", "done", "done"]);
    assert.match(stdout, /2 {2}it needs more memory than the limit of 200 MiB/);
    await start(["--memory", "200"], {}).ended;
    assert.deepEqual(states().slice(1, 2), ["done"]);
  });

  it("stops one that spins, and tries it again under a higher limit", async () => {
    const { start, states } = await setUp(["spin"]);
    await start(["--timeout", "0.2"]).ended;
    assert.deepEqual(states(), ["time"]);
    assert.equal((await start([], {}).ended).status, 0);
  });

  it("leaves no worker behind when it is killed, even one that spins", async () => {
    const { root, start } = await setUp(["spin"]);
    const { child } = start([]);
    const pid = await spinningWorker(root);
    try {
      child.kill("SIGKILL");
      await until(() => !isRunning(pid), "the worker to end");
    } finally {
      if (isRunning(pid)) process.kill(pid, "SIGKILL");
    }
  });

  it("blames no input for Ctrl-C", async () => {
    const { root, start, states } = await setUp(["a", "spin"]);
    const { child, ended } = start([], { env, detached: true });
    await spinningWorker(root);
    process.kill(-child.pid, "SIGINT");
    assert.equal((await ended).status, 130);
    assert.deepEqual(states(), ["done", "pending"]);
  });
});

describe("a batch that is disturbed", function () {
  this.timeout(60_000 + 3000 * KILLS);
  const COUNT = 6 * KILLS;
  const names = Array.from({ length: COUNT }, (_, index) => `p${index}`).sort();
  const SEQUENCES = ["AKA", "GDG", "SW"];
  let inputs, expected;

  before(async () => {
    inputs = scratchFolder();
    await writePeptides(
      inputs,
      Object.fromEntries(names.map((name, at) => [`${name}.pdb`, SEQUENCES[at % 3]])),
    );
    const output = scratchFolder();
    assert.equal((await startBatch([inputs, "-o", output, "-j", "1"]).ended).status, 0);
    expected = Object.fromEntries(names.map((name) => [name, filesOf(join(output, name))]));
  });

  function checkWhole(output) {
    for (const name of resultFolders(output))
      assert.deepEqual(filesOf(join(output, name)), expected[name], name);
  }

  it("resumes after SIGKILL with nothing lost, half-written or done twice", async () => {
    const output = scratchFolder();
    const args = [inputs, "-o", output, "-j", "2"];
    const births = new Map();
    const checkUntouched = () => {
      const now = resultFolders(output);
      for (const name of births.keys()) assert.ok(now.includes(name), `${name} was lost`);
      for (const name of now) {
        const { mtimeMs } = statSync(join(output, name, "conf.gro"));
        assert.equal(births.get(name) ?? mtimeMs, mtimeMs, `${name} was done twice`);
        births.set(name, mtimeMs);
      }
    };
    const delays = fc.sample(fc.noBias(fc.nat(25)), { seed: 8, numRuns: KILLS });
    let cutShort = 0;
    for (const [round, delay] of delays.entries()) {
      const { child, output: printed, ended } = startBatch(args, { detached: true });
      const isEarly = round % 4 === 3;
      if (!isEarly) await until(() => /\] done|Wrote/.test(printed.stderr), "a result");
      await sleep(isEarly ? delay * 10 : delay);
      // The parent alone, or all its processes as Slurm does.
      if (child.exitCode === null) process.kill(round % 2 ? child.pid : -child.pid, "SIGKILL");
      await ended;
      checkWhole(output);
      checkUntouched();
      if (births.size > 0 && births.size < COUNT) cutShort++;
    }
    assert.ok(cutShort > 0);
    const left = COUNT - births.size;
    const { status, stderr } = await startBatch(args).ended;
    assert.equal(status, 0, stderr);
    assert.equal(stderr.match(/\] done/g)?.length ?? 0, left);
    checkWhole(output);
    checkUntouched();
    assert.deepEqual(
      summaryOf(output).map(({ folder }) => folder),
      names,
    );
    assert.deepEqual(readdirSync(join(output, ".topsmith-batch/work")), []);
  });

  it("shares its folder with a second run", async () => {
    const output = scratchFolder();
    const runs = [1, 2].map(() => startBatch([inputs, "-o", output, "-j", "1"]).ended);
    for (const { status, stderr } of await Promise.all(runs)) assert.equal(status, 0, stderr);
    assert.deepEqual(resultFolders(output), names);
    checkWhole(output);
  });

  it("stops as a whole when it cannot write", function () {
    if (process.platform === "win32") this.skip();
    const output = scratchFolder();
    const script = 'trap "" XFSZ; ulimit -f 4; exec "$@"';
    const command = [process.execPath, CLI, "batch", join(inputs, "p0.pdb"), "-o", output];
    const { status, stderr } = spawnSync("sh", ["-c", script, "sh", ...command], {
      encoding: "utf8",
    });
    assert.equal(status, 1);
    assert.match(stderr, /^error: .*cannot write it/m);
    assert.deepEqual(resultFolders(output), []);
  });
});
