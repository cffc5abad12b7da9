import assert from "node:assert/strict";
import { areWithin, graphOfEnds } from "../../src/topology/bond-graph.ts";

describe("areWithin", () => {
  // A ring of three with a tail, and an atom with no bond.
  const graph = graphOfEnds(6, Int32Array.of(0, 1, 1, 2, 2, 0, 2, 3, 3, 4));

  it("counts the bonds of the shortest path", () => {
    assert.deepEqual(
      [2, 3].map((depth) => areWithin(graph, 0, 4, depth)),
      [false, true],
    );
  });

  it("ends for any nrexcl that a file gives", () => {
    for (const depth of [-1, 2 ** 31 - 1]) assert.equal(areWithin(graph, 0, 5, depth), false);
  });
});
