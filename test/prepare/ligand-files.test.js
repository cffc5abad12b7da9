import assert from "node:assert/strict";
import { readLigands } from "../../src/prepare/ligands/read.ts";
import { amber } from "../support/prepared.js";

describe("a ligand that lacks parameters", () => {
  it("is refused with the name of its file", async () => {
    const content = `[ atomtypes ]\nxc 12.01 0 A 0.34 0.45\n[ moleculetype ]\nLIG 3\n[ atoms ]
1 xc 1 LIG C1 1 0\n2 xc 1 LIG C2 1 0\n[ bonds ]\n1 2 1\n`;
    const ligands = [{ residue: "LIG", topology: { file: "lig.itp", content } }];
    await assert.rejects(readLigands({ forcefield: amber, ligands }), {
      message: /^lig\.itp: .*no parameters for the types xc xc/,
    });
  });
});
