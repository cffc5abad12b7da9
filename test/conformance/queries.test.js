import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { edit, mapAtoms } from "../../src/entity/index.ts";
import { loadStructure } from "../../src/node/structure-files.ts";
import { scratchFolder } from "../support/cli.js";
import { assertSameAngle } from "../support/geometry.js";
import { corpusPath, unpack } from "./corpus.js";

// Protein on DNA with cadmium; an enzyme with ligands; an antibody with sugars and insertion codes; and a
// complex with alternate locations.
const ENTRIES = ["1d66", "5h73", "1igy", "1r8q"];

const QUERIES = `
cname=A
chain=B,D
cname!=A
cname="A",'B'
rname=ALA
rname=ARG,LYS,FMN
rname!=ALA,GLY
rname = SER , THR
rname=D?
rname=*L*
rnum=10
rnum==52
rnum!=10,11
rnum=-3:5
rnum=10:12,20,30:31
rnum!=10:20
rnum<12
rnum<=12
rnum>60
rnum>=60
rindex=0
rindex=55:60,141
rindex>200
rtype=helix
rtype=ext
rtype=strand
rtype=coil
rtype=H,E
rtype!=C
rbfac>30.5
rbfac=10:20
peptide=true
peptide!=True
nucleotide=true
protein=true
protein=0
ligand=true
water=true
water=FALSE
aname=CA
aname=N,CA,C,O
aname=C*
aname=?G?
aname!=O*
aname="C1'","O?'"
ele=S
ele=CD,ZN,MG
ele!=C
occ<1
occ=0.5,1
abfac>40.005
abfac=20.005:30.005
acharge>0
acharge=-0.5
aindex=100:200
aindex>1700
ishetatm=true
x>20
y<=30.5
z=-10:25
x=10:30 and y=10:40 and z=0:40
galength=3
grhalf:0>10.25
grhalf:-1=-1
gccode=66
ele=C and rname=LYS
rname=PRO or ele=S
not rname=ALA
not rname=ALA and aname=CA
not (rname=ALA or aname=CA)
rname=ALA or rname=LYS and aname=CA
rname=ALA or (rname=LYS and aname=CA)
aname=CA and rname=ALA or rname=LYS
(cname=A and (rnum<20 or rnum>50)) or (cname=B and not (ele=C or ele=N))
15 <> {20,20,20}
12.5<>{-1.5, 10, 30.25}
5 <> [ishetatm=true and water=false]
4 <> [cname=A] and cname!=A
not 6 <> [rname=CYS and ele=S]
3.5 <> [water=true] or 3 <> [aname=NZ]`.split("\n");

/** A query, whether it matches whole residues, and the query of the view that it is put to. */
const CASES = [
  ...QUERIES.map((query) => [query, false, ""]),
  ["aname=SG,OG", true, ""],
  ["4 <> [ligand=true]", true, ""],
  ["rindex=20:30 and rbfac>15", false, "aname=CA and rnum>22"],
  ["aindex>500 and 8 <> [rname=LYS]", false, "aname=CA"],
];

/** Sets what openstructure.py sets, and takes over its secondary structure. */
function annotate(entity, peer) {
  const annotated = edit(entity, (draft) => {
    for (const chain of entity.chains) draft.setProperty(chain, "code", chain.name.charCodeAt(0));
    for (const residue of entity.residues) {
      draft.update(residue, {
        secondaryStructure: peer.residues[residue.qualifiedName].secondaryStructure,
        properties: { half: residue.name === "LYS" ? residue.number / 2 : undefined },
      });
    }
  });
  return mapAtoms(annotated, ({ name }) => ({
    charge: { NZ: 1, OP1: -0.5 }[name],
    properties: { length: name.length },
  }));
}

describe("against OpenStructure", () => {
  const entries = new Map();

  before(async () => {
    const script = fileURLToPath(new URL("openstructure.py", import.meta.url));
    for (const id of ENTRIES) {
      const path = unpack(corpusPath("structures/raw", `${id}.pdb.gz`), scratchFolder());
      const options = { input: JSON.stringify(CASES), encoding: "utf8", maxBuffer: 2 ** 28 };
      const peer = JSON.parse(execFileSync("/usr/bin/python3", [script, path], options));
      entries.set(id, { peer, entity: annotate(await loadStructure(path), peer) });
    }
  });

  CASES.forEach(([query, wholeResidues, within], index) => {
    it(`selects the same atoms: ${query}${wholeResidues ? " (whole residues)" : ""}`, () => {
      let total = 0;
      for (const [id, { entity, peer }] of entries) {
        const ours = (within ? entity.select(within) : entity).select(query, { wholeResidues });
        const theirs = peer.selections[index].map((atom) => peer.atoms[atom]);
        assert.deepEqual(ours.atoms.map(String).sort(), theirs.sort(), id);
        total += theirs.length;
      }
      assert.ok(total > 0, "the query selects nothing in any entry");
    });
  });

  for (const id of ENTRIES) {
    it(`measures the same backbone torsions in ${id}`, () => {
      const { entity, peer } = entries.get(id);
      for (const residue of entity.residues) {
        for (const name of ["phi", "psi", "omega"]) {
          const expected = peer.residues[residue.qualifiedName][name];
          assert.equal(residue[name] === undefined, expected === null, `${residue} ${name}`);
          // OpenStructure computes in single precision.
          if (expected !== null) assertSameAngle(residue[name].angle, expected, 1e-3);
        }
      }
    });

    it(`finds the same bonds in ${id}, apart from records, metals and hydrogens`, () => {
      const { entity, peer } = entries.get(id);
      // OpenStructure bonds hydrogens that merely touch, as in 1IGY.
      const excluded = new Set(entity.select("ele=H,CD,ZN,MG").atoms.map(String));
      const recorded = new Set(
        entity.bonds
          .filter((bond) => bond.link)
          .map((b) => [b.first, b.second].map(String).sort().join()),
      );
      const comparable = (pairs) =>
        pairs
          .filter((pair) => !pair.some((atom) => excluded.has(atom)))
          .map((pair) => pair.sort().join())
          .filter((pair) => !recorded.has(pair))
          .sort();
      assert.deepEqual(
        comparable(entity.bonds.map(({ first, second }) => [String(first), String(second)])),
        comparable(peer.bonds.map((pair) => pair.map((atom) => peer.atoms[atom]))),
      );
    });
  }
});
