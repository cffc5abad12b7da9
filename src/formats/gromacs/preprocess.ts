import { FormatError, type Place } from "../../errors.ts";
import { parse } from "../../generated/preprocessor.js";
import { Macros } from "./macros.ts";
import {
  columnOf,
  countLines,
  MAX_SOURCE_LENGTH,
  openSource,
  type Located,
  type Source,
  type SourceFile,
} from "./source.ts";

/** Finds the file that `#include "name"` means in the file `includer`; undefined if there is none. */
export type IncludeResolver = (name: string, includer: string) => SourceFile | undefined;

/** How a topology file is preprocessed. */
export interface PreprocessOptions {
  readonly resolveInclude?: IncludeResolver;
  /** Macros that are set beforehand, as `define = -DNAME=value` does in an `.mdp` file. */
  readonly defines?: Readonly<Record<string, string>>;
}

export interface Preprocessed extends Source {
  /** The macros in force at the end. */
  readonly macros: ReadonlyMap<string, string>;
  /** The names that an `#ifdef` or `#ifndef` asked for and did not find. */
  readonly unsetSwitches: ReadonlySet<string>;
}

export type Command = Located & { readonly command: string; readonly argument: string };
type Piece = Command | (Located & { readonly text: string });

const MAX_INCLUDE_DEPTH = 64;
const MAX_INCLUDES = 100_000;

export function splitCommands(text: string): Piece[] {
  // The grammar takes a step for each character, and megabytes of tables can come before any command.
  const mark = text.indexOf("#");
  const start = mark < 0 ? text.length : text.lastIndexOf("\n", mark) + 1;
  if (start === 0) return parse(text) as Piece[];
  const rest = (parse(text.slice(start)) as Piece[]).map((piece) => ({
    ...piece,
    at: piece.at + start,
  }));
  const [first] = rest;
  const joined = first && "text" in first ? first.text : "";
  return [{ at: 0, text: text.slice(0, start) + joined }, ...rest.slice(joined ? 1 : 0)];
}

/** The file name of an `#include`, between quotes or angle brackets. */
export function includedName(argument: string): string | undefined {
  return /^["<]([^">]+)[">]/.exec(argument)?.[1];
}

type Line = Required<Pick<Place, "file" | "line" | "includedFrom">>;

class Preprocessor {
  readonly macros: Macros;
  readonly parts: string[] = [];
  readonly unsetSwitches = new Set<string>();
  /** Where each part starts, in the result and in its file. */
  readonly origins: (Line & { readonly offset: number })[] = [];
  readonly #resolve: IncludeResolver | undefined;
  readonly #expands: boolean;
  #length = 0;
  #lengthRead = 0;
  #includeCount = 0;

  constructor({ defines = {}, resolveInclude }: PreprocessOptions, expands: boolean) {
    this.#expands = expands;
    this.macros = new Macros(Object.entries(defines));
    this.#resolve = resolveInclude;
  }

  read(input: SourceFile, includedFrom: Line["includedFrom"]): void {
    const { text } = openSource(input);
    this.#lengthRead += text.length;
    // For each open conditional: whether its current branch is taken, and whether it is reached.
    const open: { taken: boolean; reached: boolean }[] = [];
    let line = 1;
    let counted = 0;
    for (const piece of splitCommands(text)) {
      line += countLines(text, counted, piece.at);
      counted = piece.at;
      const place = { file: input.file, line, includedFrom };
      const innermost = open.at(-1);
      const isActive = !innermost || (innermost.taken && innermost.reached);
      if ("text" in piece) {
        if (isActive) this.#emit(piece.text, place);
      } else if (piece.command === "ifdef" || piece.command === "ifndef") {
        if (!piece.argument) fail(place, `#${piece.command} needs the name of a macro`);
        const isDefined = this.macros.values.has(piece.argument);
        if (isActive && !isDefined) this.unsetSwitches.add(piece.argument);
        open.push({ taken: isDefined === (piece.command === "ifdef"), reached: isActive });
      } else if (piece.command === "else" || piece.command === "endif") {
        if (!innermost) fail(place, `#${piece.command} has no #ifdef or #ifndef before it`);
        if (piece.command === "else") innermost.taken = !innermost.taken;
        else open.pop();
      } else if (isActive) {
        this.#obey(piece, place);
      }
    }
  }

  #emit(text: string, place: Line): void {
    const expanded = !this.#expands
      ? text
      : this.macros.expand(text, MAX_SOURCE_LENGTH - this.#length, (message, offset) =>
          fail({ ...place, line: place.line + countLines(text, 0, offset) }, message),
        );
    const part = expanded.endsWith("\n") ? expanded : `${expanded}\n`;
    this.origins.push({ ...place, offset: this.#length });
    this.parts.push(part);
    this.#length += part.length;
  }

  #obey({ command, argument }: Command, place: Line): void {
    if (command === "include") return this.#include(argument, place);
    if (command === "error") fail(place, `#error ${argument}`);
    if (command !== "define" && command !== "undef") {
      const remedy = "GROMACS knows #include, #define, #undef, #ifdef, #ifndef, #else and #endif.";
      fail(place, `there is no command #${command}`, remedy);
    }
    const [name] = argument.split(/[ \t]/, 1);
    if (!name) fail(place, `#${command} needs the name of a macro`);
    if (command === "undef") this.macros.undefine(name);
    else this.macros.define(name, argument.slice(name.length).trim());
  }

  #include(argument: string, place: Line): void {
    const name = includedName(argument) ?? fail(place, '#include needs a file name in "quotes"');
    const included =
      this.#resolve?.(name, place.file) ??
      fail(
        place,
        `cannot find the included file ${name}`,
        "Put it beside this file, or name its folder in GMXLIB.",
      );
    const chain = [{ file: place.file, line: place.line }, ...place.includedFrom];
    // A file may come round once more, to meet its own include guard.
    if (chain.filter(({ file }) => file === included.file).length > 1) {
      fail(place, `${included.file} includes itself`, "Remove one #include of the cycle.");
    }
    if (chain.length > MAX_INCLUDE_DEPTH) {
      fail(place, `includes are nested deeper than the limit of ${MAX_INCLUDE_DEPTH}`);
    }
    if (++this.#includeCount > MAX_INCLUDES || this.#lengthRead > MAX_SOURCE_LENGTH) {
      fail(place, `the includes pass the limit of ${MAX_INCLUDES} files or 256 MiB`);
    }
    this.read(included, chain);
  }
}

function fail(place: Line, message: string, remedy?: string): never {
  throw new FormatError({ ...place, column: 1, message, ...(remedy && { remedy }) });
}

/** The active text of a file and its includes, with macros expanded unless `expands` is false. */
export function preprocess(
  input: SourceFile,
  options: PreprocessOptions = {},
  expands = true,
): Preprocessed {
  const preprocessor = new Preprocessor(options, expands);
  preprocessor.read(input, []);
  const { origins, macros, unsetSwitches } = preprocessor;
  const text = preprocessor.parts.join("");
  const locate = (at: number): Place => {
    const origin = origins.findLast(({ offset }) => offset <= at);
    if (!origin) return { file: input.file };
    const { file, line, offset, includedFrom } = origin;
    return {
      file,
      line: line + countLines(text, offset, at),
      column: columnOf(text, at),
      includedFrom,
    };
  };
  return { text, locate, macros: macros.values, unsetSwitches };
}
