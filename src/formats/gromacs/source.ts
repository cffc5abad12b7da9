import { FormatError, type Place } from "../../errors.ts";
import { decodeText, singleLine } from "../text.ts";

/** A file's name, for messages, and its content. */
export interface SourceFile {
  readonly file: string;
  readonly content: string | Uint8Array;
}

/** Text for a grammar, which can tell where an offset lies in the user's files. */
export interface Source {
  readonly text: string;
  locate(offset: number): Place;
}

/** A record of a grammar. */
export interface Located {
  readonly at: number;
}

/** The largest force fields in use have a few MiB in one file; a big system's topology far more. */
export const MAX_SOURCE_LENGTH = 256 * 2 ** 20;

export function countLines(text: string, start: number, end: number): number {
  let count = 0;
  for (let at = text.indexOf("\n", start); at >= 0 && at < end; at = text.indexOf("\n", at + 1))
    count++;
  return count;
}

export function columnOf(text: string, offset: number): number {
  return offset === 0 ? 1 : offset - text.lastIndexOf("\n", offset - 1);
}

export function openSource({ file, content }: SourceFile): Source {
  if (content.length > MAX_SOURCE_LENGTH) {
    throw new FormatError({ file, message: "the file is larger than the limit of 256 MiB" });
  }
  const text = decodeText(content, file);
  return {
    text,
    locate: (offset) => ({
      file,
      line: 1 + countLines(text, 0, offset),
      column: columnOf(text, offset),
    }),
  };
}

export function errorAt(
  source: Source,
  { at }: Located,
  message: string,
  remedy?: string,
): FormatError {
  return new FormatError({ ...source.locate(at), message, ...(remedy && { remedy }) });
}

type Parser = (text: string, options?: Record<string, unknown>) => unknown;

/** Runs a generated parser. `remedy` says what a well-formed line looks like. */
export function parseSource(
  parse: Parser,
  source: Source,
  remedy: string,
  startRule?: string,
): unknown {
  try {
    return parse(source.text, { startRule });
  } catch (error) {
    if (!(error instanceof SyntaxError && "location" in error)) throw error;
    const { start } = error.location as { start: { offset: number } };
    const message = error.message.replace(/^Expected/, "expected").replace(/\.$/, "");
    throw errorAt(source, { at: start.offset }, message, remedy);
  }
}

/** The first line of a `forcefield.doc` that is not blank. */
export function titleOf(doc: SourceFile | undefined): string | undefined {
  const line = doc && /\S.*/.exec(decodeText(doc.content, doc.file))?.[0];
  return line && singleLine(line);
}
