import assert from "node:assert/strict";
import { topsmith } from "../../support/cli.js";
import {
  buildPeptide,
  combine,
  disulfidePair,
  pdbText,
  shifted,
  waters,
} from "../../support/structures.js";

const helix = buildPeptide("AKAAEAAK", { chainName: "C", conformation: "helix", nCap: "ACE" });
const input = pdbText(combine(disulfidePair(), shifted(helix, 60), waters("W", 1, 2)));
const analyze = (...args) => topsmith(["analyze", "-", ...args], { input });

describe("topsmith analyze", () => {
  it("gives each polymer's measures as JSON", () => {
    const { chains, disulfides } = JSON.parse(analyze("--json").stdout);
    assert.deepEqual(
      chains.map((c) => [
        c.name,
        c.secondaryStructure,
        c.pairedCysteines,
        c.interchain.residues > 0,
      ]),
      [
        ["A", "CCC", 1, true],
        ["B", "CCC", 1, true],
        ["C", "CHHHHHHC", 0, false],
      ],
    );
    assert.deepEqual(
      disulfides.map(({ first, second }) => [first, second]),
      [["A.CYS2", "B.CYS2"]],
    );
  });

  it("prints the secondary structure under the sequence", () => {
    const { stdout } = analyze("--select", "cname=C");
    assert.match(stdout, /75% helix, 0% strand\n {2}AKAAEAAK\n {2}\.HHHHHH\.\n\nDisulfides: none/);
  });

  it("says so when there is no chain to measure", () => {
    const { status, stderr } = analyze("--select", "water=true");
    assert.match(stderr, /the selection has no chain of amino acids or nucleotides/);
    assert.equal(status, 1);
  });
});
