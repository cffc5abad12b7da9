// Protonation and links.
import assert from "node:assert/strict";
import { placePoint, torsionAngle } from "../../../src/geometry/internal-coordinates.ts";
import { addScaled, distance, normalize, subtract } from "../../../src/geometry/vec3.ts";
import { prepare } from "../../../src/prepare/index.ts";
import {
  amber,
  blocks,
  bondLengths,
  charmm,
  found,
  opls,
  problems,
  said,
} from "../../support/prepared.js";
import {
  buildPeptide,
  combine,
  disulfidePair,
  loneAtom,
  mapAtoms,
  renameResidue,
  withRecord,
} from "../../support/structures.js";

const ZINC = ["ZN", "ZN", "Zn"];
const CHLORIDE = ["CL", "CL", "Cl"];

/** A position in the plane of three atoms of the second residue, out from the last. */
function beyond(entity, names, length, angle = 2.2, torsion = Math.PI) {
  return placePoint(...names.map((name) => entity.findAtom("A", 2, name)), {
    length,
    angle,
    torsion,
  });
}

describe("protonation", () => {
  const titratable = buildPeptide("GDEHCKG");

  it("follows the pH across each model pKa", async () => {
    for (const [ph, expected] of [
      [3.5, "ASH GLH HIP CYS LYS"],
      [4, "ASP GLH HIP CYS LYS"],
      [6, "ASP GLU HIP CYS LYS"],
      [undefined, "ASP GLU HI[DE] CYS LYS"],
      [9.5, "ASP GLU HI[DE] CYM LYS"],
      [11, "ASP GLU HI[DE] CYM LYN"],
    ]) {
      assert.match(
        blocks(await prepare(titratable, { forcefield: amber, ph })),
        new RegExp(`^NGLY ${expected} CGLY$`),
      );
    }
  });

  it("takes in the termini, and warns of a state that has no block", async () => {
    const total = async (ph) =>
      (await prepare(buildPeptide("GG"), { forcefield: charmm, ph })).charge.toNumber();
    assert.deepEqual(await Promise.all([2, 7, 9].map(total)), [1, 0, -1]);
    const system = await prepare(titratable, { forcefield: charmm, ph: 9.5 });
    assert.match(
      said(system, "protonation"),
      /CYS 5: should be CYM at pH 9.5, but charmm27 has no block/,
    );
  });

  it("keeps a named state against the pH, but not against the user", async () => {
    const input = renameResidue(buildPeptide("GHG"), 2, "HID");
    const kept = await prepare(input, { forcefield: amber, ph: 4 });
    assert.equal(blocks(kept), "NGLY HID CGLY");
    assert.match(said(kept, "protonation"), /stays HISD/);
    const told = await prepare(kept.structure, { forcefield: charmm, states: { "A:2": "hie" } });
    assert.equal(blocks(told), "GLY HSE GLY");
    assert.ok(Math.max(...bondLengths(told)) < 1.6);
  });

  it("refuses a state of another residue", async () => {
    const [{ message }] = await problems(titratable, {
      forcefield: amber,
      states: { "A:2": "HIP" },
    });
    assert.equal(message, "HIP is not a state of ASP");
  });

  it("puts no proton between a metal and its ligand", async () => {
    const [histidine, cysteine] = ["GHG", "GCG"].map((sequence) => buildPeptide(sequence));
    for (const [input, place, expected] of [
      [histidine, beyond(histidine, ["CG", "CD2", "NE2"], 2.05), "NGLY HID CGLY ZN"],
      [histidine, beyond(histidine, ["NE2", "CE1", "ND1"], 2.05), "NGLY HIE CGLY ZN"],
      [cysteine, beyond(cysteine, ["CA", "CB", "SG"], 2.3, 1.8), "NGLY CYM CGLY ZN"],
    ]) {
      const system = await prepare(combine(input, loneAtom(ZINC, place)), {
        forcefield: amber,
        ph: 5,
      });
      assert.equal(blocks(system), expected);
    }
  });

  it("turns an amide's hydrogens toward an anion, unless flips are off", async () => {
    const peptide = buildPeptide("GQG");
    const anions = [Math.PI, 0].map((torsion, at) =>
      loneAtom(CHLORIDE, beyond(peptide, ["NE2", "CD", "OE1"], 3.1, 2.1, torsion), 201 + at),
    );
    const input = combine(peptide, anions[0], anions[1]);
    const chi3 = (entity) =>
      torsionAngle(...["CB", "CG", "CD", "OE1"].map((name) => entity.findAtom("A", 2, name)));
    const flipped = await prepare(input, { forcefield: amber });
    assert.deepEqual(
      found(flipped, "flip").map(({ residue }) => residue),
      ["GLN 2"],
    );
    assert.ok(Math.cos(chi3(flipped.structure) - chi3(input)) < -0.99);
    assert.equal(
      chi3((await prepare(input, { forcefield: amber, flips: false })).structure),
      chi3(input),
    );
  });

  it("points a hydroxyl and a water at an acceptor", async () => {
    const peptide = buildPeptide("GSG");
    const anion = beyond(peptide, ["CA", "CB", "OG"], 3.1, 1.91, 1.2);
    const water = addScaled(anion, normalize(subtract(anion, peptide.findAtom("A", 2, "CA"))), 3.1);
    const input = combine(
      peptide,
      loneAtom(CHLORIDE, anion),
      loneAtom(["HOH", "O", "O"], water, 202),
    );
    const { structure } = await prepare(input, { forcefield: opls, water: "tip4p" });
    assert.ok(distance(structure.findAtom("A", 2, "HG"), anion) < 2.3);
    const [oxygen, first, second] = structure.residues.at(-1).atoms;
    assert.ok(Math.min(distance(first, anion), distance(second, anion)) < 2.3);
    // The geometry of TIP4P (Jorgensen et al., 1983).
    assert.deepEqual(
      [distance(oxygen, first), distance(first, second)].map((d) => d.toFixed(3)),
      ["0.957", "1.514"],
    );
  });
});

describe("a disulfide", () => {
  const sulfurs = [
    ["A", 2, "SG"],
    ["B", 2, "SG"],
  ];
  const bridges = async (input, options) =>
    blocks(await prepare(input, { forcefield: amber, ...options })).split("CYX").length - 1;

  it("is taken from a record, unless it is too long to be one", async () => {
    assert.equal(await bridges(disulfidePair(2.8)), 0);
    assert.equal(await bridges(withRecord(disulfidePair(2.8), "disulfide", ...sulfurs)), 2);
    const far = await prepare(withRecord(disulfidePair(4), "disulfide", ...sulfurs), {
      forcefield: amber,
    });
    assert.match(said(far, "link"), /not bonded.*4\.0 Å apart/);
  });

  it("can be forbidden", async () => {
    for (const options of [
      { forbiddenDisulfides: ["B:2"] },
      { forbiddenDisulfides: "all" },
      { states: { "A:2": "CYS" } },
    ])
      assert.equal(await bridges(disulfidePair(), options), 0);
  });

  it("can be forced, and is then pulled shut", async () => {
    const options = { forcefield: amber, disulfides: [["A:2", "B:2"]] };
    const { structure } = await prepare(disulfidePair(3.2), options);
    assert.ok(distance(...sulfurs.map((address) => structure.findAtom(...address))) < 2.3);
    assert.match((await problems(disulfidePair(7), options))[0].message, /a disulfide spans/);
  });

  it("does not form at a metal", async () => {
    const pair = disulfidePair(2.45);
    const input = combine(pair, loneAtom(ZINC, beyond(pair, ["CA", "CB", "SG"], 2.3, 1.8, 1.2)));
    assert.deepEqual([await bridges(pair), await bridges(input)], [2, 0]);
  });
});

describe("a covalent link with no parameters", () => {
  const peroxide = mapAtoms(renameResidue(disulfidePair(1.9), 2, "SER"), (atom) =>
    atom.name === "SG" ? { ...atom, name: "OG", element: "O" } : atom,
  );
  const input = withRecord(peroxide, "covalent", ["A", 2, "OG"], ["B", 2, "OG"]);

  it("is named, and stops the run unless it may be dropped", async () => {
    const [{ message }] = await problems(input, { forcefield: amber });
    assert.equal(message, "the covalent bond to OG of SER 2 of chain B has no parameters");
    assert.match(
      said(await prepare(input, { forcefield: amber, dropUnknown: true }), "link"),
      /is left out/,
    );
  });

  it("is a clash when no record states it", async () => {
    assert.match(
      said(await prepare(peroxide, { forcefield: amber }), "clash"),
      /1\.90 Å from OG of SER 2/,
    );
  });
});
