import assert from "node:assert/strict";
import { resolverOf } from "../../../src/formats/gromacs/includes.ts";
import { BUNDLED_FORCEFIELDS, bundledForcefield } from "../../../src/formats/gromacs/index.ts";
import { readItp } from "../../../src/formats/gromacs/read-itp.ts";

describe("the index of bundled parameters", () => {
  for (const { name } of BUNDLED_FORCEFIELDS) {
    it(`gives what reading all of ${name} gives`, async () => {
      const { parameters, data } = await bundledForcefield(name);
      const main = { file: "forcefield.itp", content: data.includes.get("forcefield.itp") };
      const whole = readItp(main, { resolveInclude: resolverOf(data.includes, name) }).parameters;
      const text = (set) =>
        JSON.stringify([set.defaults, [...set.atomTypes], [...set.macros], set.interactions]);
      assert.ok(text(parameters) === text(whole));
    });
  }
});
