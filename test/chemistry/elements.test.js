import assert from "node:assert/strict";
import { findElement } from "../../src/chemistry/elements.ts";

describe("findElement", () => {
  it("takes any letter case", () => {
    for (const symbol of ["Zn", "ZN", "zn", "zN"]) assert.equal(findElement(symbol).symbol, "Zn");
  });

  it("gives IUPAC's numbers and weights", () => {
    assert.deepEqual([findElement("Se").number, findElement("Og").number], [34, 118]);
    assert.ok(Math.abs(findElement("C").mass - 12.011) < 0.001);
    assert.deepEqual([findElement("Fe").isMetal, findElement("Se").isMetal], [true, false]);
  });

  it("treats deuterium as heavy hydrogen", () => {
    assert.deepEqual([findElement("D").number, findElement("D").mass], [1, 2.0141]);
  });

  it("finds nothing for other text", () => {
    for (const symbol of ["", "X", "Qq", "constructor"])
      assert.equal(findElement(symbol), undefined);
  });
});
