import assert from "node:assert/strict";
import fc from "fast-check";
import { checkQuery, edit, quoteName } from "../../../src/entity/index.ts";
import { clarifyOrder, parseQuery, printQuery } from "../../../src/entity/query/syntax.ts";
import { StructureError, UsageError } from "../../../src/errors.ts";
import { names, smallComplex } from "../../support/entities.js";
import { forAll } from "../../support/geometry.js";

const plain = smallComplex();
const entity = edit(plain, (draft) => {
  ["H", "G", "E", "T"].forEach((secondaryStructure, i) =>
    draft.update(plain.residues[i], { secondaryStructure }),
  );
  draft.setResidueValues(plain.chains[0], "score", [1, 2, 3, 4, 5]);
  draft.setProperty(plain.chains[1], "role", "solvent");
  draft.setProperty(plain.atoms[0], "fixed", true);
  draft.update(plain.findAtom("B", 1, "C1"), { name: "C1'" });
  draft.update(plain.findAtom("B", 1, "C2"), { name: "C*" });
});

const RESIDUES = {
  "": "ALA GLY SER LYS PHE EOH ZN HOH HOH",
  "cname=B": "EOH",
  "chain != A": "EOH",
  "rname=ALA,LYS": "ALA LYS",
  "rname=?H* OR RNAME==*S": "LYS PHE",
  "rnum=2:3,100": "GLY SER ZN",
  "rnum!=2:100,1": "HOH HOH",
  "rnum=101 and ricode=A": "HOH",
  "rindex=5": "ZN",
  "rtype=helix": "ALA GLY",
  "rtype=G,strand": "GLY SER",
  "rtype=coil and peptide=true": "LYS PHE",
  "rbfac>=30": "HOH",
  "ligand=True": "EOH ZN",
  "water=1": "HOH HOH",
  "protein=false and nucleotide=false and water=false": "EOH ZN",
  "grscore:0=2:3": "GLY SER",
  "peptide=true and grscore>4": "PHE",
  "gcrole:0=solv*": "EOH",
};

const ATOMS = {
  "aname=C1'": "C1'",
  [`aname="C1'",'NZ'`]: "NZ C1'",
  [`aname=${quoteName("C*")}`]: "C*",
  "ele=ZN": "ZN",
  "ele=h": "HO",
  "occ<1": "O",
  "abfac=30": "O",
  "acharge>1.5e0 and ishetatm=true": "ZN",
  "aindex<=1": "N CA",
  "x=41:43 and y<2 and z=0": "C* O HO",
  "gafixed:0=true": "N",
  "1.5 <> {40, 0, 0}": "C1' C*",
  "2.1 <> [ele=Zn] and not ele=Zn": "O",
  "1 <> [2.1 <> [ele=Zn]]": "O HO ZN",
  "rname=GLY or rname=ALA and aname=N": "N N",
  "rname=GLY or (rname=ALA and aname=N)": "N N CA C O",
  "not not ele=Zn": "ZN",
};

const FAULTS = [
  ["rnam=A", 1, /no property rnam/],
  ["x>1 and rname=", 15, /expected a value/],
  ["(x>1", 5, /expected "\)"/],
  ["aname='CA", 10, /not closed/],
  ["rnum=1,2.5", 8, /whole number/],
  ["rnum=1-5", 6, /written 10:20/],
  ["rnum>1,2", 8, /list cannot follow >/],
  ["x<1:2", 3, /range cannot follow </],
  ["cname>A", 7, /is text/],
  ["water=yes", 7, /true or false/],
  ["rtype=sheet", 7, /helix, strand/],
  ["occ:1=1", 1, /no default/],
  ["-5 <> {0,0,0}", 1, /a distance/],
  ["(".repeat(5000), 102, /limit of 100/],
  [" ".repeat(100001), 100001, /limit of 100000/],
];

describe("queries", () => {
  for (const [query, expected] of Object.entries(RESIDUES)) {
    it(`select residues with: ${query}`, () =>
      assert.equal(names(entity.select(query).residues), expected));
  }
  for (const [query, expected] of Object.entries(ATOMS)) {
    it(`select atoms with: ${query}`, () =>
      assert.equal(names(entity.select(query).atoms), expected));
  }

  it("match whole residues on request", () => {
    assert.equal(names(entity.select("aname=OG", { wholeResidues: true }).atoms), "N CA C O CB OG");
  });

  it("stay inside a view, chain or residue, with the entity's indices", () => {
    const view = entity.select("rnum>1");
    assert.equal(view.select("rindex=1 and aindex=5").atoms.join(), "A.GLY2.N");
    assert.equal(view.select("5 <> [rname=EOH]").atomCount, 0);
    assert.equal(entity.chains[2].select("ele=O").atomCount, 2);
    assert.equal(entity.residues[2].select("ele=O").atomCount, 2);
  });

  it("say so when what they ask about is not there", () => {
    assert.throws(
      () => entity.select("grscore>1"),
      /chain B, EOH 1: .* score, which is not set here\n.*grscore:0/,
    );
  });

  it("point at a fault's column", () => {
    for (const [query, column, message] of FAULTS) {
      assert.throws(() => checkQuery(query), { name: "UsageError", message });
      assert.throws(() => checkQuery(query), {
        message: new RegExp(`^column ${column} of the query: `),
      });
    }
    assert.throws(() => checkQuery("x>1 and\ty"), /\n  x>1 and y\n {11}\^$/);
  });

  it("take long lists and wildcards that would stall a regular expression", () => {
    assert.equal(entity.select(Array(3000).fill("rnum=100").join(" or ")).atomCount, 1);
    const long = edit(plain, (draft) => draft.update(plain.atoms[0], { name: "A".repeat(200) }));
    assert.equal(long.select(`aname=${"*A".repeat(50)}B`).atomCount, 0);
  });

  it("show their order where it could surprise", () => {
    assert.equal(clarifyOrder("x=1 or y=1 and z=1"), "(x=1 or y=1) and z=1");
    assert.equal(clarifyOrder("x=1 and y=1 or z=1"), undefined);
  });
});

describe("the query grammar", () => {
  const finite = fc.double({ noNaN: true, noDefaultInfinity: true }).map((n) => n + 0);
  const text = fc
    .oneof(fc.constantFrom("CA", "C1'", "1", "-2.5", "and", "not", "true", "", 'a"b'), fc.string())
    .filter((t) => !(t.includes('"') && t.includes("'")));
  const { expression } = fc.letrec((tie) => ({
    expression: fc.oneof(
      { maxDepth: 3 },
      tie("comparison"),
      tie("not"),
      tie("within"),
      tie("sequence"),
    ),
    comparison: fc.record({
      kind: fc.constant("comparison"),
      property: fc.constantFrom("aname", "rnum", "x", "water", "gaq", "note", "order", "android"),
      fallback: fc.option(finite, { nil: undefined, freq: 2 }),
      operator: fc.constantFrom("=", "!=", "<", "<=", ">", ">="),
      values: fc.array(
        fc.record({ from: text, to: fc.option(text, { nil: undefined, freq: 2 }) }),
        { minLength: 1, maxLength: 3 },
      ),
    }),
    not: fc.record({ kind: fc.constant("not"), operand: tie("expression") }),
    within: fc.record({
      kind: fc.constant("within"),
      radius: finite.map(Math.abs),
      around: fc.oneof(
        fc.record({ kind: fc.constant("point"), x: finite, y: finite, z: finite }),
        tie("expression"),
      ),
    }),
    sequence: fc.record({
      kind: fc.constant("sequence"),
      first: tie("expression"),
      rest: fc.array(
        fc.record({ operator: fc.constantFrom("and", "or"), operand: tie("expression") }),
        { minLength: 1, maxLength: 3 },
      ),
    }),
  }));
  const withoutColumns = (tree) =>
    JSON.parse(JSON.stringify(tree, (key, value) => (key === "column" ? undefined : value)));

  it("parses what it prints", () => {
    forAll(
      [expression],
      (tree) =>
        assert.deepEqual(withoutColumns(parseQuery(printQuery(tree))), withoutColumns(tree)),
      300,
    );
  });

  it("answers mangled text with a result or a located error", () => {
    const junk = fc.oneof(
      fc.constantFrom(
        ..."()[]{}<>=!:,'\"*?\\-\n\0".split(""),
        " not ",
        " and ",
        "1e999",
        "__proto__",
      ),
      fc.string({ unit: "binary", maxLength: 3 }),
    );
    const change = fc.record({ at: fc.nat(), remove: fc.nat(3), insert: junk });
    const start = fc.constantFrom(...Object.keys({ ...RESIDUES, ...ATOMS }));
    forAll(
      [start, fc.array(change, { minLength: 1, maxLength: 3 })],
      (original, changes) => {
        const query = changes.reduce((q, { at, remove, insert }) => {
          const index = at % (q.length + 1);
          return q.slice(0, index) + insert + q.slice(index + remove);
        }, original);
        try {
          assert.ok(entity.select(query).atomCount <= entity.atomCount);
        } catch (error) {
          if (error instanceof StructureError) return assert.ok(error.problems[0].chain);
          if (!(error instanceof UsageError)) throw error;
          const [{ column }] = error.problems;
          assert.ok(column >= 1 && column <= query.length + 1, error.message);
        }
      },
      2000,
    );
  });
});
