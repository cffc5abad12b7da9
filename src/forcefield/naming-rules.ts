/** A line of an `.r2b` file: the block for a residue, by its place in the chain. */
export interface ResidueNameRule {
  /** GROMACS's name for the residue and its state, such as `HISD`. */
  readonly residue: string;
  /** Each is absent where the force field has no such block. */
  readonly middle?: string;
  readonly start?: string;
  readonly end?: string;
  /** For a residue that is both ends of its chain. */
  readonly alone?: string;
}

/** A line of an `.arn` file. */
export interface AtomNameRule {
  /** A block name (`?` is any character), `*`, `protein`, `protein-nterm`, `protein-cterm`, `DNA` or `RNA`. */
  readonly residue: string;
  readonly from: string;
  readonly to: string;
  /** When present, the rule only serves blocks of this `.rtp` file. */
  readonly database?: string;
}

/** A line of `specbond.dat`: two atoms that bond when they are near enough. */
export interface SpecialBondRule {
  readonly first: SpecialBondEnd;
  readonly second: SpecialBondEnd;
  /** nm. */
  readonly length: number;
  /** Four atoms of an improper, as `A-name` in the first residue or `B-name` in the second. */
  readonly improper?: readonly string[];
}

/** One side of a special bond. */
export interface SpecialBondEnd {
  readonly residue: string;
  readonly atom: string;
  /** The residue's name once it is bonded. */
  readonly becomes: string;
}

/** What an atom-name rule is matched against. */
export interface ResidueContext {
  readonly name: string;
  /** `Protein`, `DNA`, `RNA` and so on. */
  readonly residueClass: string;
  readonly isStart: boolean;
  readonly isEnd: boolean;
}

const CLASS_PATTERNS = ["protein", "protein-nterm", "protein-cterm", "dna", "rna"];

/** What a list of rules asks of residues, and the renamings for each set of answers. */
interface RuleIndex {
  /** For each rule; a class is in lower case. */
  readonly patterns: readonly string[];
  readonly names: ReadonlySet<string>;
  readonly wildcards: readonly string[];
  readonly renamings: Map<string, ReadonlyMap<string, string>>;
}

const indices = new WeakMap<readonly AtomNameRule[], RuleIndex>();

function indexRules(rules: readonly AtomNameRule[]): RuleIndex {
  const patterns = rules.map(({ residue }) => {
    const lower = residue.toLowerCase();
    return CLASS_PATTERNS.includes(lower) ? lower : residue;
  });
  const names = new Set(patterns);
  for (const pattern of CLASS_PATTERNS) names.delete(pattern);
  const wildcards = [...names].filter((pattern) => pattern.includes("?"));
  const index = { patterns, names, wildcards, renamings: new Map() };
  indices.set(rules, index);
  return index;
}

function fitsWildcards(pattern: string, name: string): boolean {
  if (pattern.length !== name.length) return false;
  for (let at = 0; at < name.length; at++)
    if (pattern[at] !== "?" && pattern[at] !== name[at]) return false;
  return true;
}

/** The renamings that apply to one residue of a database. The first rule for a name wins. */
export function renamingsFor(
  rules: readonly AtomNameRule[],
  { name, residueClass, isStart, isEnd }: ResidueContext,
  database?: string,
): ReadonlyMap<string, string> {
  const index = indices.get(rules) ?? indexRules(rules);
  const fitting = index.wildcards.filter((pattern) => fitsWildcards(pattern, name));
  const lower = residueClass.toLowerCase();
  fitting.push("*");
  if (index.names.has(name)) fitting.push(name);
  if (lower === "protein" || lower === "dna" || lower === "rna") fitting.push(lower);
  if (lower === "protein" && isStart) fitting.push("protein-nterm");
  if (lower === "protein" && isEnd) fitting.push("protein-cterm");
  const key = `${database} ${fitting.join(" ")}`;
  const known = index.renamings.get(key);
  if (known) return known;
  const renamings = new Map<string, string>();
  rules.forEach((rule, at) => {
    if (!fitting.includes(index.patterns[at]) || (rule.database ?? database) !== database) return;
    if (!renamings.has(rule.from)) renamings.set(rule.from, rule.to);
  });
  index.renamings.set(key, renamings);
  return renamings;
}
