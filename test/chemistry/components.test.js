import assert from "node:assert/strict";
import * as chemistry from "../../src/chemistry/index.ts";
import { distance } from "../../src/geometry/index.ts";

const { AMINO_ACIDS, findComponent, findElement } = chemistry;
const NAMES = [...AMINO_ACIDS, ..."MSE ACE NME NH2 A C G U DA DC DG DT HOH".split(" ")];

function formula(name) {
  const count = (element) => findComponent(name).atoms.filter((a) => a.element === element).length;
  return ["C", "H", "N", "O"].map((element) => element + count(element)).join("");
}

describe("findComponent", () => {
  it("has the wwPDB's formulas and atom order", () => {
    assert.deepEqual(["GLY", "ASP", "ARG", "HIS", "PRO", "TRP"].map(formula), [
      "C2H5N1O2",
      "C4H7N1O4",
      "C6H15N4O2",
      "C6H10N3O2",
      "C5H9N1O2",
      "C11H12N2O2",
    ]);
    const names = findComponent("ile")
      .atoms.slice(0, 9)
      .map((atom) => atom.name);
    assert.equal(names.join(" "), "N CA C O CB CG1 CG2 CD1 OXT");
    assert.equal(findComponent("constructor"), undefined);
  });

  it("bonds exactly the atoms that are a bond's length apart", () => {
    for (const { name, atoms, bonds } of NAMES.map(findComponent)) {
      const reach = (atom) => findElement(atom.element).covalentRadius;
      const close = atoms.flatMap((a, i) =>
        atoms
          .slice(i + 1)
          .flatMap((b) =>
            distance(a, b) < reach(a) + reach(b) + 0.25 ? `${a.name}-${b.name}` : [],
          ),
      );
      assert.deepEqual(
        bonds.map(({ first, second }) => `${first}-${second}`),
        close,
        name,
      );
    }
  });

  it("gives every carbon four bonds", () => {
    const pairs = { single: 1, aromatic: 1.5, double: 2 };
    for (const { name, atoms, bonds } of NAMES.map(findComponent)) {
      for (const carbon of atoms.filter(({ element }) => element === "C")) {
        const own = bonds.filter(({ first, second }) => [first, second].includes(carbon.name));
        assert.equal(
          own.reduce((sum, { order }) => sum + pairs[order], 0),
          4,
          `${name} ${carbon.name}`,
        );
      }
    }
  });
});

describe("amino acids", () => {
  it("convert between names and IUPAC's codes", () => {
    assert.equal(
      "Lys Trp Gln Asn Asp Glu Phe Arg Tyr".split(" ").map(chemistry.aminoAcidCode).join(""),
      "KWQNDEFRY",
    );
    for (const name of AMINO_ACIDS)
      assert.equal(chemistry.aminoAcidFromCode(chemistry.aminoAcidCode(name).toLowerCase()), name);
    for (const code of ["X", "", "AR"]) assert.equal(chemistry.aminoAcidFromCode(code), undefined);
    assert.equal(chemistry.aminoAcidCode("HOH"), undefined);
    assert.deepEqual(["mse", "HIE", "ALA", "HOH"].map(chemistry.parentAminoAcid), [
      "MET",
      "HIS",
      "ALA",
      undefined,
    ]);
  });

  it("fall into three sets, as in OpenStructure", () => {
    const {
      POLAR_AMINO_ACIDS: polar,
      APOLAR_AMINO_ACIDS: apolar,
      AROMATIC_AMINO_ACIDS: aromatic,
    } = chemistry;
    assert.deepEqual([...polar, ...apolar, ...aromatic].sort(), [...AMINO_ACIDS]);
    assert.equal([...polar].join(" "), "ARG ASN ASP GLN GLU HIS LYS SER THR");
    assert.equal([...aromatic].join(" "), "PHE TRP TYR");
  });
});
