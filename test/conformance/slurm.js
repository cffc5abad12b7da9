// A Slurm of one node, with its own configuration, on free ports of the loopback interface.
import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { lookup } from "node:dns/promises";
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { hostname, userInfo } from "node:os";
import { join } from "node:path";
import { until } from "../support/batch.js";
import { scratchFolder } from "../support/cli.js";

async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, "127.0.0.1"));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return ports;
}

/** Returns the environment for Slurm's commands, a way to call them, and `stop`. */
export async function startSlurm(settings) {
  // The daemons listen on the address of the host's name, and they ask for no password.
  const { address } = await lookup(hostname(), { family: 4 });
  assert.match(address, /^127\./, `Map ${hostname()} to 127.0.0.1 in /etc/hosts for this test.`);
  const folder = scratchFolder();
  for (const name of ["state", "spool"]) mkdirSync(join(folder, name));
  const [controllerPort, nodePort] = await freePorts(2);
  const lines = Object.entries({
    ClusterName: "topsmith",
    SlurmctldHost: `${hostname().split(".")[0]}(${address})`,
    SlurmctldPort: controllerPort,
    SlurmdPort: nodePort,
    CommunicationParameters: "NoInAddrAny,NoCtldInAddrAny",
    SlurmUser: userInfo().username,
    SlurmdUser: userInfo().username,
    AuthType: "auth/none",
    CredType: "cred/none",
    ProctrackType: "proctrack/linuxproc",
    TaskPlugin: "task/none",
    MpiDefault: "none",
    MailProg: "/bin/true",
    SelectType: "select/cons_tres",
    SelectTypeParameters: "CR_CPU_Memory",
    SchedulerParameters: "batch_sched_delay=0,sched_interval=1",
    SlurmdParameters: "config_overrides",
    StateSaveLocation: join(folder, "state"),
    SlurmdSpoolDir: join(folder, "spool"),
    SlurmctldPidFile: join(folder, "slurmctld.pid"),
    SlurmdPidFile: join(folder, "slurmd.pid"),
    KillWait: 2,
    NodeName: `node NodeAddr=${address} CPUs=2 RealMemory=8000`,
    PartitionName: "short Nodes=node State=UP",
    ...settings,
  }).map(([key, value]) => `${key}=${value}\n`);
  const env = { ...process.env, SLURM_CONF: join(folder, "slurm.conf") };
  writeFileSync(env.SLURM_CONF, lines.join(""));

  const call = (program, ...args) =>
    spawnSync(program, args, { env, encoding: "utf8", timeout: 30_000 }).stdout ?? "";
  const daemons = [["slurmctld"], ["slurmd", "-N", "node"]].map(([program, ...args]) =>
    spawn(`/usr/sbin/${program}`, ["-D", ...args], { env, stdio: "ignore" }),
  );
  const closed = Promise.allSettled(daemons.map((daemon) => once(daemon, "close")));
  const drained = () => until(() => call("squeue", "-h") === "", "the queue to empty", 200);
  const kill = async () => {
    for (const daemon of daemons) daemon.kill();
    const timer = setTimeout(() => daemons.forEach((daemon) => daemon.kill("SIGKILL")), 10_000);
    await closed;
    clearTimeout(timer);
  };
  try {
    await until(() => call("sinfo", "-h", "-o", "%T").trim() === "idle", "Slurm to start", 200);
  } catch (error) {
    await kill();
    throw error;
  }
  const stop = async () => {
    call("scancel", "--partition=short");
    await drained().finally(kill);
  };
  return { env, call, drained, stop, ports: [controllerPort, nodePort] };
}
