import assert from "node:assert/strict";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { scratchFolder, topsmith } from "../../support/cli.js";

const WATER = `#include "amber99sb-ildn.ff/forcefield.itp"
#include "amber99sb-ildn.ff/tip3p.itp"
#ifdef POSRES
#include "posre.itp"
#endif
[ system ]
Water
[ molecules ]
SOL 1
`;
const GRO = `Water
3
    1SOL     OW    1   0.000   0.000   0.000
    1SOL    HW1    2   0.110   0.000   0.000
    1SOL    HW2    3   0.000   0.100   0.000
3 3 3
`;
/** TIP3P's two bonds, at 0.11 and 0.10 nm. */
const BOND_ENERGY = 0.5 * 502416 * ((0.11 - 0.09572) ** 2 + (0.1 - 0.09572) ** 2);

function folderWith(files = {}) {
  const cwd = scratchFolder();
  for (const [name, text] of Object.entries({ "topol.top": WATER, "conf.gro": GRO, ...files })) {
    mkdirSync(dirname(join(cwd, name)), { recursive: true });
    writeFileSync(join(cwd, name), text);
  }
  const run = (line, GMXLIB = "") =>
    topsmith(line.split(" "), { cwd, env: { ...process.env, GMXLIB } });
  return { cwd, run };
}

function bondEnergy({ stdout, stderr }) {
  assert.notEqual(stdout, "", stderr);
  return Number(JSON.parse(stdout).terms.Bond.toFixed(6));
}

describe("topsmith energy", () => {
  it("takes includes from the bundled force fields, and names the most strained term", () => {
    const { stdout } = folderWith().run("energy topol.top conf.gro -DFLEXIBLE");
    assert.match(stdout, new RegExp(`^Bond +${BOND_ENERGY.toFixed(3)}$`, "m"));
    assert.match(stdout, /atoms\n +51.2 +Bond +0.110 nm +0.096 nm +SOL 1 OW - HW1 \(1 2\)/);
  });

  it("searches -I before GMXLIB, and GMXLIB before the bundled force fields", () => {
    const water = (k) => `[ moleculetype ]\nSOL 2\n[ atoms ]
1 OW 1 SOL OW 1\n2 HW 1 SOL HW1 1\n3 HW 1 SOL HW2 1\n[ bonds ]\n1 2 1 0.01 ${k}\n`;
    const { cwd, run } = folderWith({
      "a/amber99sb-ildn.ff/tip3p.itp": water("K"),
      "b/amber99sb-ildn.ff/tip3p.itp": water(400),
    });
    assert.equal(
      bondEnergy(run("energy topol.top conf.gro --json -I a -D K=200", join(cwd, "b"))),
      1,
    );
    assert.equal(bondEnergy(run("energy topol.top conf.gro --json", join(cwd, "b"))), 2);
  });

  it("refuses coordinates of another system", () => {
    const { status, stderr } = folderWith({ "topol.top": WATER.replace("SOL 1", "SOL 2") }).run(
      "energy topol.top conf.gro",
    );
    assert.equal(status, 1);
    assert.match(stderr, /conf.gro: it has 3 atoms, and topol.top has 6/);
  });
});

describe("topsmith flatten", () => {
  const posre = { "posre.itp": "[ position_restraints ]\n1 1 10 20 30\n" };

  it("writes one file that keeps the branches of FLEXIBLE and POSRES", () => {
    const { cwd, run } = folderWith(posre);
    assert.match(
      run("flatten topol.top -o flat.top").stderr,
      /Kept the branches of FLEXIBLE, POSRES/,
    );
    const text = readFileSync(join(cwd, "flat.top"), "utf8");
    assert.doesNotMatch(text, /#include|^CT /m);
    assert.match(text, /#ifdef POSRES\n[^#]*10 20 30\n#endif/);
    assert.equal(
      bondEnergy(run("energy flat.top conf.gro --json -DFLEXIBLE")),
      Number(BOND_ENERGY.toFixed(6)),
    );
  });

  it("says so when restraints cannot be kept", () => {
    const { status, stderr } = folderWith().run("flatten topol.top");
    assert.equal(status, 0);
    assert.match(
      stderr,
      /topol.top:4: what POSRES switches on is left out: cannot find .* posre.itp/,
    );
  });

  it("overwrites no input, and writes nothing when a parameter is missing", () => {
    const broken = WATER.replace("[ system ]", "[ dihedrals ]\n[ angles ]\n2 1 3 2\n[ system ]");
    const { cwd, run } = folderWith({ ...posre, "broken.top": broken });
    assert.notEqual(run("flatten topol.top -o posre.itp").status, 0);
    assert.equal(readFileSync(join(cwd, "posre.itp"), "utf8"), posre["posre.itp"]);
    assert.match(
      run("flatten broken.top -o flat.top").stderr,
      /SOL 1: HW1-OW-HW2 .* types HW OW HW/,
    );
    assert.ok(!existsSync(join(cwd, "flat.top")));
  });
});
