import assert from "node:assert/strict";
import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readStructure } from "../../../src/formats/structure.ts";
import { toRadians } from "../../../src/geometry/index.ts";
import { scratchFolder, topsmith } from "../../support/cli.js";
import { names } from "../../support/entities.js";
import { assertSameAngle } from "../../support/geometry.js";

async function built(...args) {
  const { status, stdout, stderr } = topsmith(["build", ...args]);
  assert.equal(status, 0, stderr);
  return { entity: await readStructure(stdout, { format: "pdb" }), stderr };
}

describe("topsmith build", () => {
  it("takes torsions in degrees, and says that proline keeps its own", async () => {
    const { entity, stderr } = await built(
      "ala-mse-pro",
      "--caps",
      "--phi",
      "-90",
      "--psi",
      "100,,-30",
    );
    assert.equal(names(entity.residues), "ACE ALA MSE PRO NME");
    const [, ala, mse, pro] = entity.residues;
    for (const [torsion, degrees] of [
      [ala.phi, -90],
      [mse.phi, -90],
      [ala.psi, 100],
      [mse.psi, 130],
      [pro.psi, -30],
    ]) {
      // The file has coordinates to 0.001 Å.
      assertSameAngle(torsion.angle, toRadians(degrees), 0.003);
    }
    assert.match(stderr, /proline keeps/);
  });

  it("builds each FASTA record as a chain of its own, in any encoding", async () => {
    const path = join(scratchFolder(), "in.fasta");
    writeFileSync(path, "\ufeff>one\r\nacd\r\nEF*\r\n\r\n>two\r\nKK\r\n", "utf16le");
    const { entity } = await built(path, "--conformation", "helix");
    assert.deepEqual(
      entity.chains.map((chain) => `${chain.name} ${chain.sequence}`),
      ["A ACDEF", "B KK"],
    );
    assert.equal(entity.select("cname=A and 9 <> [cname=B]").atomCount, 0);
  });

  it("builds a nucleic acid on request", async () => {
    assert.equal(names((await built("ACGT", "--dna")).entity.residues), "DA DC DG DT");
  });

  it("warns of a chain that runs into itself", async () => {
    assert.match(
      (await built("AAAAAA", "--phi", "0", "--psi", "0")).stderr,
      /warning: .* runs into itself/,
    );
  });

  it("writes nothing for a bad sequence or option", () => {
    const cwd = scratchFolder();
    writeFileSync(join(cwd, "in.fasta"), ">good\nAA\n>bad\nAXA\n");
    for (const [args, status, message] of [
      [["in.fasta"], 1, /in.fasta:3: cannot build "X" at position 2/],
      [["missing.fasta"], 1, /no such file/],
      [["AAA", "--phi", "1,2"], 2, /2 values, but the sequence has 3/],
      [["AAA", "--psi", "wide"], 2, /Give degrees/],
    ]) {
      const result = topsmith(["build", ...args, "-o", "out.pdb"], { cwd });
      assert.equal(result.status, status);
      assert.match(result.stderr, message);
    }
    assert.deepEqual(readdirSync(cwd), ["in.fasta"]);
  });
});
