// An entity that uses every field. The fixture of the current store version holds it.
import { Entity } from "../../../src/entity/entity.ts";

const atom = (id, name, x, more) => ({
  id,
  name,
  element: name[0],
  x,
  y: 0.1 + 0.2,
  z: -0,
  occupancy: 0.55,
  bFactor: 12.25,
  charge: -0.834,
  hetero: false,
  altLoc: "",
  ...more,
});

export const SAMPLE = new Entity({
  name: "sample",
  title: "Å \0 \ud800 '; DROP TABLE structures; --",
  chains: [
    {
      name: "AA",
      residues: [
        {
          name: "CSO",
          number: -3,
          insertionCode: "B",
          atoms: [
            atom(7, "CA", 1 / 3, { radius: 1.7, properties: { score: NaN } }),
            atom(2, "SG", 2, { altLoc: "A", hetero: true }),
          ],
          alternates: [atom(2, "OG", 1.9, { altLoc: "B", residueName: "SER" })],
          line: 12,
          sequenceNumber: 2,
          parentName: "CYS",
          isLigand: false,
          segment: "PROA",
          secondaryStructure: "G",
          properties: { tags: ["a", [1, -0], true, {}] },
        },
      ],
      terminated: true,
      type: "polypeptide(L)",
      description: "a domain",
      labelName: "C",
      entityId: "1",
      fullSequence: ["MET", "CSO"],
      properties: {},
    },
    {
      name: "",
      residues: [{ name: "HOH", number: 1, insertionCode: "", atoms: [atom(9, "O", 5e-324)] }],
    },
    { name: "E", residues: [] },
  ],
  bonds: [
    {
      first: 7,
      second: 2,
      order: "double",
      orderIsSet: true,
      link: "covalent",
      properties: { k: 1 },
    },
    { first: 2, second: 40, order: "aromatic" },
  ],
  bondsAreComplete: false,
  unbonded: [[7, 9]],
  cell: { a: 10, b: 11, c: 12.5, alpha: Math.PI / 2, beta: 1.9, gamma: (2 * Math.PI) / 3 },
  spaceGroup: "P 1",
  file: "in.cif",
  properties: {
    numbers: [NaN, Infinity, -Infinity, -0, Number.MAX_VALUE],
    lookalikes: ["NaN", "-0", { number: "NaN" }, { entries: [] }],
    ["__proto__"]: { constructor: "" },
  },
});
