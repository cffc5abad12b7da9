import assert from "node:assert/strict";
import { findComponent } from "../../src/chemistry/index.ts";
import { cross, dot, subtract, torsionAngle } from "../../src/geometry/index.ts";
import { loadStructure } from "../../src/node/structure-files.ts";
import { corpusPath } from "./corpus.js";

function hand([centre, ...neighbours]) {
  const [a, b, c] = neighbours.map((atom) => subtract(atom, centre));
  return dot(a, cross(b, c)) > 0;
}

const isCis = (atoms) => Math.abs(torsionAngle(...atoms)) < Math.PI / 2;
const FLAT_GROUPS = ["CD NE CZ NH1", "NE CZ NH1 HH11", "CB CG ND2 HD21", "CG CD NE2 HE21"];

describe("ideal components", () => {
  // Two NMR entries with hydrogens, which have all 20 amino acids between them, a DNA and an RNA.
  for (const file of ["1bta.pdb.gz", "1gya.pdb.gz", "1bna.pdb.gz", "4p5j.pdb.gz"]) {
    it(`name prochiral atoms as ${file} does`, async () => {
      let compared = 0;
      for (const residue of (await loadStructure(corpusPath("structures/raw", file))).residues) {
        const component = findComponent(residue.name);
        const compare = (names, measure) => {
          const real = names.map((name) => residue.findAtom(name));
          if (real.includes(undefined)) return;
          const ideal = names.map((name) => component.atoms.find((atom) => atom.name === name));
          assert.equal(measure(ideal), measure(real), `${residue} ${names}`);
          compared++;
        };
        for (const { name } of component?.atoms ?? []) {
          const around = component.bonds.flatMap(({ first, second }) =>
            first === name ? second : second === name ? first : [],
          );
          const present = around.filter((other) => residue.findAtom(other));
          if (around.length === 4 && present.length >= 3)
            compare([name, ...present.slice(0, 3)], hand);
        }
        if (component) for (const group of FLAT_GROUPS) compare(group.split(" "), isCis);
      }
      assert.ok(compared > 90, `only ${compared} centres`);
    });
  }
});
