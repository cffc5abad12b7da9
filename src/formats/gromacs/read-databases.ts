// Interprets the residue, hydrogen and terminus databases.
import { UsageError } from "../../errors.ts";
import {
  checkRule,
  ruleFault,
  type AtomRule,
  type PlacementMethod,
} from "../../forcefield/atom-rule.ts";
import { BlockModifier, type ModifierRule } from "../../forcefield/block-modifier.ts";
import {
  DEFAULT_RULES,
  formFor,
  mapTerms,
  type BlockTerms,
  type GenerationRules,
} from "../../forcefield/block-terms.ts";
import { BuildingBlock, type BlockAtomInit } from "../../forcefield/building-block.ts";
import { findForm, layoutOf, type InteractionForm } from "../../forcefield/forms.ts";
import { HydrogenConstructor } from "../../forcefield/hydrogen-constructor.ts";
import { parse as parseHdb } from "../../generated/hdb.js";
import { parse as parseRtp } from "../../generated/rtp.js";
import { parse as parseTdb } from "../../generated/tdb.js";
import {
  errorAt,
  openSource,
  parseSource,
  type Located,
  type Source,
  type SourceFile,
} from "./source.ts";
import { TERM_SECTIONS, termFromWords } from "./term-words.ts";

interface RawRule extends Located {
  readonly count: number;
  readonly method: PlacementMethod;
  readonly name: string;
  readonly controls: string[];
}

type RawAddition = {
  action: "add";
  rule: RawRule;
  type: string;
  mass: number;
  charge: string;
  chargeGroup: number | null;
};

interface RawEntry extends Located {
  readonly name: string;
  readonly sections: readonly {
    readonly kind: string;
    readonly atoms?: readonly (BlockAtomInit & Located)[];
    readonly terms?: readonly (Located & { readonly words: readonly string[] })[];
    readonly rules?: readonly (RawAddition | Exclude<ModifierRule<string>, { action: "add" }>)[];
  }[];
}

/** Gives a model's objection the place of the record that caused it. */
function located<T>(source: Source, record: Located, create: () => T): T {
  try {
    return create();
  } catch (error) {
    throw error instanceof UsageError ? errorAt(source, record, error.message) : error;
  }
}

function readTerms(source: Source, entry: RawEntry, rules: GenerationRules): BlockTerms {
  return mapTerms((kind) =>
    entry.sections
      .flatMap((section) => (TERM_SECTIONS[section.kind] === kind ? (section.terms ?? []) : []))
      .map((line) => {
        const count = layoutOf(formFor(kind, rules)).atoms;
        if (line.words.length >= count) return termFromWords(kind, line.words, rules);
        throw errorAt(
          source,
          line,
          `${kind} of ${entry.name} need ${count} atom names on each line`,
        );
      }),
  );
}

function readRules(source: Source, header: Located & { columns: number[] }): GenerationRules {
  const [bond, angle, dihedral, improper, keepAll = 0, depth = 3, pairs = 1, drop = 1, names = 0] =
    header.columns;
  const form = (directive: string, number: number): InteractionForm => {
    const found = findForm(directive, number);
    if (!found) throw errorAt(source, header, `${directive} have no function ${number}`);
    return found;
  };
  return {
    bondForm: form("bonds", bond),
    angleForm: form("angles", angle),
    dihedralForm: form("dihedrals", dihedral),
    improperForm: form("dihedrals", improper),
    keepAllDihedrals: keepAll !== 0,
    exclusionDepth: depth,
    hydrogenPairs: pairs !== 0,
    dropDihedralsOnImpropers: drop !== 0,
    namesResidues: names !== 0,
    listedTermsOnly: false,
  };
}

/** The blocks of an `.rtp` file. `taken` has the upper-case names that are in use, and gains these. */
export function readRtp(
  input: SourceFile,
  database: string,
  taken = new Set<string>(),
  usualRules = DEFAULT_RULES,
): BuildingBlock[] {
  const source = openSource(input);
  const remedy =
    "An atom line has a name, a type, a charge and a charge group, under [ NAME ] and [ atoms ].";
  const { bondedTypes, residues } = parseSource(parseRtp, source, remedy) as {
    bondedTypes: (Located & { columns: number[] }) | null;
    residues: RawEntry[];
  };
  const rules = bondedTypes ? readRules(source, bondedTypes) : usualRules;
  return residues.map((entry) => {
    const { name } = entry;
    const atoms = entry.sections.flatMap((section) => section.atoms ?? []);
    if (atoms.length === 0) {
      throw errorAt(
        source,
        entry,
        `the residue ${name} has no atoms`,
        "If this is a section, check its spelling.",
      );
    }
    if (taken.has(name.toUpperCase()))
      throw errorAt(source, entry, `the residue ${name} is defined twice`);
    taken.add(name.toUpperCase());
    const terms = readTerms(source, entry, rules);
    return located(source, entry, () => new BuildingBlock({ name, atoms, terms, rules, database }));
  });
}

function readRule(source: Source, raw: RawRule): AtomRule {
  const { count, method, name, controls } = raw;
  if (count < 1 || count > 4)
    throw errorAt(source, raw, `a rule builds 1 to 4 atoms, not ${count}`);
  const numbered = Array.from({ length: count }, (_, at) =>
    count === 1 ? name : `${name}${at + 1}`,
  );
  const sites = method === 10 ? ["MW"] : method === 11 ? ["LP1", "LP2"] : [];
  const rule = {
    method,
    names: numbered.map((atom, at) => (at < 2 ? atom : (sites[at - 2] ?? atom))),
    controls,
  };
  const fault = ruleFault(rule);
  if (fault) throw errorAt(source, raw, fault);
  located(source, raw, () => checkRule(rule));
  return rule;
}

/** The entries of an `.hdb` file by block name. */
export function readHdb(input: SourceFile): [string, HydrogenConstructor][] {
  const source = openSource(input);
  const remedy =
    "A rule has a count, a method, a name and its control atoms, under a line NAME COUNT.";
  const entries = parseSource(parseHdb, source, remedy) as (Located & {
    name: string;
    count: number;
    rules: RawRule[];
  })[];
  return entries.map(({ at, name, count, rules }) => {
    if (rules.length !== count)
      throw errorAt(source, { at }, `${name} announces ${count} rules and has ${rules.length}`);
    return [name, new HydrogenConstructor(rules.map((rule) => readRule(source, rule)))];
  });
}

/** The patches of a `.tdb` file, whose terms take their forms from `rules`. */
export function readTdb(input: SourceFile, rules: GenerationRules): BlockModifier[] {
  const source = openSource(input);
  const remedy =
    "Under [ replace ] a line has a name, a new name if any, a type, a mass and a charge.";
  const addition = ({ rule, chargeGroup, ...atom }: RawAddition): ModifierRule<string> => ({
    ...atom,
    ...readRule(source, rule),
    ...(chargeGroup !== null && { chargeGroup }),
  });
  return (parseSource(parseTdb, source, remedy) as RawEntry[]).map(
    (entry) =>
      new BlockModifier({
        name: entry.name,
        rules: entry.sections
          .flatMap((section) => section.rules ?? [])
          .map((rule) => (rule.action === "add" ? addition(rule) : rule)),
        terms: readTerms(source, entry, rules),
      }),
  );
}
