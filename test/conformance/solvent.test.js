import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildPeptide, writeStructure } from "../../src/index.ts";
import { loadStructure, saveStructure } from "../../src/node/index.ts";
import { scratchFolder, topsmith } from "../support/cli.js";
import { shifted } from "../support/structures.js";
import { corpusPath } from "./corpus.js";
import { gmx } from "./gromacs.js";

async function prepared(flags) {
  const cwd = scratchFolder();
  writeFileSync(
    join(cwd, "in.pdb"),
    await writeStructure(buildPeptide("MKTWR"), { format: "pdb" }),
  );
  const { status, stderr } = topsmith(["prepare", "in.pdb", ...flags.split(" ")], { cwd });
  assert.equal(status, 0, stderr);
  const read = (name) => readFileSync(join(cwd, name), "utf8");
  return { cwd, read, report: JSON.parse(read("report.json")) };
}

function assertRuns({ cwd, read, report }) {
  assert.equal(report.charge, 0);
  for (const command of report.commands) {
    const words = command.split(" ").slice(1);
    assert.ok(!words.includes("-maxwarn"));
    gmx(words[0] === "mdrun" ? [...words, "-nt", "1", "-nsteps", "500"] : words, cwd);
  }
  for (const log of ["nvt.log", "npt.log"])
    assert.doesNotMatch(read(log), /LINCS WARNING|not be settled/);
}

describe("solvated systems in GROMACS", () => {
  for (const flags of ["--hmr --standalone", "--ff oplsaa --water tip4p --box octahedron"]) {
    it(`runs the report's commands: ${flags}`, async () => {
      assertRuns(await prepared(`--padding 0.5 --salt 0.15 ${flags}`));
    });
  }

  for (const more of ["", " --hmr"]) {
    it(`runs the report's commands with an ACPYPE ligand${more}`, async () => {
      const files = ["itp", "gro"].map((ending) => corpusPath(`ligands/acpype-gaff.${ending}`));
      const pose = await loadStructure(files[1]);
      const { x, y, z } = pose.bounds.center;
      const beside = join(scratchFolder(), "pose.gro");
      await saveStructure(shifted(pose, -x, 14 - y, -z), beside);
      assertRuns(
        await prepared(`--padding 0.5 --salt 0.15 --ligand ZEN=${files[0]},${beside}${more}`),
      );
    });
  }

  for (const box of ["cubic", "dodecahedron", "octahedron"]) {
    it(`adds as much water as gmx solvate: ${box}`, async () => {
      const dry = await prepared(`--box ${box}`);
      gmx(["solvate", "-cp", "conf.gro", "-cs", "-o", "wet.gro"], dry.cwd);
      const theirs = dry.read("wet.gro").match(/SOL +OW/g).length;
      const { report } = await prepared(`--box ${box} --solvate --no-neutralize`);
      const ours = report.molecules.at(-1).count;
      assert.ok(Math.abs(ours / theirs - 1) < 0.03, `${ours} against ${theirs}`);
    });
  }
});
