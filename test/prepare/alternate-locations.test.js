import assert from "node:assert/strict";
import { readStructure } from "../../src/formats/index.ts";
import { distance } from "../../src/geometry/vec3.ts";
import { prepare } from "../../src/prepare/index.ts";
import { amber, blocks, bondLengths, molecules, problems } from "../support/prepared.js";
import {
  buildPeptide,
  combine,
  loneAtom,
  mapAtoms,
  pdbText,
  shifted,
} from "../support/structures.js";

/** Reads a PDB file in which each version has the atoms that `occupancyOf` gives an occupancy. */
function withLocations(versions, occupancyOf) {
  const lines = versions.flatMap((version, at) => {
    const own = mapAtoms(version, (atom, residue) => {
      const occupancy = occupancyOf(atom, residue)?.[at];
      return occupancy ? { ...atom, occupancy, altLoc: "AB"[at] } : at === 0 ? atom : undefined;
    });
    return pdbText(own)
      .split("\n")
      .filter((line) => /^(ATOM|HETATM)/.test(line));
  });
  return readStructure(lines.sort((a, b) => a.slice(22, 26) - b.slice(22, 26)).join("\n"));
}

const serine = (chi) => buildPeptide("GSG", { torsions: [undefined, { chi: [chi] }, undefined] });
const isAt = (system, version, ...address) =>
  distance(system.structure.findAtom(...address), version.findAtom(...address)) < 0.002;

describe("alternate locations", () => {
  const rotamers = [serine(1), serine(-1)];
  const twoRotamers = () =>
    withLocations(rotamers, ({ name }) => (name === "OG" ? [0.3, 0.7] : undefined));

  it("go by occupancy, or as asked", async () => {
    const input = await twoRotamers();
    assert.ok(isAt(await prepare(input, { forcefield: amber }), rotamers[1], "A", 2, "OG"));
    assert.ok(
      isAt(await prepare(input, { forcefield: amber, altLoc: "A" }), rotamers[0], "A", 2, "OG"),
    );
    assert.match((await problems(input, { forcefield: amber, altLoc: "C" }))[0].remedy, /A, B/);
  });

  it("keep one letter along a stretch of backbone", async () => {
    const versions = [buildPeptide("AVL"), shifted(buildPeptide("AVL"), 0, 0, 1.5)];
    const input = await withLocations(versions, (_, { number }) =>
      number === 2 ? [0.55, 0.45] : [0.3, 0.7],
    );
    const system = await prepare(input, { forcefield: amber });
    assert.ok([1, 2, 3].every((number) => isAt(system, versions[1], "A", number, "CA")));
  });

  it("take one of two residue types", async () => {
    const versions = [buildPeptide("GSG"), buildPeptide("GVG")];
    const input = await withLocations(versions, (_, { number }) =>
      number === 2 ? [0.4, 0.6] : undefined,
    );
    const system = await prepare(input, { forcefield: amber });
    assert.equal(blocks(system), "NGLY VAL CGLY");
    assert.ok(Math.max(...bondLengths(system)) < 1.6);
  });

  it("leave out a water that belongs with the other location", async () => {
    const place = rotamers[1].findAtom("A", 2, "OG");
    const beta = rotamers[1].findAtom("A", 2, "CB");
    const out = {
      x: 2.3 * place.x - 1.3 * beta.x,
      y: 2.3 * place.y - 1.3 * beta.y,
      z: 2.3 * place.z - 1.3 * beta.z,
    };
    const water = loneAtom(["HOH", "O", "O"], out, 201, { altLoc: "A", occupancy: 0.3 });
    const text = pdbText(await twoRotamers()).replace(/END\s*$/, "") + pdbText(combine(water));
    const input = await readStructure(text);
    assert.equal(molecules(await prepare(input, { forcefield: amber })), "Protein_chain_A*1");
    assert.equal(
      molecules(await prepare(input, { forcefield: amber, altLoc: "A" })),
      "Protein_chain_A*1 SOL*1",
    );
  });
});
