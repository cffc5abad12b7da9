import assert from "node:assert/strict";
import fc from "fast-check";
import { UsageError } from "../../src/errors.ts";
import { writeRows } from "../../src/formats/rows.ts";
import { TextWriter } from "../../src/formats/text-writer.ts";

function printed(rowCount, columns) {
  const out = new TextWriter();
  writeRows(out, rowCount, columns);
  return Buffer.from(out.toBytes()).toString();
}

const nearPowerOfTen = fc
  .tuple(fc.integer({ min: 1, max: 9 }), fc.integer({ min: -3, max: 1 }))
  .map(([power, step]) => 10 ** power + step);
const index = fc.oneof(fc.nat(600), fc.nat(20_000), nearPowerOfTen, fc.nat(2 ** 31 - 2));

describe("writeRows", () => {
  it("prints serials and texts as padStart does", () => {
    const row = fc.tuple(index, index, index, fc.nat(2));
    const texts = fc.array(fc.string({ unit: "grapheme" }), { minLength: 3, maxLength: 3 });
    fc.assert(
      fc.property(fc.array(row, { maxLength: 40 }), texts, (rows, texts) => {
        const columns = [
          { serials: Int32Array.from(rows.flatMap(([i, j]) => [i, j])), perRow: 2, width: 5 },
          { texts, choices: Int32Array.from(rows, (each) => each[3] - 1), first: -1 },
          { serials: Int32Array.from(rows, (each) => each[2]), width: 6 },
        ];
        const pad = (value, width) => String(value + 1).padStart(width);
        const expected = rows.map(
          ([i, j, k, n]) => `${pad(i, 5)} ${pad(j, 5)} ${texts[n]}${pad(k, 6)}`,
        );
        assert.equal(printed(rows.length, columns), expected.join(""));
      }),
      { seed: 1, numRuns: 300 },
    );
  });

  it("prints every serial of a long table", () => {
    const serials = Int32Array.from({ length: 120_000 }, (_, at) => at);
    const lines = Array.from(serials, (at) => `${String(at + 1).padStart(5)} \n`);
    const columns = [{ serials, perRow: 1, width: 5 }, { texts: ["\n"] }];
    assert.ok(printed(serials.length, columns) === lines.join(""));
  });

  it("prints positions as toFixed does", () => {
    // In pm, so that there is nothing to round.
    const length = fc.oneof(
      fc.integer({ min: -2000, max: 2000 }),
      fc.integer({ min: -999_999, max: 9_999_999 }),
    );
    fc.assert(
      fc.property(fc.tuple(length, length, length), (pm) => {
        const positions = Float64Array.from(pm, (value) => value / 100);
        const expected = pm.map((value) => (value / 1000).toFixed(3).padStart(8));
        assert.equal(printed(1, [{ positions }]), expected.join(""));
      }),
      { seed: 1, numRuns: 1000 },
    );
  });

  it("refuses an index that is out of range", () => {
    for (const column of [
      { texts: ["a"], choices: Int32Array.of(1) },
      { texts: ["a"], choices: Int32Array.of(-1) },
      { serials: Int32Array.of(-1), perRow: 1, width: 5 },
    ])
      assert.throws(() => printed(1, [column]), UsageError);
  });
});
