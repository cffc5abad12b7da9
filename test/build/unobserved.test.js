import assert from "node:assert/strict";
import fc from "fast-check";
import { fewestResiduesBetween, findUnobserved } from "../../src/build/unobserved.ts";
import { AMINO_ACIDS } from "../../src/chemistry/index.ts";
import { placeInSequence } from "../../src/chemistry/sequence-placement.ts";
import { forAll } from "../support/geometry.js";

/** One letter a residue, with `/` at each break, numbered straight through. */
function chain(text, changes = {}) {
  return text
    .split("/")
    .flatMap((run) => run.split("").map((name, at) => ({ name, bondedToPrevious: at > 0 })))
    .map((residue, index) => ({ ...residue, number: index + 1, ...changes[index] }));
}

const place = (sequence, ...observed) => placeInSequence(sequence.split(""), chain(...observed));
const missing = (sequence, ...observed) =>
  findUnobserved(sequence.split(""), chain(...observed)).map(
    (each) =>
      `${each.after} ${each.sequence.join("")} ${each.before}${each.isAmbiguous ? "?" : ""}`,
  );

describe("unobserved residues", () => {
  it("finds tails and gaps whatever the numbers say", () => {
    assert.deepEqual(missing("MKTAYIAKQRW", "TAY/KQ"), ["-1 MK 0", "2 IA 3", "4 RW -1"]);
    assert.deepEqual(missing("MKTAY", "MKTAY", { 3: { number: 40 }, 4: { number: 41 } }), []);
    assert.deepEqual(missing("MKTAY", "MK/TAY"), []);
    assert.deepEqual(missing("MKTAYIAK", "M/K/T/A/Y/I/A/K"), []);
    assert.deepEqual(missing("MK", ""), ["-1 MK -1"]);
  });

  it("puts a gap where the chain breaks", () => {
    assert.deepEqual(missing("KAGGGGSW", "KAG/GGSW"), ["2 G 3"]);
    assert.deepEqual(missing("KAGGGGSW", "KAGGG/SW"), ["4 G 5"]);
  });

  it("keeps a point difference in place and leaves a tag out", () => {
    assert.deepEqual(place("MKTAYIAK", "KTWYIA").positions, [2, 3, 4, 5, 6, 7]);
    assert.deepEqual(place("MKT", "HHMKT").positions, [undefined, undefined, 1, 2, 3]);
    assert.deepEqual(missing("MKTAYIAKQ", "HHMKT/AKQHH"), ["4 AYI 5"]);
  });

  it("knows a residue by its parent and by its other locations", () => {
    const sequence = ["ALA", "MET", "SER"];
    const at = (residue) => placeInSequence(sequence, [{ number: 1, ...residue }]).positions;
    assert.deepEqual(at({ name: "MSE" }), [2]);
    assert.deepEqual(at({ name: "XYZ", parentName: "SER" }), [3]);
    assert.deepEqual(at({ name: "PRO", alternates: [{ residueName: "SER" }] }), [3]);
  });

  it("settles a repeat by width, then by numbers, and else says so", () => {
    const sequence = "WKGSGSGSGSYF";
    assert.deepEqual(missing(sequence, "WK/GS/YF"), ["1 GS 2?", "3 GSGS 4?"]);
    const numbers = { 2: { number: 7 }, 3: { number: 8 }, 4: { number: 11 }, 5: { number: 12 } };
    assert.deepEqual(missing(sequence, "WK/GS/YF", numbers), ["1 GSGS 2", "3 GS 4"]);
    const wide = { ...numbers, 4: { number: 11, fewestMissing: fewestResiduesBetween(16) } };
    assert.deepEqual(missing(sequence, "WK/GS/YF", wide), ["1 GS 2", "3 GSGS 4"]);
  });

  it("believes stated positions only when the names agree", () => {
    assert.deepEqual(place("GAGA", "G", { 0: { sequenceNumber: 3 } }).positions, [3]);
    assert.deepEqual(place("GAKA", "G", { 0: { sequenceNumber: 3 } }).positions, [1]);
  });

  it("recovers gaps cut from long chains with point differences", () => {
    forAll(
      [fc.integer({ min: 1, max: 1e6 }), fc.constantFrom(300, 10000)],
      (seed, length) => {
        const random = (below) => (seed = (seed * 48271) % 2147483647) % below;
        const sequence = Array.from({ length }, () => AMINO_ACIDS[random(20)]);
        const kept = [...sequence.keys()].filter((at) => at % 97 > 20 + (((at / 97) % 5) | 0));
        const observed = kept.map((at, index) => ({
          name: at % 61 === 0 ? "XYZ" : sequence[at],
          number: index,
          bondedToPrevious: kept[index - 1] === at - 1,
        }));
        assert.deepEqual(placeInSequence(sequence, observed), {
          positions: kept.map((at) => at + 1),
          ambiguous: [],
        });
      },
      4,
    );
  });
});
