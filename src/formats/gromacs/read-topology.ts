import { FormatError, TopsmithError, type Problem } from "../../errors.ts";
import type { Forcefield } from "../../forcefield/forcefield.ts";
import { layoutOf } from "../../forcefield/forms.ts";
import { inLeapOrder } from "../../topology/leap-order.ts";
import type { SystemTopology } from "../../topology/system-topology.ts";
import type { MoleculeType, TermList } from "../../topology/topology.ts";
import type { PreprocessOptions } from "./preprocess.ts";
import { readItp, type ItpContent } from "./read-itp.ts";
import type { SourceFile } from "./source.ts";
import { writeTerms } from "./write-molecule.ts";
import { writeStandalone, type OptionalTerms } from "./write-standalone.ts";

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
  /** The macros that still switch restraints on, such as `POSRES`. */
  readonly keptSwitches: readonly string[];
  /** Those that were not defined, and whose `#ifdef` branches are gone. */
  readonly droppedSwitches: readonly string[];
}

/** Each costs another reading of the topology. */
const MAX_KEPT_SWITCHES = 8;

function readContent(input: SourceFile, options: ReadTopologyOptions): ItpContent {
  const content = readItp(input, { ...options, base: options.forcefield?.parameters });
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
    readContent(input, options);
  return { title, moleculeTypes, molecules, intermolecularTerms, parameters, warnings };
}

function isRestraint({ form }: TermList): boolean {
  return layoutOf(form).directive.includes("restraints");
}

function fingerprint(system: ItpContent): string {
  const moleculeTypes = system.moleculeTypes.map((molecule) => ({
    ...molecule,
    terms: molecule.terms.filter((list) => !isRestraint(list)),
  }));
  const { molecules, intermolecularTerms, parameters } = system;
  return JSON.stringify(
    [
      moleculeTypes,
      molecules,
      intermolecularTerms,
      [...parameters.atomTypes],
      parameters.interactions,
    ],
    (_, value: unknown) => (value instanceof Int32Array ? value.join() : value),
  );
}

/** By molecule name, the restraints that `switched` has and `plain` lacks; undefined if that is not all that differs. */
function addedRestraints(
  plain: ItpContent,
  switched: ItpContent,
): Map<string, TermList[]> | undefined {
  if (fingerprint(plain) !== fingerprint(switched)) return undefined;
  const added = new Map<string, TermList[]>();
  for (const [at, { name, terms }] of switched.moleculeTypes.entries()) {
    const before = plain.moleculeTypes[at].terms.filter(isRestraint);
    const kept = new Set(before.map((list) => JSON.stringify(list)));
    const lists = terms.filter((list) => isRestraint(list) && !kept.delete(JSON.stringify(list)));
    if (kept.size > 0 || lists.some((list) => list.interactionIndices.includes(-1)))
      return undefined;
    if (lists.length > 0) added.set(name, lists);
  }
  return added;
}

/**
 * Rewrites a topology as one file with no include and every bonded parameter on its line.
 * Restraints under a macro whose name has `POSRES` in it stay under that macro.
 */
export function flattenTopology(
  input: SourceFile,
  options: ReadTopologyOptions = {},
): FlatTopology {
  const plain = readContent(input, options);
  const warnings = [...plain.warnings];
  const unset = [...plain.unsetSwitches].filter((name) => !plain.parameters.macros.has(name));
  const kept = new Map<string, Map<string, TermList[]>>();
  for (const name of unset
    .filter((each) => /^\w*POSRES\w*$/.test(each))
    .slice(0, MAX_KEPT_SWITCHES)) {
    const lost = `the restraints under ${name} are left out`;
    try {
      const defines = { ...options.defines, [name]: "" };
      const added = addedRestraints(plain, readContent(input, { ...options, defines }));
      if (added) kept.set(name, added);
      else warnings.push({ message: `${lost}, since it does more than add complete restraints` });
    } catch (error) {
      if (!(error instanceof TopsmithError)) throw error;
      const { file, line, message } = error.problems[0];
      warnings.push({ file, line, message: `${lost}: ${message}` });
    }
  }
  const optionalTermsOf = ({ name }: MoleculeType): OptionalTerms[] =>
    [...kept]
      .filter(([, added]) => added.has(name))
      .map(([macro, added]) => ({
        macro,
        write: (out) => added.get(name)?.forEach((list) => writeTerms(out, list)),
      }));
  return {
    content: writeStandalone(plain, optionalTermsOf),
    warnings,
    keptSwitches: [...kept.keys()],
    droppedSwitches: unset.filter((name) => !kept.has(name)),
  };
}
