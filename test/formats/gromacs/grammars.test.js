// Properties of the grammars: what is printed reads back, and mangled text never crashes them.
import assert from "node:assert/strict";
import fc from "fast-check";
import { TopsmithError } from "../../../src/errors.ts";
import { FORM_NAMES, layoutOf } from "../../../src/forcefield/forms.ts";
import {
  BlockModifier,
  BuildingBlock,
  Forcefield,
  HydrogenConstructor,
  ParameterSet,
} from "../../../src/forcefield/index.ts";
import { interactionFromValues } from "../../../src/forcefield/interaction.ts";
import { exportForcefield, readForcefield } from "../../../src/formats/gromacs/index.ts";
import { sourceFiles, TOY_FILES, toyForcefield } from "../../support/forcefield.js";

const SEED = 20261220;
const atomName = fc.stringMatching(/^[A-W][A-Z0-9'*]{0,3}$/);
const number = fc.double({ min: -1e7, max: 1e7, noNaN: true }).map((value) => value + 0);
const charge = fc.integer({ min: -2e6, max: 2e6 }).map((value) => `${value}e-6`);
const mass = fc.integer({ min: 1, max: 2e5 }).map((value) => value / 1000);
const exactly = (item, length) => fc.array(item, { minLength: length, maxLength: length });
const TYPES = ["C*", "2C", "Na+", "opls_135"];
const type = fc.constantFrom(...TYPES);

const tableEntry = fc
  .constantFrom(
    ...FORM_NAMES.filter((form) => {
      const layout = layoutOf(form);
      const hasTable = [
        "bonds",
        "pairs",
        "angles",
        "dihedrals",
        "constraints",
        "nonbond_params",
      ].includes(layout.directive);
      return hasTable && layout.parameters.length > 0;
    }),
  )
  .chain((form) => {
    const { atoms, parameters, perturbable } = layoutOf(form);
    const values = fc
      .constantFrom(1, perturbable ? 2 : 1)
      .chain((states) => exactly(number, states * parameters.length));
    return fc
      .tuple(exactly(type, atoms), values)
      .map(([types, numbers]) => interactionFromValues(form, { types }, numbers));
  });

const term = (form) => {
  const { atoms, parameters } = layoutOf(form);
  const names = exactly(
    fc.tuple(fc.constantFrom("", "-", "+"), atomName).map((parts) => parts.join("")),
    atoms,
  );
  return fc
    .tuple(
      names,
      fc.oneof(fc.constant([]), exactly(number, parameters.length), fc.constant("gb_1")),
    )
    .map(([list, values]) =>
      typeof values === "string"
        ? { form, names: list, macro: values }
        : interactionFromValues(form, { names: list }, values),
    );
};
const terms = fc.record({
  bonds: fc.array(term("harmonicBond"), { maxLength: 3 }),
  angles: fc.array(term("harmonicAngle"), { maxLength: 2 }),
  dihedrals: fc.array(term("periodicDihedral"), { maxLength: 2 }),
  impropers: fc.array(term("harmonicImproper"), { maxLength: 2 }),
});

const block = fc
  .record({
    atoms: fc.array(
      fc.record({ name: atomName, type, charge, chargeGroup: fc.integer({ min: -1, max: 9 }) }),
      { minLength: 1, maxLength: 5 },
    ),
    terms,
    rules: fc.record({
      keepAllDihedrals: fc.boolean(),
      hydrogenPairs: fc.boolean(),
      namesResidues: fc.boolean(),
      exclusionDepth: fc.nat(4),
    }),
  })
  .map((init) => new BuildingBlock({ name: "RES", database: "residues", ...init }));

const atomRule = fc
  .tuple(
    fc.constantFrom([1, 1, 3], [3, 2, 3], [4, 3, 3], [5, 1, 4], [7, 2, 1], [8, 2, 3]),
    atomName,
    exactly(atomName, 4),
  )
  .map(([[method, count, controls], stem, names]) => ({
    method,
    names: count === 1 ? [stem] : Array.from({ length: count }, (_, at) => stem + (at + 1)),
    controls: names.slice(0, controls),
  }));

const patchRule = fc.oneof(
  atomName.map((name) => ({ action: "delete", name })),
  fc
    .record(
      { name: atomName, newName: atomName, type, mass, charge },
      { requiredKeys: ["name", "type", "mass", "charge"] },
    )
    .map((rule) => ({ action: "replace", ...rule })),
  fc.tuple(atomRule, type, mass, charge).map(([rule, atomType, atomMass, q]) => ({
    action: "add",
    ...rule,
    type: atomType,
    mass: atomMass,
    charge: q,
  })),
);

describe("GROMACS grammars", () => {
  it("read back whatever is printed", () => {
    const start = TYPES.reduce(
      (set, name) => set.withAtomType({ name, mass: 1, nonbonded: { v: 0.3, w: 0.1 } }),
      ParameterSet.empty(),
    );
    const parts = fc.record({
      entries: fc.uniqueArray(tableEntry, {
        maxLength: 8,
        selector: ({ types }) => types.toSorted().join(),
      }),
      block,
      hydrogens: fc.array(atomRule, { maxLength: 3 }),
      patch: fc.record({ rules: fc.array(patchRule, { maxLength: 4 }), terms }),
      rename: fc.record({ residue: atomName, from: atomName, to: atomName }),
    });
    const view = (forcefield) => [
      forcefield.parameters.interactions,
      forcefield.parameters.atomTypes,
      forcefield.blocks,
      forcefield.findHydrogenConstructor("RES"),
      forcefield.termini("end"),
      forcefield.atomNameRules,
    ];
    fc.assert(
      fc.property(parts, ({ entries, block: own, hydrogens, patch, rename }) => {
        const forcefield = Forcefield.empty("random")
          .withParameters(start.withInteractions(entries))
          .withBlock(own)
          .withHydrogenConstructor("RES", new HydrogenConstructor(hydrogens))
          .withTerminus("end", new BlockModifier({ name: "END-", ...patch }))
          .withAtomNameRule({ ...rename, database: "residues" });
        const files = sourceFiles(Object.fromEntries(exportForcefield(forcefield)));
        assert.deepEqual(view(readForcefield({ name: "random", files })), view(forcefield));
      }),
      { seed: SEED, numRuns: 100 },
    );
  });

  it("give a result or a located error for mangled text", () => {
    const files = {
      ...TOY_FILES,
      "specbond.dat": "1\nCYS SG 1 CYS SG 1 0.2 CYS2 CYS2\n",
      "residuetypes.dat": "ALA Protein\n",
    };
    const junk = fc.oneof(
      fc.constantFrom(
        ..."[]#;\\\n -+.e9\0é".split(""),
        "",
        "1e999",
        "#include ",
        "#define ",
        "#else\n",
        "[ atoms ]\n",
      ),
      fc.string({ maxLength: 4 }),
    );
    const cut = fc.tuple(fc.noBias(fc.nat(999)), fc.nat(12), junk);
    fc.assert(
      fc.property(
        fc.constantFrom(...Object.keys(files)),
        fc.array(cut, { minLength: 1, maxLength: 3 }),
        (name, cuts) => {
          const text = cuts.reduce((old, [place, length, insert]) => {
            const at = place % (old.length + 1);
            return old.slice(0, at) + insert + old.slice(at + length);
          }, files[name]);
          try {
            toyForcefield({ ...files, [name]: text });
          } catch (error) {
            assert.ok(error instanceof TopsmithError, error.stack);
            const [{ file, line, column, message }] = error.problems;
            assert.ok(
              file && ((line >= 1 && column >= 1) || message.includes("no [ defaults ]")),
              error.message,
            );
          }
        },
      ),
      { seed: SEED, numRuns: 1000 },
    );
  });
});
