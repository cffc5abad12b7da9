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

function appliesTo(
  pattern: string,
  { name, residueClass, isStart, isEnd }: ResidueContext,
): boolean {
  const lower = pattern.toLowerCase();
  const isProtein = residueClass.toLowerCase() === "protein";
  if (lower === "protein-nterm") return isProtein && isStart;
  if (lower === "protein-cterm") return isProtein && isEnd;
  if (["protein", "dna", "rna"].includes(lower)) return lower === residueClass.toLowerCase();
  if (pattern === "*") return true;
  return (
    pattern.length === name.length &&
    pattern.split("").every((letter, at) => letter === "?" || letter === name[at])
  );
}

/** The renamings that apply to one residue. The first rule for a name wins. */
export function renamingsFor(
  rules: readonly AtomNameRule[],
  residue: ResidueContext,
): Map<string, string> {
  const renamings = new Map<string, string>();
  for (const { residue: pattern, from, to } of rules) {
    if (!renamings.has(from) && appliesTo(pattern, residue)) renamings.set(from, to);
  }
  return renamings;
}
