import assert from "node:assert/strict";
import { preprocess } from "../../../src/formats/gromacs/preprocess.ts";
import { readItp } from "../../../src/formats/gromacs/read-itp.ts";
import { problemOf } from "../../support/forcefield.js";

function options(files, defines) {
  return {
    defines,
    resolveInclude: (name) => (name in files ? { file: name, content: files[name] } : undefined),
  };
}

function words(content, files = {}, defines = {}) {
  return preprocess({ file: "main.top", content }, options(files, defines))
    .text.trim()
    .split(/\s+/)
    .join(" ");
}

describe("the preprocessor", () => {
  it("nests conditionals", () => {
    const text =
      "#ifdef A\na\n#ifndef B\nnot-b\n#else\nb\n#endif\n#else\nnot-a\n # ifdef B\nb\n # endif ; note\n#endif";
    assert.equal(words(text, {}, { A: "" }), "a not-b");
    assert.equal(words(text, {}, { A: "", B: "" }), "a b");
    assert.equal(words(text, {}, { B: "" }), "not-a b");
  });

  it("takes a comment after #ifdef for part of the name, as GROMACS does", () => {
    assert.equal(words("#define F\n#ifdef F ; note\nyes\n#else\nno\n#endif"), "no");
  });

  it("replaces whole words, and never with an empty value", () => {
    assert.equal(words("#define K 5\n#define E\n-K K_ KK K* E"), "-5 K_ KK 5* E");
  });

  it("expands a macro inside another only if it was defined later", () => {
    assert.equal(words("#define A B\n#define B 1\n#define C B\nA C"), "1 B");
  });

  it("follows #undef and redefinition", () => {
    assert.equal(words("#define A 1\nA\n#define A 2\nA\n#undef A\nA"), "1 2 A");
  });

  it("carries macros into and out of included files", () => {
    assert.equal(
      words('#define A 1\n#include "x"\nB\n#include <x> ; again', { x: "A\n#define B 2" }),
      "1 2 1",
    );
  });

  it("allows a file that guards against its own inclusion", () => {
    assert.equal(
      words('#include "x"', { x: '#ifndef X\n#define X\n#include "x"\nonce\n#endif' }),
      "once",
    );
  });

  it("refuses an include cycle", () => {
    const problem = problemOf(() =>
      words('#include "a"', { a: '#include "b"', b: '\n#include "a"' }),
    );
    assert.match(problem.message, /includes itself/);
    assert.deepEqual([problem.file, problem.line], ["b", 2]);
  });

  it("ignores unknown commands only in text that is switched off", () => {
    assert.equal(words("#ifdef A\n#if 1\n#endif\nx"), "x");
    assert.match(problemOf(() => words("\n#if 1")).message, /no command #if/);
    assert.match(problemOf(() => words("#endif")).message, /no #ifdef/);
  });

  it("refuses includes and macros that double at each step", () => {
    const steps = Array.from({ length: 40 }, (_, at) => at);
    const files = Object.fromEntries(
      steps.map((at) => [at, at < 39 ? `#include "${at + 1}"\n`.repeat(2) : ""]),
    );
    assert.match(problemOf(() => words('#include "0"', files)).message, /limit/);
    const macros = steps.map((at) => `#define M${at} M${at + 1} M${at + 1}\n`).join("");
    assert.match(problemOf(() => words(`${macros}M0`)).message, /limit/);
  });

  it("gives an error its file, line, column and chain of includes", () => {
    const files = {
      a: '\n\n#include "b"',
      b: "#define X\n[ defaults ]\n; comment\n  1 2 yes half",
    };
    const problem = problemOf(() =>
      readItp({ file: "main.top", content: '#include "a"' }, options(files)),
    );
    assert.deepEqual(problem, {
      file: "b",
      line: 4,
      column: 11,
      includedFrom: [
        { file: "a", line: 3 },
        { file: "main.top", line: 1 },
      ],
      message: 'expected fudgeLJ but found "half"',
    });
  });
});
