import { readSync } from "node:fs";
import { UsageError } from "../../errors.ts";
import { printMessage } from "../terminal.ts";

const MAX_ANSWER_LENGTH = 1024;
const RETRY_MILLISECONDS = 20;

/** One byte at a time, so that what is not an answer stays for the next program. */
function readByte(): number | undefined {
  const byte = new Uint8Array(1);
  for (;;) {
    try {
      return readSync(0, byte) === 0 ? undefined : byte[0];
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") return undefined;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MILLISECONDS);
    }
  }
}

function readWord(question: string): string {
  let word = "";
  for (
    let byte = readByte();
    byte !== undefined && word.length < MAX_ANSWER_LENGTH;
    byte = readByte()
  ) {
    const character = String.fromCharCode(byte);
    if (!/\s/.test(character)) word += character;
    else if (word !== "") break;
  }
  if (word !== "") return word;
  throw new UsageError({
    message: `standard input ended with no answer to: ${question}`,
    remedy: "Give one answer for each question, or leave out the flag that asks it.",
  });
}

function ask<Value>(
  question: string,
  expected: string,
  interpret: (word: string) => Value | undefined,
): Value {
  for (;;) {
    const word = readWord(question);
    const value = interpret(word);
    if (value !== undefined) return value;
    // In a script, the answers after a wrong one would go to the wrong questions.
    if (!process.stdin.isTTY)
      throw new UsageError(`"${word}" is no answer to: ${question} Give ${expected}.`);
    printMessage(`Give ${expected}.`);
  }
}

export function askYesOrNo(question: string): boolean {
  printMessage(`${question} [y/n]`);
  return ask(question, "y or n", (word) => (/^[yn]/i.test(word) ? /^y/i.test(word) : undefined));
}

/** Shows a menu that counts from `first`, and returns the index of the entry that is picked. */
export function askFromMenu(question: string, entries: readonly string[], first: number): number {
  printMessage(
    [question, ...entries.map((entry, at) => `${String(at + first).padStart(2)}: ${entry}`)].join(
      "\n",
    ),
  );
  return ask(question, `a number from ${first} to ${first + entries.length - 1}`, (word) => {
    const index = Number(word) - first;
    return /^\d+$/.test(word) && index >= 0 && index < entries.length ? index : undefined;
  });
}
