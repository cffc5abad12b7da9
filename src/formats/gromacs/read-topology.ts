import { FormatError, TopsmithError, type Problem } from "../../errors.ts";
import type { Forcefield } from "../../forcefield/forcefield.ts";
import type { ParameterSet } from "../../forcefield/parameter-set.ts";
import { inLeapOrder } from "../../topology/leap-order.ts";
import type { SystemTopology } from "../../topology/system-topology.ts";
import type { Preprocessed, PreprocessOptions } from "./preprocess.ts";
import { interpretItp, preprocessItp, type ItpContent } from "./read-itp.ts";
import type { SourceFile } from "./source.ts";
import { branchesTo, contentOf, writeStandalone, type Branch } from "./write-standalone.ts";

/** How to read a topology. */
export interface ReadTopologyOptions extends PreprocessOptions {
  /** For a file that includes no force field, such as a ligand's `.itp`. */
  readonly forcefield?: Forcefield;
}

/** A `.top` file with all that it includes. */
export interface TopologyFile extends SystemTopology {
  /** What grompp would warn about, such as a redefined type. */
  readonly warnings: readonly Problem[];
}

/** A topology as one file. */
export interface FlatTopology {
  readonly content: Uint8Array;
  readonly warnings: readonly Problem[];
  /** The macros that still switch terms on, such as `POSRES`. */
  readonly keptSwitches: readonly string[];
  /** Those that were not defined, and whose `#ifdef` branches are gone. */
  readonly droppedSwitches: readonly string[];
}

/** The macros that `.mdp` files set. OpenMM and ParmEd set `FLEXIBLE` themselves. */
const KEPT_SWITCH = /^(\w*POSRES\w*|FLEXIBLE)$/;
/** Each costs another reading of the topology. */
const MAX_KEPT_SWITCHES = 8;

function sourceOf(input: SourceFile, options: ReadTopologyOptions): Preprocessed {
  return preprocessItp(input, { ...options, base: options.forcefield?.parameters });
}

function readContent(input: SourceFile, source: Preprocessed, base?: ParameterSet): ItpContent {
  const content = interpretItp(source, base);
  const { moleculeTypes, molecules } = content;
  if (molecules.length > 0) return { ...content, ...inLeapOrder(content) };
  if (moleculeTypes.length === 1 && !/\.top$/i.test(input.file)) {
    const { name } = moleculeTypes[0];
    return { ...content, ...inLeapOrder(content), title: name, molecules: [{ name, count: 1 }] };
  }
  throw new FormatError({
    file: input.file,
    message: "there is no [ molecules ] section with a molecule in it",
    remedy: "Give a whole .top file, or an .itp file with one molecule type.",
  });
}

/**
 * Reads a `.top` file as grompp does, or an `.itp` file with one molecule type as a system of that
 * molecule. Its parameters are not looked up yet.
 */
export function readTopology(input: SourceFile, options: ReadTopologyOptions = {}): TopologyFile {
  const { title, moleculeTypes, molecules, intermolecularTerms, parameters, warnings } =
    readContent(input, sourceOf(input, options), options.forcefield?.parameters);
  return { title, moleculeTypes, molecules, intermolecularTerms, parameters, warnings };
}

function refuse(): never {
  throw new FormatError("it changes more than terms of its own");
}

/** What follows the parameters, which are most of the text and must be those of `plain`. */
function moleculePart(switched: Preprocessed, plain: Preprocessed): Preprocessed {
  const start = Math.max(0, plain.text.search(/^[ \t]*\[[ \t]*molecule[-_]*type/im));
  if (!switched.text.startsWith(plain.text.slice(0, start))) refuse();
  return {
    ...switched,
    text: switched.text.slice(start),
    locate: (at) => switched.locate(start + at),
  };
}

/** For each molecule type, `earlier` and what a macro changes. Throws if a flat file cannot say so. */
function branchesUnder(
  macro: string,
  plain: ItpContent,
  switched: ItpContent,
  earlier: readonly Branch[][],
): Branch[][] {
  const frameOf = ({ moleculeTypes, molecules, intermolecularTerms }: ItpContent): string =>
    contentOf([moleculeTypes.length, molecules, intermolecularTerms]);
  if (switched.addsParameters || frameOf(plain) !== frameOf(switched)) refuse();
  return plain.moleculeTypes.map((molecule, at) => {
    const branches = branchesTo(plain, molecule, switched.moleculeTypes[at], macro) ?? refuse();
    const all = [...earlier[at], ...branches];
    const removed = all.flatMap((branch) => branch.removed);
    return new Set(removed).size === removed.length ? all : refuse();
  });
}

/**
 * Rewrites a topology as one file with no include and every bonded parameter on its line. Terms
 * under `FLEXIBLE`, or a macro whose name has `POSRES` in it, stay under that macro.
 */
export function flattenTopology(
  input: SourceFile,
  options: ReadTopologyOptions = {},
): FlatTopology {
  const source = sourceOf(input, options);
  const plain = readContent(input, source, options.forcefield?.parameters);
  const warnings = [...plain.warnings];
  const unset = [...source.unsetSwitches].filter((name) => !plain.parameters.macros.has(name));
  const keptSwitches: string[] = [];
  let branches = plain.moleculeTypes.map((): Branch[] => []);
  for (const name of unset.filter((each) => KEPT_SWITCH.test(each)).slice(0, MAX_KEPT_SWITCHES)) {
    try {
      const defines = { ...options.defines, [name]: "" };
      const switched = moleculePart(sourceOf(input, { ...options, defines }), source);
      branches = branchesUnder(
        name,
        plain,
        readContent(input, switched, plain.parameters),
        branches,
      );
      keptSwitches.push(name);
    } catch (error) {
      if (!(error instanceof TopsmithError)) throw error;
      const { file, line, message } = error.problems[0];
      warnings.push({ file, line, message: `what ${name} switches on is left out: ${message}` });
    }
  }
  const byMolecule = new Map(plain.moleculeTypes.map((molecule, at) => [molecule, branches[at]]));
  return {
    content: writeStandalone(plain, (molecule) => byMolecule.get(molecule) ?? []),
    warnings,
    keptSwitches,
    droppedSwitches: unset.filter((name) => !keptSwitches.includes(name)),
  };
}
