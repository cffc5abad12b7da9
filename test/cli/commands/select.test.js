import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { loadStructure, saveStructure } from "../../../src/node/structure-files.ts";
import { scratchFolder, topsmith } from "../../support/cli.js";
import { names, smallComplex } from "../../support/entities.js";

describe("topsmith select", () => {
  let cwd;
  const select = (...args) => topsmith(["select", "in.pdb", ...args], { cwd });
  beforeEach(async () => {
    cwd = scratchFolder();
    await saveStructure(smallComplex(), join(cwd, "in.pdb"));
  });

  it("counts and writes the atoms", async () => {
    assert.equal(select("aname=OG", "--whole-residues", "--count", "-o", "out.gro").stdout, "6\n");
    assert.equal(names((await loadStructure(join(cwd, "out.gro"))).atoms), "N CA C O CB OG");
  });

  it("prints PDB records, and says how it read a mix of and with or", () => {
    const { stdout, stderr } = select("rnum=2 or rnum=3 and aname=CA");
    assert.equal(stdout.match(/^ATOM/gm).length, 2);
    assert.match(stderr, /\(rnum=2 or rnum=3\) and aname=CA/);
  });

  it("counts no atoms, but does not write none", () => {
    assert.equal(select("rname=TRP", "--count").stdout, "0\n");
    assert.equal(select("rname=TRP", "-o", "out.pdb").status, 1);
    assert.deepEqual(readdirSync(cwd), ["in.pdb"]);
  });

  it("writes a page, with the atoms or not at all", () => {
    assert.equal(select("aname=OG", "--html", "out.pdb").status, 2);
    assert.equal(select("rname=TRP", "--html", "page.html").status, 1);
    assert.equal(select("aname=OG", "--html", "page.html", "-o", "in.pdb").status, 1);
    assert.deepEqual(readdirSync(cwd), ["in.pdb"]);
    assert.equal(select("aname=OG", "--html", "page.html").stdout, "");
    assert.match(readFileSync(join(cwd, "page.html"), "utf8"), /A: SER 3<.*1 of 6/);
  });

  it("refuses a bad query, and to overwrite its input", () => {
    const { status, stderr } = select("rnum=x");
    assert.equal(status, 2);
    assert.match(stderr, /column 6/);
    assert.match(select("rnum=1", "-o", "in.pdb").stderr, /it is an input/);
  });
});
