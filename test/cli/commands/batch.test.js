import assert from "node:assert/strict";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { buildPeptide } from "../../../dist/build.js";
import { writeStructure } from "../../../dist/formats.js";
import { filesOf, startBatch, summaryOf, writePeptides } from "../../support/batch.js";
import { scratchFolder, topsmith } from "../../support/cli.js";

describe("topsmith batch", () => {
  it("writes what prepare writes, and groups the failures", async () => {
    const cwd = scratchFolder();
    await writePeptides(cwd, {
      "in/deep/a b.PDB": "AKDH",
      "in/z.pdb": "GG",
      "in/.hidden.pdb": "GG",
    });
    for (const name of ["e1.cif", "e2.pdb", "notes.txt"]) writeFileSync(join(cwd, "in", name), "");
    const flags = ["--ff", "charmm27", "--ph", "5", "--pdb"];
    const { status, stdout, stderr } = topsmith(["batch", "in", "-o", "out", ...flags], { cwd });
    assert.equal(status, 1);
    assert.match(
      stdout,
      /^4 inputs: 2 done.*, 2 failed\n.*\n +2 {2}the file is empty\n +in\/e1.cif, in\/e2.pdb\n$/,
    );
    assert.match(stderr, /^\[\d\/4\] done in\/z.pdb: 17 atoms, charge 0/m);
    assert.ok(!stderr.includes("\x1b"));
    topsmith(["prepare", "in/deep/a b.PDB", "-o", "alone", ...flags], { cwd });
    assert.deepEqual(filesOf(join(cwd, "out/a_b")), filesOf(join(cwd, "alone")));
  });

  it("takes a list of files and entries, and asks again for a download that failed", async () => {
    const cwd = scratchFolder();
    await writePeptides(cwd, { "a.pdb": "GG" });
    const cif = await writeStructure(buildPeptide("AKA"), { format: "mmcif" });
    const requests = [];
    const server = createServer((request, response) => {
      requests.push(request.url);
      if (request.url.includes("9xyz")) response.end(cif);
      else response.writeHead(404).end();
    }).listen(0, "127.0.0.1");
    await once(server, "listening");
    try {
      const list = "\ufeff# mine\r\na.pdb\r\n\r\npdb:9xyz\r\nPDB:9XYZ\r\npdb:9zzz\r\npdb:?\r\n";
      writeFileSync(join(cwd, "list"), Buffer.from(list, "utf16le"));
      const TOPSMITH_PDB_URL = `http://127.0.0.1:${server.address().port}`;
      for (let round = 0; round < 2; round++) {
        const env = {
          ...process.env,
          TOPSMITH_PDB_URL,
          TOPSMITH_CACHE: scratchFolder(),
          TOPSMITH_OFFLINE: "",
        };
        await startBatch(["--list", "list", "-o", "out", "-j", "1"], { cwd, env }).ended;
      }
      const states = summaryOf(join(cwd, "out")).map(({ folder, cause }) => folder ?? cause);
      assert.deepEqual(states, ["9xyz", "a", "unreadable", "options"]);
      assert.deepEqual(
        requests.map((url) => /9\w+/.exec(url)[0]),
        ["9xyz", "9zzz", "9zzz"],
      );
    } finally {
      server.close().closeAllConnections();
    }
  });

  it("exits with 2 on wrong usage", () => {
    for (const [args, message] of [
      [[], /name files or folders/],
      [["a.pdb", "--shard", "3/2"], /no shard 3\/2/],
      [["a.pdb", "--time", "10"], /--time needs --slurm/],
      [["a.pdb", "--slurm", "--sbatch", "long"], /one whole option/],
    ]) {
      const { status, stderr } = topsmith(["batch", "-o", "out", ...args], {
        cwd: scratchFolder(),
      });
      assert.equal(status, 2);
      assert.match(stderr, message);
    }
  });
});
