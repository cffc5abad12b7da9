import assert from "node:assert/strict";
import { flattenTopology } from "../../../src/formats/gromacs/index.ts";
import { computeEnergy } from "../../../src/topology/index.ts";
import {
  EVERY_FORM,
  EVERY_FORM_POSITIONS,
  moleculeText,
  topologyOf,
} from "../../support/topologies.js";

function flatten(content, file = "test.top") {
  const flat = flattenTopology({ file, content });
  return { ...flat, text: new TextDecoder().decode(flat.content) };
}

function termsAt(text, positions) {
  const { terms } = computeEnergy(topologyOf(text), positions);
  return Object.fromEntries(Object.entries(terms).map(([name, value]) => [name, value.toFixed(8)]));
}

describe("flattenTopology", () => {
  it("keeps the energy of every form, and changes nothing a second time", () => {
    const { text } = flatten(EVERY_FORM);
    assert.doesNotMatch(text, /\[ (bond|angle|dihedral)types/);
    assert.deepEqual(
      termsAt(text, EVERY_FORM_POSITIONS),
      termsAt(EVERY_FORM, EVERY_FORM_POSITIONS),
    );
    assert.equal(flatten(text).text, text);
  });

  it("gives grids by residue a type each, with the tables of the original type", () => {
    const grid = (residue, energy) =>
      `A-* A-* B-${residue} A-* A-* 1 2 2 ${`${energy} `.repeat(4)}`;
    const original = moleculeText(
      `[ nonbond_params ]\nA B 1 0.1 3\n[ pairtypes ]\nB B 1 0.2 1\n[ cmaptypes ]\n${grid("GLY", 1)}\n${grid("ALA", 10)}`,
      "A A B:GLY A A B:ALA A A",
      "[ pairs ]\n3 6\n[ cmap ]\n1 2 3 4 5 1\n4 5 6 7 8 1",
    );
    const positions = EVERY_FORM_POSITIONS.slice(0, 24).map((value) => 2 * value);
    const { text } = flatten(original);
    assert.doesNotMatch(text, /-GLY|-\*/);
    assert.equal(termsAt(text, positions)["CMAP Dih."], "11.00000000");
    assert.deepEqual(termsAt(text, positions), termsAt(original, positions));
  });

  it("keeps terms between molecules", () => {
    const original = `${moleculeText("[ bondtypes ]\nA A 6 0.1 200", "A", "")}M 1
[ intermolecular_interactions ]\n[ bonds ]\n1 2 6`;
    assert.equal(
      termsAt(flatten(original).text, [0, 0, 0, 1.1, 0, 0])["Harmonic Pot."],
      "100.00000000",
    );
  });

  it("warns of a switch that changes more than terms, and lists the others that it drops", () => {
    const tables =
      "#ifdef POSRES_ODD\n[ nonbond_params ]\nA A 1 0.1 1\n#endif\n#ifdef HEAVY_H\n#endif";
    const { warnings, keptSwitches, droppedSwitches } = flatten(moleculeText(tables, "A", ""));
    assert.match(warnings[0].message, /what POSRES_ODD switches on is left out/);
    assert.deepEqual([keptSwitches, droppedSwitches], [[], ["POSRES_ODD", "HEAVY_H"]]);
  });

  it("takes an .itp file as one molecule, and refuses a .top file that is cut short", () => {
    const [cut] = moleculeText("", "A", "").split("[ system ]");
    assert.match(flatten(cut, "ligand.itp").text, /\[ molecules \]\n.*\nM +1\n$/);
    assert.throws(() => flatten(cut), /no \[ molecules \]/);
  });
});
