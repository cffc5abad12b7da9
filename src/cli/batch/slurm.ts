// A batch as a Slurm job array, one shard to a task.
import { spawnSync } from "node:child_process";
import { mkdirSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { TopsmithError } from "../../errors.ts";
import { limitsOf, type Batch, type RunOptions } from "../../node/batch/batch.ts";
import { errorCode } from "../../node/batch/state.ts";
import { withFileErrors } from "../../node/files.ts";
import { printMessage, printResult } from "../terminal.ts";
import { counted } from "../../words.ts";

/** Enough for a task to outweigh the cost of scheduling it. */
const INPUTS_PER_WORKER = 250;
/** MiB for the process that leads a task's workers. */
const PARENT_MEMORY = 512;
const ANSWER_TIMEOUT_MS = 300_000;

export interface SlurmOptions extends RunOptions {
  readonly tasks?: number;
  readonly maxRunning?: number;
  readonly partition?: string;
  readonly time?: string;
  readonly account?: string;
  readonly sbatch?: readonly string[];
  readonly dryRun?: boolean;
}

/** One word for a POSIX shell. */
export function shellQuote(word: string): string {
  return /^[\w%+,./:=@-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

function callSlurm(program: string, args: readonly string[], input = ""): string {
  const options = { input, encoding: "utf8", timeout: ANSWER_TIMEOUT_MS } as const;
  const { error, status, stdout, stderr } = spawnSync(program, args, options);
  if (errorCode(error) === "ENOENT") {
    throw new TopsmithError({
      message: `Slurm's ${program} is not on the PATH`,
      remedy: "Run this on the cluster's login node, or use --shard with another scheduler.",
    });
  }
  if (status !== 0)
    throw new TopsmithError(`${program} failed: ${stderr.trim() || error?.message || status}`);
  if (stderr.trim()) printMessage(stderr.trim());
  return stdout;
}

/** The most tasks that an array may have, from the output of `scontrol show config`. */
export function arrayLimit(config: string): number {
  const size = /^MaxArraySize\s*=\s*(\d+)/m.exec(config)?.[1];
  const tasks = /^SchedulerParameters\s*=.*\bmax_array_tasks=(\d+)/im.exec(config)?.[1];
  const limit = Math.min(Number(size), Number(tasks ?? Infinity));
  if (limit > 0) return limit;
  throw new TopsmithError({
    message: `this Slurm ${size ? "allows no job arrays" : "does not tell its MaxArraySize"}`,
    remedy: "Submit jobs of your own that run topsmith batch with --shard.",
  });
}

/** Ascending numbers as Slurm takes them: `0-2,5`. */
export function ranges(numbers: readonly number[]): string {
  return numbers
    .map((number, at) => {
      if (numbers[at - 1] !== number - 1) return `,${number}`;
      return numbers[at + 1] === number + 1 ? "" : `-${number}`;
    })
    .join("")
    .slice(1);
}

function taskScript(batch: Batch, count: number, logs: string, options: SlurmOptions): string {
  const { timeout, memory } = limitsOf(options);
  const command = [
    process.execPath,
    realpathSync(process.argv[1]),
    "batch",
    `--output=${batch.folder}`,
    `--plan=${batch.id}`,
    `--jobs=${options.jobs ?? 1}`,
    `--timeout=${timeout}`,
    `--memory=${memory}`,
    ...(options.retry ? ["--retry"] : []),
  ];
  const log = `${shellQuote(logs)}/"\${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID.log"`;
  return [
    "#!/bin/sh",
    ...(logPattern(logs) ? [] : [`exec >>${log} 2>&1`]),
    `exec ${command.map(shellQuote).join(" ")} --shard="$((SLURM_ARRAY_TASK_ID + 1))/${count}"`,
    "",
  ].join("\n");
}

/** Slurm's patterns cannot hold a backslash beside a job's number. The script then opens the log. */
function logPattern(logs: string): string | undefined {
  return logs.includes("\\") ? undefined : join(logs.replaceAll("%", "%%"), "%A_%a.log");
}

function sbatchArguments(ids: readonly number[], logs: string, options: SlurmOptions): string[] {
  const { jobs = 1, maxRunning, partition, time, account, sbatch = [] } = options;
  const hasMemory = sbatch.some((option) => /^--mem(-per-[cg]pu)?(=|$)/.test(option));
  const memory = Math.ceil(jobs * limitsOf(options).memory + PARENT_MEMORY);
  return [
    "--job-name=topsmith",
    "--nodes=1",
    "--ntasks=1",
    `--cpus-per-task=${jobs}`,
    ...(hasMemory ? [] : [`--mem=${memory}M`]),
    `--output=${logPattern(logs) ?? "/dev/null"}`,
    "--open-mode=append",
    ...Object.entries({ partition, time, account }).flatMap(([name, value]) =>
      value === undefined ? [] : `--${name}=${value}`,
    ),
    ...sbatch,
    "--parsable",
    `--array=${ranges(ids)}${maxRunning === undefined ? "" : `%${maxRunning}`}`,
  ];
}

/** Submits the shards that have work left. False if there is none. */
export async function submit(batch: Batch, options: SlurmOptions): Promise<boolean> {
  // A faulty force field should fail here, and not in every task.
  await (await import("../../node/batch/load-job.ts")).loadJob(batch.plan);
  const total = batch.plan.items.length;
  const { jobs = 1, tasks = Math.ceil(total / (jobs * INPUTS_PER_WORKER)) } = options;
  const limit = arrayLimit(callSlurm("scontrol", ["show", "config"]));
  const count = Math.min(tasks, total, limit);
  if (count < Math.min(tasks, total))
    printMessage(
      `note: this Slurm allows ${counted(limit, "task")} in an array, so each gets more`,
    );
  const shards = Array.from({ length: count }, (_, id) => {
    const shard = { index: id + 1, count };
    const rows = batch.survey({ ...options, shard });
    return { shard, pending: rows.filter(({ status }) => status === "pending").length };
  });
  const ids = shards.flatMap(({ pending }, id) => (pending > 0 ? id : []));
  if (ids.length === 0) return false;

  const logs = join(batch.folder, "logs");
  const args = sbatchArguments(ids, logs, options);
  const script = taskScript(batch, count, logs, options);
  withFileErrors("write", logs, () => mkdirSync(logs, { recursive: true }));
  for (const { shard, pending } of shards) batch.markShard(shard, pending === 0);
  if (options.dryRun) {
    printResult(`sbatch ${args.map(shellQuote).join(" ")} <<'TOPSMITH'\n${script}TOPSMITH`);
    return true;
  }
  const [id] = callSlurm("sbatch", args, script).trim().split(";");
  const pending = shards.reduce((sum, shard) => sum + shard.pending, 0);
  printResult(id);
  printMessage(
    `Submitted ${counted(pending, "input")} as job ${id}, in ${counted(ids.length, "task")}; logs go to ${logs}\n` +
      "The last task writes the summary. If one is killed, give this command again.",
  );
  return true;
}
