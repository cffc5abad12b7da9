import assert from "node:assert/strict";
import { assignSecondaryStructure, secondaryStructure } from "../../src/analysis/index.ts";
import { toRadians } from "../../src/geometry/index.ts";
import { buildPeptide, combine, waters, withoutAtoms } from "../support/structures.js";

const codesOf = (part) =>
  secondaryStructure(part)
    .map((code) => code ?? "-")
    .join("");

function withTorsions(...pairs) {
  const torsions = pairs.map(([phi, psi]) => ({ phi: toRadians(phi), psi: toRadians(psi) }));
  return buildPeptide("G".repeat(pairs.length), { torsions });
}

const repeated = (count, pair) => Array.from({ length: count }, () => pair);
const helix = withTorsions(...repeated(12, [-57, -47]));
/** Two strands about a type II' turn, to which mkdssp 4.2.2 gives the codes below. */
const strand = repeated(4, [-140, 120]);
const hairpin = withTorsions(...strand, [60, -120], [-80, 0], ...strand);

describe("secondary structure", () => {
  it("names the three ideal helices, and no lone strand", () => {
    assert.equal(codesOf(helix), "CHHHHHHHHHHC");
    assert.equal(codesOf(withTorsions(...repeated(8, [-49, -26]))), "CGGGGGGC");
    assert.equal(codesOf(withTorsions(...repeated(12, [-57, -70]))), "CIIIIIIIIIIC");
    assert.equal(codesOf(buildPeptide("AAAAAA")), "CCCCCC");
  });

  it("finds a hairpin, also through a view of one strand", () => {
    assert.equal(codesOf(hairpin), "CEEETTEEEC");
    assert.equal(codesOf(hairpin.select("rnum<5").chains[0]), "CEEE");
  });

  it("breaks a helix at a residue with no backbone", () => {
    assert.equal(codesOf(withoutAtoms(helix, 8, "O")), "CHHHHHC-CCCC");
  });

  it("answers rtype queries with no step before", () => {
    const entity = combine(helix, waters("W", 1, 2));
    assert.equal(entity.select("rtype=helix").residueCount, 10);
    assert.equal(entity.select("rnum=5").select("rtype=H").residueCount, 1);
    assert.equal(entity.select("rtype=coil").residueCount, 4);
  });

  it("can be stored on the residues", () => {
    const part = assignSecondaryStructure(helix).select("rnum=1:3").toEntity();
    assert.deepEqual(
      part.residues.map((residue) => residue.secondaryStructure),
      ["C", "H", "H"],
    );
    assert.equal(part.select("rtype=helix").residueCount, 2);
  });
});
