import assert from "node:assert/strict";
import { parameterValues } from "../../src/forcefield/interaction.ts";
import { findMissingParameters, resolveParameters, termsOf } from "../../src/topology/index.ts";
import { problemOf } from "../support/forcefield.js";
import { moleculeText, topologyOf } from "../support/topologies.js";

/** Each term as its atom numbers and parameters. */
function resolved(text) {
  const [molecule] = resolveParameters(topologyOf(text)).moleculeTypes;
  return [...termsOf(molecule)].map(
    ({ atoms, interaction }) =>
      `${atoms.map((atom) => atom + 1).join(" ")}: ${parameterValues(interaction).join(" ")}`,
  );
}

describe("resolving parameters", () => {
  it("looks up bond types in both directions, and prefers a term's own parameters", () => {
    const terms = "[ bonds ]\n1 2\n2 3\n1 3 1 0.2 7";
    assert.deepEqual(resolved(moleculeText("[ bondtypes ]\nA B 1 0.1 5", "A B A2", terms)), [
      "1 2: 0.1 5",
      "2 3: 0.1 5",
      "1 3: 0.2 7",
    ]);
  });

  it("lists all terms of the best dihedral entry, and none of the others", () => {
    const tables = "[ dihedraltypes ]\nX B C X 9 0 1 3\nA B C X 9 0 2 1\nA B C X 9 180 3 2";
    assert.deepEqual(resolved(moleculeText(tables, "A B C D", "[ dihedrals ]\n4 3 2 1 1")), [
      "4 3 2 1: 0 2 1",
      "4 3 2 1: 180 3 2",
    ]);
  });

  it("turns a linear angle's weight round with its atoms", () => {
    const terms = "[ angles ]\n1 2 3 9\n3 2 1 9";
    assert.deepEqual(resolved(moleculeText("[ angletypes ]\nA B C 9 0.25 10", "A B C", terms)), [
      "1 2 3: 0.25 10",
      "3 2 1: 0.75 10",
    ]);
  });

  it("looks up the B state by its own types, but not for a dihedral of several terms", () => {
    const tables = `[ bondtypes ]\nA B 1 0.1 5\nC B 1 0.2 6
[ dihedraltypes ]\nA B C D 9 0 1 1\nA B C D 9 0 1 2\nC B C D 9 0 1 1`;
    const perturbed = (terms) =>
      moleculeText(tables, "A B C D", terms).replace("RES A1 1 0", "RES A1 1 0 12 C");
    assert.deepEqual(resolved(perturbed("[ bonds ]\n1 2")), ["1 2: 0.1 5 0.2 6"]);
    assert.throws(() => resolved(perturbed("[ dihedrals ]\n1 2 3 4 9")), /change in the B state/);
  });

  it("takes a CMAP grid by residue, or by its number", () => {
    const tables = "[ cmaptypes ]\nA-* B-* C-GLY D-* A-* 1 1 1 7\nA-* B-* C-ALA D-* A-* 1 1 1 8";
    const text = (terms) => moleculeText(tables, "A B C:ALA D A", `[ cmap ]\n${terms}`);
    assert.deepEqual(resolved(text("1 2 3 4 5 1\n1 2 3 4 5 1 1")), [
      "1 2 3 4 5: 1 1 8",
      "1 2 3 4 5: 1 1 7",
    ]);
    assert.throws(() => resolved(text("1 2 3 4 5 1 3")), /no grid number 3/);
    assert.throws(() => resolved(text("5 4 3 2 1 1")), /no grid for the types A D C B A in ALA/);
  });

  it("orders impropers as LEaP does, after the first of their pattern, when asked", () => {
    const text = moleculeText(
      "[ dihedraltypes ]\nX X C D 4 180 4 2",
      "A B C D",
      "[ dihedrals ]\n2 1 3 4 4\n2 1 3 4 4\n4 3 1 2 4",
    );
    const orders = (content) => resolved(content).map((line) => line.slice(0, 7));
    assert.deepEqual(orders(text), ["2 1 3 4", "2 1 3 4", "4 3 1 2"]);
    assert.deepEqual(orders(`#define _FF_AMBER_LEAP_ATOM_REORDERING\n${text}`), [
      "2 1 3 4",
      "1 2 3 4",
      "1 2 3 4",
    ]);
  });

  it("names the atoms and types of what is missing, once for each kind", () => {
    const terms = "[ bonds ]\n1 2 2\n2 3 2\n[ pairs ]\n1 3\n[ constraints ]\n1 2 1";
    const topology = topologyOf(
      moleculeText("[ bondtypes ]\nA B 1 0.1 5", "A B A2", terms, "1 2 no"),
    );
    const problems = findMissingParameters(topology);
    assert.deepEqual(
      problems.map(({ residue, message }) => `${residue}: ${message}`),
      [
        "RES 2: A1(RES 1)-B2 in [ bonds ] of M, function 2: no parameters for the types A B (and 1 more like it)",
        "RES 3: A1(RES 1)-A23 in [ pairs ] of M, function 1: no parameters for the types A A2",
        "RES 2: A1(RES 1)-B2 in [ constraints ] of M, function 1: no parameters for the types A B",
      ],
    );
    assert.deepEqual(
      problemOf(() => resolveParameters(topology)),
      problems[0],
    );
  });

  it("resolves terms between molecules", () => {
    const text = `${moleculeText("[ bondtypes ]\nA B 6 0.1 5", "A B", "")}M 1
[ intermolecular_interactions ]\n[ bonds ]\n1 4 6`;
    const [term] = termsOf({ terms: resolveParameters(topologyOf(text)).intermolecularTerms });
    assert.deepEqual(term.interaction.parameters, { length: 0.1, forceConstant: 5 });
    assert.match(
      findMissingParameters(topologyOf(text.replace("1 4 6", "1 3 6")))[0].message,
      /types A A$/,
    );
  });

  it("refuses a term with an atom twice, and a settle with no hydrogens", () => {
    assert.throws(
      () => topologyOf(moleculeText("", "A B", "[ angles ]\n1 2 1")),
      /atom 1 is in this term twice/,
    );
    assert.throws(
      () => topologyOf(moleculeText("", "A B", "[ settles ]\n1 1 0.1 0.1")),
      /two hydrogens/,
    );
  });
});
