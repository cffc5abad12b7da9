// The commands are only read here, as some of them would download.
import assert from "node:assert/strict";
import { allHelp, codeBlocks, manualPages } from "../support/manual.js";

/** The commands and flags in a shell text that topsmith's help does not list. */
function unknownWords(script) {
  const plain = script.replace(/\\\n/g, " ").replace(/"[^"\n]*"|'[^'\n]*'/g, "TEXT");
  return [...plain.matchAll(/(?:^|\s)topsmith ([^|&;#>\n]+)/g)].flatMap(([, line]) => {
    const words = line.trim().split(/\s+/);
    if (words[0] === "help") words.shift();
    const help = allHelp().get(words.slice(0, 2).join(" ")) ?? allHelp().get(words[0]);
    if (!help) return words[0] === "--help" ? [] : [words[0]];
    const flags = [...help.matchAll(/^ {2}(-[^\s,]+)(?:, (-\S+))?/gm)]
      .flatMap(([, first, second]) => (second ? [first, second] : [first]))
      .flatMap((flag) => [flag.replace("[no]", ""), flag.replace("[no]", "no")]);
    const hasJoinedValue = (word) =>
      help.includes(`\n  ${word.slice(0, 2)}, `) && /^-[A-Z]/.test(word);
    return words
      .filter((word) => /^--?[a-z]/i.test(word))
      .filter((word) => !flags.includes(word.split("=")[0]) && !hasJoinedValue(word))
      .map((word) => `${words[0]} ${word}`);
  });
}

describe("the shell examples", () => {
  it("are checked word by word", () => {
    const script = "topsmith prepar x | topsmith prepare - --solvat\ntopsmith pdb2gmx -ingh -ignh";
    assert.deepEqual(unknownWords(script), ["prepar", "prepare --solvat", "pdb2gmx -ingh"]);
  });

  it("of the manual use commands and flags that exist", () => {
    for (const page of manualPages())
      assert.deepEqual(unknownWords(codeBlocks(page, "sh").join("")), [], page);
  });

  it("end the help of every command and subcommand, with flags that exist", () => {
    assert.ok(allHelp().has("forcefield export"));
    for (const [name, help] of allHelp()) {
      const examples = help.split(/^Examples?:$/m)[1] ?? "";
      assert.ok(examples.includes(`topsmith ${name}`), `topsmith ${name} --help has no example`);
      assert.deepEqual(unknownWords(examples), [], name);
    }
  });
});
