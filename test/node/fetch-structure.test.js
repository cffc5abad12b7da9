import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { once } from "node:events";
import { readdirSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { promisify } from "node:util";
import { gzipSync } from "node:zlib";
import { readStructure, writeStructure } from "../../src/formats/index.ts";
import { fetchStructure } from "../../src/node/fetch-structure.ts";
import { ENTRY } from "../formats/support.js";
import { CLI, scratchFolder } from "../support/cli.js";

describe("entries by id", () => {
  let server, baseUrl, cif, cache, requests, answers;
  const fetchEntry = (id, options) =>
    fetchStructure(id, { baseUrl, cache, offline: false, ...options });
  const cached = () => readdirSync(cache, { recursive: true }).filter((name) => name.includes("."));
  const send = (body) => (response) => response.end(body);
  const fail = (status) => (response) => response.writeHead(status).end("<html>no</html>");

  before(async () => {
    cif = await writeStructure(await readStructure(ENTRY), { format: "mmcif" });
    server = createServer((request, response) => {
      requests.push(request.url);
      (answers.shift() ?? fail(404))(response);
    }).listen(0, "127.0.0.1");
    await once(server, "listening");
    baseUrl = `http://127.0.0.1:${server.address().port}`;
  });
  beforeEach(() => ([cache, requests, answers] = [scratchFolder(), [], []]));
  after(() => server.close().closeAllConnections());

  it("downloads a PDB entry once, however its id is written", async () => {
    answers = [send(gzipSync(cif))];
    for (const id of ["pdb:9XYZ", "9xyz", "PDB:pdb_00009xyz"])
      assert.equal((await fetchEntry(id)).atomCount, 8);
    assert.deepEqual(requests, ["/download/9xyz.cif.gz"]);
    assert.equal(cached().length, 1);
  });

  it("downloads from PDB-REDO, below a base address with a path", async () => {
    answers = [send(cif)];
    await fetchEntry("pdb-redo:9xyz", { baseUrl: `${baseUrl}/mirror` });
    assert.deepEqual(requests, ["/mirror/db/9xyz/9xyz_final.cif"]);
  });

  it("asks AlphaFold DB for the current file, and passes over isoforms", async () => {
    const entries = ["AF-P12345-2-F1", "AF-P12345-F1"].map((id) => ({
      modelEntityId: id,
      cifUrl: `${baseUrl}/files/${id}-model_v9.cif`,
    }));
    answers = [send(JSON.stringify(entries)), send(cif), send(JSON.stringify(entries))];
    await fetchEntry("alphafold:p12345");
    assert.deepEqual(requests, ["/api/prediction/P12345", "/files/AF-P12345-F1-model_v9.cif"]);
    await assert.rejects(fetchEntry("alphafold:AF-P12345-F2"), /lists no file for AF-P12345-F2/);
  });

  it("tries again after a server error and a broken transfer", async () => {
    const breakOff = (response) =>
      response.writeHead(200, { "content-length": 999 }).write("data_", () => response.destroy());
    answers = [fail(503), breakOff, send(cif)];
    assert.equal((await fetchEntry("9xyz")).atomCount, 8);
    assert.equal(requests.length, 3);
  });

  it("does not try again for an unknown entry", async () => {
    await assert.rejects(fetchEntry("9xyz"), {
      name: "FileError",
      message: /pdb:9xyz: there is no such entry/,
    });
    assert.equal(requests.length, 1);
  });

  it("gives up on a silent server and on a stalled transfer", async () => {
    answers = [() => {}, (response) => response.write("data_")];
    await assert.rejects(
      fetchEntry("9xyz", { timeout: 100, retries: 1 }),
      /sent nothing for 0.1 s/,
    );
  });

  it("stops when the caller aborts", async () => {
    const controller = new AbortController();
    answers = [() => controller.abort()];
    await assert.rejects(fetchEntry("9xyz", { signal: controller.signal }), { name: "AbortError" });
  });

  it("says what to do when nothing answers", async () => {
    const stopped = createServer().listen(0, "127.0.0.1");
    await once(stopped, "listening");
    const address = `http://127.0.0.1:${stopped.address().port}`;
    await once(stopped.close(), "close");
    await assert.rejects(
      fetchEntry("9xyz", { baseUrl: address, retries: 0 }),
      /refuses the connection\n.*give its path/,
    );
  });

  it("keeps no error page", async () => {
    answers = [send("<html>Log in first</html>")];
    await assert.rejects(fetchEntry("9xyz"), /HTML/);
    assert.deepEqual(cached(), []);
  });

  it("uses only the cache when offline, and replaces a damaged or refreshed copy", async () => {
    await assert.rejects(fetchEntry("9xyz", { offline: true }), /offline/);
    answers = [send(cif), send(cif), send(cif)];
    await fetchEntry("9xyz");
    writeFileSync(join(cache, cached()[0]), gzipSync(cif).subarray(0, 99));
    await fetchEntry("9xyz");
    await fetchEntry("9xyz", { refresh: true });
    assert.equal((await fetchEntry("9xyz", { offline: true })).atomCount, 8);
    assert.deepEqual([requests.length, cached().length], [3, 1]);
  });

  it("goes on when the cache cannot be written", async () => {
    const messages = [];
    answers = [send(cif)];
    writeFileSync(join(cache, "file"), "");
    await fetchEntry("9xyz", {
      cache: join(cache, "file"),
      onMessage: (text) => messages.push(text),
    });
    assert.match(messages.at(-1), /without the cache/);
  });

  it("refuses a malformed id before any request", async () => {
    for (const id of ["pdb:", "pdb:lysozyme", "pdb:1aki/2", "alphafold:1aki"]) {
      await assert.rejects(fetchEntry(id), { name: "UsageError" });
    }
    assert.deepEqual(requests, []);
  });

  it("serves commands, with the address and cache from the environment", async () => {
    answers = [send(gzipSync(cif))];
    const env = { TOPSMITH_PDB_URL: baseUrl, TOPSMITH_CACHE: cache };
    const { stdout, stderr } = await promisify(execFile)(
      process.execPath,
      [CLI, "convert", "pdb:9xyz", "-"],
      { env },
    );
    assert.match(stdout, /^HEADER +9XYZ/);
    assert.match(stderr, /Downloading http:\/\/127/);
    assert.equal(cached().length, 1);
  });
});
