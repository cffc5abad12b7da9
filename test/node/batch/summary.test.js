import assert from "node:assert/strict";
import { summaryCsv } from "../../../src/node/batch/summary.ts";

describe("the summary as CSV", () => {
  const cellOf = (input) =>
    summaryCsv([{ input, status: "pending" }])
      .split("\n")[1]
      .replace(/,pending,*$/, "");

  it("keeps as text what a spreadsheet would compute or convert", () => {
    for (const text of ["=1+1", "+a", "-a", "@a", "1e10", "1234", "1dec", "mar1", "3-4", "TRUE"])
      assert.equal(cellOf(text), `'${text}`);
    assert.equal(cellOf("\t=A1"), "'=A1");
    assert.equal(cellOf("a;=A1"), `"a;'=A1"`);
  });

  it("quotes, and leaves other text and numbers alone", () => {
    assert.equal(cellOf('a,"b"\nc'), '"a,""b"" c"');
    for (const text of ["1aki", "1e10.pdb", "../a.cif"]) assert.equal(cellOf(text), text);
    assert.match(summaryCsv([{ input: "a", status: "done", charge: -2 }]), /,-2,/);
  });
});
