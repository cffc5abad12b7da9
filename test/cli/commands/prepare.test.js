import assert from "node:assert/strict";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { loadStructure } from "../../../src/node/index.ts";
import { scratchFolder, topsmith } from "../../support/cli.js";
import {
  buildPeptide,
  combine,
  disulfidePair,
  mapAtoms,
  mapResidues,
  pdbText,
  shifted,
  singleAtoms,
  withoutAtoms,
  withUnobserved,
} from "../../support/structures.js";

function run(text, args) {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "in.pdb"), text);
  const result = topsmith(["prepare", "in.pdb", ...args.split(" ").filter(Boolean)], { cwd });
  const blocks = () =>
    readFileSync(join(cwd, "topol.top"), "utf8")
      .match(/(?<= rtp )\S+/g)
      .join(" ");
  return { ...result, cwd, blocks };
}

describe("topsmith prepare's repairs", () => {
  it("follow their flags", () => {
    const gapped = pdbText(withUnobserved(buildPeptide("AHDSGTKW"), 4, 5));
    const flags =
      "--gaps build --mutate A:8=ALA --state A:2=HID --ph 3 --n-term A=capped --c-term capped --no-flips";
    assert.equal(run(gapped, flags).blocks(), "ACE ALA HID ASH SER GLY THR LYS ALA NME");
    assert.match(run(pdbText(disulfidePair(3.2)), "--disulfide A:2,B:2").blocks(), /CYX.*CYX/);
    assert.match(
      run(pdbText(disulfidePair()), "--forbid-disulfide all").stdout,
      /chain_A: 3 res[^]*chain_B: 3 res/,
    );
  });

  it("take the model that is asked for", () => {
    const model = (sequence, number) =>
      `MODEL        ${number}\n${pdbText(buildPeptide(sequence))
        .match(/^ATOM.*\n/gm)
        .join("")}ENDMDL\n`;
    assert.equal(run(model("AG", 1) + model("VG", 2), "--model 2").blocks(), "NVAL CGLY");
  });

  it("keep the input's labels and B-factors, mark built atoms, and set aside what is dropped", async () => {
    const coded = mapResidues(
      withoutAtoms(buildPeptide("ASG", { chainName: "H" }), 2, "OG"),
      (residue) =>
        residue.number > 1
          ? { ...residue, number: 100, insertionCode: "AB"[residue.number - 2] }
          : residue,
    );
    const input = combine(
      mapAtoms(coded, (atom) => ({ ...atom, bFactor: 31.5 })),
      shifted(singleAtoms("H", 101, ["XYZ", "C1", "C"]), 5),
    );
    for (const [flag, name] of [
      ["", "prepared.cif"],
      ["--pdb", "prepared.pdb"],
    ]) {
      const { cwd } = run(pdbText(input), `--drop-unknown ${flag}`);
      const prepared = await loadStructure(join(cwd, name));
      const marks = (atom) => [atom.occupancy, atom.bFactor];
      assert.deepEqual(
        ["CB", "OG", "HG"].map((atom) => marks(prepared.findAtom("H", "100A", atom))),
        [
          [1, 31.5],
          [0, 0],
          [0, 0],
        ],
      );
      assert.deepEqual(
        (await loadStructure(join(cwd, "dropped.cif"))).residues.map((each) => each.name),
        ["XYZ"],
      );
    }
  });

  it("are shown on a page on request, with added water not counted as built", () => {
    const { cwd } = run(pdbText(withoutAtoms(buildPeptide("ASG"), 2, "OG")), "--html --salt 0.15");
    const page = readFileSync(join(cwd, "report.html"), "utf8").replace(/<[^<>]*>/g, " ");
    assert.match(page, /\s1\s+(heavy )?atom built/);
  });

  it("leave no account of an earlier run in place", () => {
    const input = combine(buildPeptide("AG"), singleAtoms("A", 101, ["XYZ", "C1", "C"]));
    const { cwd } = run(pdbText(input), "--drop-unknown");
    topsmith(["prepare", "in.pdb", "--select", "peptide=true"], { cwd });
    assert.deepEqual(
      ["dropped.cif", "#dropped.cif.1#"].map((name) => existsSync(join(cwd, name))),
      [false, true],
    );
  });

  it("refuse a flag's wrong value as wrong usage, and write nothing", () => {
    for (const flags of [
      "--ph 15",
      "--ph x",
      "--gaps fill",
      "--mutate A:1",
      "--mutate 1=XX",
      "--state x=HID",
      "--n-term open",
      "--disulfide A:1",
    ]) {
      const { status, stderr, cwd } = run(pdbText(buildPeptide("AG")), flags);
      assert.equal(status, 2, `${flags}: ${stderr}`);
      assert.ok(!existsSync(join(cwd, "topol.top")));
    }
  });
});
