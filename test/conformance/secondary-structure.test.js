import assert from "node:assert/strict";
import { compareWithMkdssp } from "./mkdssp.js";

describe("secondary structure", () => {
  // Mixed sheets with a bulge; a π helix and a bridge between chains; a barrel; gaps in a chain.
  for (const entry of ["1ubq.pdb.gz", "3i40.pdb.gz", "1afs.pdb.gz", "2xhe.cif.gz"]) {
    it(`of ${entry} is that of mkdssp`, async () => {
      const { count, differences } = await compareWithMkdssp(entry);
      assert.ok(count > 50);
      assert.deepEqual(differences, []);
    });
  }
});
