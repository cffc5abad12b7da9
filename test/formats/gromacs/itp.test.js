import assert from "node:assert/strict";
import { FORM_NAMES, layoutOf } from "../../../src/forcefield/forms.ts";
import { parameterValues } from "../../../src/forcefield/interaction.ts";
import { readItp } from "../../../src/formats/gromacs/read-itp.ts";
import { termsOf } from "../../../src/topology/index.ts";
import { problemOf } from "../../support/forcefield.js";

const HEAD = "[ defaults ]\n1 2\n[ atomtypes ]\nA 12 0.5 A 0.3 0.4\nB 14 0 A 0.3 0.4\n";
const ATOMS = `[ moleculetype ]\nM 3\n[ atoms ]\n${[1, 2, 3, 4, 5].map((n) => `${n} A 1 R A${n} 1\n`).join("")}`;
const read = (text) => readItp({ file: "x.itp", content: HEAD + text });
const constants = (text, types) =>
  read(`[ dihedraltypes ]\n${text}`)
    .parameters.findDihedrals(types.split(" "))
    .map((term) => term.parameters.forceConstant);

describe("reading .itp and .top files", () => {
  it("tells the four forms of an atom type apart", () => {
    const { atomTypes } = read(
      "[atomtypes]\nP 6 12 0 A 1 2\nQ 2C 12 0 A 1 2\nR CT 6 12 0 d 1 2 surplus",
    ).parameters;
    const summary = ["A", "P", "Q", "R"].map((name) => [
      atomTypes.get(name).bondType,
      atomTypes.get(name).atomicNumber,
    ]);
    assert.deepEqual(summary, [
      ["A", undefined],
      ["P", 6],
      ["2C", undefined],
      ["CT", 6],
    ]);
  });

  it("takes section names in any case, old names, and continued lines", () => {
    const [molecule] = read(
      `${ATOMS}[B-o_NDS] junk\n1 2\\\n 1 0.1 5D+02 ; a comment \\\n9 9 9\n[ dummies2\n3 1 2 1 0.5`,
    ).moleculeTypes;
    assert.deepEqual(
      [...termsOf(molecule)].map(({ form, atoms, interaction }) => [
        form,
        atoms,
        interaction.parameters,
      ]),
      [
        ["harmonicBond", [0, 1], { length: 0.1, forceConstant: 5 }],
        ["virtualSite2", [2, 0, 1], { a: 0.5 }],
      ],
    );
  });

  it("reads every function type that a molecule can list", () => {
    const elsewhere = ["nonbond_params", "implicit_genborn_params", "exclusions", "virtual_sitesn"];
    for (const form of FORM_NAMES.filter((name) => !elsewhere.includes(layoutOf(name).directive))) {
      const { directive, atoms, parameters, function: number } = layoutOf(form);
      const values = parameters.map((_, at) => at + 1);
      const line = [...[1, 2, 3, 4, 5].slice(0, atoms), number, ...values].join(" ");
      const [term] = termsOf(read(`${ATOMS}[ ${directive} ]\n${line}`).moleculeTypes[0]);
      assert.equal(term.form, form);
      assert.deepEqual(term.interaction ? parameterValues(term.interaction) : [], values);
    }
  });

  it("takes an omitted charge and mass from the type, also for the B state", () => {
    const [atom] = read("[ moleculetype ]\nM 1\n[ atoms ]\n1 A -3B R X 1 0.25 13 B")
      .moleculeTypes[0].atoms;
    assert.deepEqual(
      [atom.charge.toNumber(), atom.mass, atom.stateB.charge.toNumber(), atom.stateB.mass],
      [0.25, 13, 0, 14],
    );
    assert.equal(read(ATOMS).moleculeTypes[0].residues[0].charge.toNumber(), 2.5);
  });

  it("picks the dihedral type with the fewest wildcards, and of those the earliest", () => {
    const table = "X A B X 9 0 1 1\nX A B B 9 0 2 1\nA A B X 9 0 3 1\n";
    assert.deepEqual(constants(table, "A A B B"), [2]);
    assert.deepEqual(constants(table, "A B A A"), [3]);
    assert.deepEqual(constants(table, "B A B A"), [1]);
    assert.deepEqual(constants("A B 1 0 7 1", "B B A A"), [7]);
  });

  it("stacks function 9 only on the entry before it", () => {
    assert.deepEqual(
      constants("A A B B 9 0 1 1\nA A B B 9 0 2 2\nA A B B 9 0 1 1", "A A B B"),
      [1, 2],
    );
    const split = "A A B B 9 0 1 1\nA B B A 9 0 1 1\nA A B B 9 0 2 2";
    assert.match(problemOf(() => constants(split, "A A B B")).message, /second block/);
  });

  it("lets a redefinition win, with a warning", () => {
    const { parameters, warnings } = read(
      "[ bondtypes ]\nA B 1 0.1 10\nB A 1 0.1 10\nB A 1 0.2 20",
    );
    assert.equal(parameters.findBond(["A", "B"]).parameters.length, 0.2);
    assert.deepEqual(
      warnings.map(({ line }) => line),
      [9],
    );
  });

  for (const [text, message, line, column] of [
    ["[ bondtypes ]\nA C 1 0.1 10", /no type C/, 7, 3],
    ["[ bondtypes ]\nA B 1 0.1", /takes 2 or 4 numbers/, 7, 7],
    ["[ angletypes ]\nA B A 7 1 1", /no function 7/, 7, 7],
    ["[ bond ]", /no section/, 6, 1],
    ["[ bonds ]\n1 2", /must follow/, 6, 1],
    [`${ATOMS}[ bonds ]\n1 6`, /no atom 6/, 15, 3],
    [`${ATOMS}[ molecules ]\nN 1`, /no molecule type N/, 15, 1],
  ]) {
    it(`locates: ${message.source}`, () => {
      const problem = problemOf(() => read(text));
      assert.match(problem.message, message);
      assert.deepEqual([problem.file, problem.line, problem.column], ["x.itp", line, column]);
    });
  }
});
