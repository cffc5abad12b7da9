import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder, topsmith } from "../../support/cli.js";
import { peptide, PLANTED, withEthane } from "../../support/defects.js";
import { buildPeptide, combine, pdbText, shifted } from "../../support/structures.js";

const check = (entity, ...args) => topsmith(["check", "-", ...args], { input: pdbText(entity) });

describe("topsmith check", () => {
  it("passes what prepare writes", () => {
    const folder = scratchFolder();
    topsmith(["prepare", "-", "-o", folder], { input: pdbText(peptide) });
    const { status, stdout } = topsmith(["check", join(folder, "conf.gro"), "--strict"]);
    assert.match(stdout, /^Stereochemistry: no faults\n\n.*nothing to repair\n$/);
    assert.equal(status, 0);
  });

  it("finds every kind of planted defect, and fails under --strict", () => {
    const all = Object.values(PLANTED).map(([entity], at) => shifted(entity, 100 * at));
    const { status, stdout } = check(combine(...all), "--json", "--strict");
    const { faults, unrestrained, prepare } = JSON.parse(stdout);
    assert.deepEqual(new Set(faults.map(({ kind }) => kind)), new Set(Object.keys(PLANTED)));
    assert.deepEqual(unrestrained, ["ETH"]);
    assert.match(JSON.stringify(prepare), /ETH/);
    assert.equal(status, 1);
  });

  it("lets a cis proline pass, and lists what prepare would repair", () => {
    const torsions = Array.from({ length: 8 }, (_, at) => (at === 6 ? { omega: 0 } : undefined));
    const gapped = buildPeptide("AKAFAGPA", { torsions }).select("rnum!=3").toEntity();
    const { status, stdout } = check(gapped, "--strict");
    assert.match(stdout, /note: chain A, GLY 6: the peptide bond to A.PRO7 is cis/);
    assert.match(stdout, /prepare with amber99sb-ildn: [^]*(LYS 2|PHE 4)/);
    assert.equal(status, 0);
  });

  it("takes a user's restraints, and without --strict exits with 0", () => {
    const table = join(scratchFolder(), "table.txt");
    writeFileSync(table, "C1-C2 ETH 1.34 0.02\n");
    const { status, stdout } = check(withEthane(9), "--restraints", table, "--tolerance", "5");
    assert.match(stdout, /error: chain B, ETH 1: the bond C1–C2 is 1.54 Å, 10 σ from 1.34 Å/);
    assert.equal(status, 0);
  });
});
