import { buildPeptide } from "../../src/build/index.ts";
import { edit } from "../../src/entity/index.ts";
import { readStructure } from "../../src/formats/structure.ts";
import { vec3 } from "../../src/geometry/index.ts";

export const names = (parts) => parts.map((part) => part.name).join(" ");

/** A description of an atom whose element is the first letter of its name. */
export function atomAt(name, x, y = 0, z = 0, element = name[0]) {
  return { name, element, position: vec3(x, y, z) };
}

/** A peptide in chain A, an ethanol in chain B, then a zinc and two waters in a second chain A. */
export function smallComplex() {
  return edit(buildPeptide("AGSKF"), (draft) => {
    const ethanol = [
      atomAt("C1", 40),
      atomAt("C2", 41.5),
      atomAt("O", 42, 1.35),
      atomAt("HO", 42.96, 1.35),
    ];
    draft.addChain({ name: "B", residues: [{ name: "EOH", atoms: ethanol }] });
    draft.addChain({
      name: "A",
      residues: [
        {
          name: "ZN",
          number: 100,
          atoms: [{ ...atomAt("ZN", 42, 3.35, 0, "ZN"), charge: 2, isHetero: true }],
        },
        { name: "HOH", atoms: [{ ...atomAt("O", 50), occupancy: 0.5, bFactor: 30 }] },
        { name: "HOH", number: 101, insertionCode: "A", atoms: [atomAt("O", 53)] },
      ],
    });
  });
}

/** Residue 1 has two places for OG; residue 2 is serine at location A and cysteine at B. */
export function withAlternates() {
  const rows = [
    ["CB", " ", "SER", 1, 0],
    ["OG", "A", "SER", 1, 1.4],
    ["OG", "B", "SER", 1, -1.4],
    ["CB", "A", "SER", 2, 10],
    ["OG", "A", "SER", 2, 11.4],
    ["CB", "B", "CYS", 2, 10.1],
    ["SG", "B", "CYS", 2, 11.9],
  ];
  const lines = rows.map(
    ([name, altLoc, residue, number, x], index) =>
      `ATOM      ${index + 1}  ${name} ${altLoc}${residue} A   ${number}    ${x.toFixed(3).padStart(8)}   0.000   0.000  0.50  0.00           ${name[0]}\n`,
  );
  return readStructure(lines.join(""), { format: "pdb" });
}
