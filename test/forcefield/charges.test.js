import assert from "node:assert/strict";
import { Decimal } from "decimal.js";
import fc from "fast-check";
import { sumCharges } from "../../src/forcefield/charges.ts";

describe("sumCharges", () => {
  it("gives decimal.js's sum, with any number of decimals", () => {
    const charge = fc
      .tuple(
        fc.integer({ min: -99_999_999, max: 99_999_999 }),
        fc.integer({ min: 0, max: 8 }),
        fc.constantFrom(7, 7, 7, 7, 5, 9),
      )
      .map(([digits, cut, decimals]) => new Decimal(`${digits % 10 ** cut}e-${decimals}`));
    fc.assert(
      fc.property(fc.array(charge, { maxLength: 6 }), (charges) => {
        const sum = sumCharges(charges.map((each) => ({ charge: each })));
        assert.equal(sum.toFixed(), Decimal.sum(0, ...charges).toFixed());
      }),
      { seed: 1, numRuns: 1000 },
    );
  });
});
