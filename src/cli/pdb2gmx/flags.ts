// pdb2gmx's command line, which has one dash before each name and `-no` to switch things off.
import { UsageError } from "../../errors.ts";
import { didYouMean } from "../../suggest.ts";

interface Flag<Value> {
  readonly initial: Value;
  readonly help: string;
  readonly choices?: readonly Value[];
  /** Takes the word after the flag, if there is one. */
  readonly read: (name: string, word: string | undefined) => Value;
}

function toggle(help: string, initial = false): Flag<boolean> {
  const read = (name: string, word = "yes"): boolean => {
    if (!/^(yes|true|on|1|no|false|off|0)$/i.test(word))
      throw new UsageError(`-${name} takes no value, but has ${word}`);
    return /^(yes|true|on|1)$/i.test(word);
  };
  return { initial, help, read };
}

function text(help: string, initial: string): Flag<string> {
  const read = (name: string, word: string | undefined): string => {
    if (word === undefined) throw new UsageError(`-${name} needs a value`);
    return word;
  };
  return { initial, help, read };
}

function number(help: string, initial: number): Flag<number> {
  const read = (name: string, word: string | undefined): number => {
    if (!word?.trim() || !(Number(word) >= 0 && Number.isFinite(Number(word)))) {
      throw new UsageError(`-${name} needs a number that is not negative`);
    }
    return Number(word);
  };
  return { initial, help, read };
}

/** As in GROMACS, the start of a value will do, and the shortest match wins. */
function choice<const Value extends string>(help: string, values: readonly Value[]): Flag<Value> {
  const read = (name: string, word: string | undefined): Value => {
    const matches = values.filter((value) => word && value.startsWith(word.toLowerCase()));
    if (matches.length === 0) throw new UsageError(`-${name} takes one of: ${values.join(", ")}`);
    return matches.reduce((best, value) => (value.length < best.length ? value : best));
  };
  return { initial: values[0], choices: values, help: `${help}: ${values.join(", ")}`, read };
}

/** A name with no extension gets the usual one. */
function file(help: string, usual: string): Flag<string> {
  const extension = usual.slice(usual.lastIndexOf("."));
  const read = (_: string, word = usual): string =>
    /\.[a-z]\w*$/i.test(word) ? word : word + extension;
  return { initial: usual, help, read };
}

function optionalFile(help: string, usual: string): Flag<string | undefined> {
  return { ...file(`${help}, only on request (${usual})`, usual), initial: undefined };
}

export const FLAGS = {
  f: {
    ...text("the structure, in any format that topsmith reads", "protein.pdb"),
    read: (_: string, word = "protein.pdb"): string => word,
  },
  o: file("the coordinates", "conf.gro"),
  p: file("the topology", "topol.top"),
  i: file("the position restraints", "posre.itp"),
  n: optionalFile("the input's atom numbers in sorted order", "index.ndx"),
  q: optionalFile("the sorted input, with nothing built", "clean.pdb"),
  ff: text("the force field", "select"),
  water: text("the water model, or none", "select"),
  chainsep: choice("where a chain starts", ["id_or_ter", "id_and_ter", "ter", "id", "interactive"]),
  merge: choice("chains in one molecule type", ["no", "all", "interactive"]),
  inter: toggle("ask the next eight questions"),
  ss: toggle("ask about each disulfide and special bond"),
  ter: toggle("ask for each terminus"),
  lys: toggle("ask for the state of each lysine"),
  arg: toggle("ask for the state of each arginine"),
  asp: toggle("ask for the state of each aspartate"),
  glu: toggle("ask for the state of each glutamate"),
  gln: toggle("ask for the state of each glutamine"),
  his: toggle("ask for the state of each histidine"),
  angle: number("least angle at H of a histidine's hydrogen bond, in degrees", 135),
  dist: number("greatest length of a histidine's hydrogen bond, in nm", 0.3),
  una: toggle("aromatic rings with united CH atoms"),
  ignh: toggle("ignore the input's hydrogens"),
  missing: toggle("go on when atoms or bonds are missing"),
  v: toggle("print every finding"),
  posrefc: number("force constant of the restraints, in kJ/mol/nm^2", 1000),
  vsite: choice("hydrogens as virtual sites; aromatics is refused", [
    "none",
    "hydrogens",
    "aromatics",
  ]),
  heavyh: toggle("hydrogens four times as heavy, at their parents' cost"),
  deuterate: toggle("hydrogens twice as heavy"),
  chargegrp: toggle("the blocks' charge groups", true),
  cmap: toggle("CMAP terms", true),
  renum: toggle("number the residues consecutively"),
  rtpres: toggle("block names as residue names"),
  lb: number("longest bond between residues, in nm", 0.25),
  sb: number("shortest bond that closes a ring, in nm", 0.05),
  sort: toggle("atoms in the order of their blocks", true),
  newrtp: toggle("write the blocks to new.rtp"),
  h: toggle("show this help"),
  // What every gmx command takes. Earlier output is backed up whatever they say.
  quiet: toggle(""),
  copyright: toggle(""),
  hidden: toggle(""),
  backup: toggle("", true),
  nice: text("", "0"),
};

type Name = keyof typeof FLAGS;

export type Flags = { readonly [Key in Name]: (typeof FLAGS)[Key]["initial"] };

function isName(name: string): name is Name {
  return Object.hasOwn(FLAGS, name);
}

function isFlag(word: string): boolean {
  return /^--?[a-z]/i.test(word);
}

export function parseFlags(words: readonly string[]): Flags {
  const given = new Map<Name, unknown>();
  for (let at = 0; at < words.length; at++) {
    const word = words[at];
    const written = word === "--help" ? "h" : isFlag(word) ? word.replace(/^--?/, "") : "";
    const negated = written.replace(/^no/, "");
    const isNegated =
      !isName(written) && isName(negated) && typeof FLAGS[negated].initial === "boolean";
    const name = isNegated ? negated : written;
    if (!isName(name)) {
      const flags = Object.keys(FLAGS).map((flag) => `-${flag}`);
      throw new UsageError({
        message: `pdb2gmx has no flag ${word}`,
        remedy: `${didYouMean(`-${written || word}`, flags)}See topsmith pdb2gmx -h.`,
      });
    }
    if (given.has(name)) throw new UsageError(`-${name} is given twice`);
    const hasValue = !isNegated && at + 1 < words.length && !isFlag(words[at + 1]);
    given.set(name, isNegated ? false : FLAGS[name].read(name, hasValue ? words[++at] : undefined));
  }
  const initial = Object.entries(FLAGS).map(([name, flag]) => [name, flag.initial] as const);
  return Object.fromEntries([...initial, ...given]) as Flags;
}

export function flagHelp(): string {
  return Object.entries(FLAGS)
    .filter(([, { help }]) => help !== "")
    .map(([name, { initial, help }]) => {
      const flag = typeof initial === "boolean" ? `-[no]${name}` : `-${name}`;
      const shown = initial === true ? "yes" : initial;
      return `  ${flag.padEnd(16)}${help}${shown === undefined || shown === false ? "" : ` (${shown})`}`;
    })
    .join("\n");
}
