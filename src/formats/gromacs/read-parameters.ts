import type { Problem } from "../../errors.ts";
import { FORM_NAMES, layoutOf, type InteractionForm } from "../../forcefield/forms.ts";
import type { Interaction } from "../../forcefield/interaction.ts";
import type { MixingRule } from "../../forcefield/mixing.ts";
import {
  isKeyedByBondType,
  ParameterSet,
  TABLE_DIRECTIVES,
  type AtomType,
  type NonbondedDefaults,
} from "../../forcefield/parameter-set.ts";
import { ParameterTable, tableForm } from "../../forcefield/parameter-table.ts";
import { leadingNumbers, type Row } from "./row.ts";

/** Locating a warning costs a pass over its file. */
const MAX_WARNINGS = 100;

/** A number from 1, or the start of the word for it. */
function choice(row: Row, field: number, what: string, words: readonly string[]): number {
  const text = row.word(field, what).toLowerCase();
  const at = words.findIndex((word, index) => word.startsWith(text) || text === String(index + 1));
  return at >= 0 ? at + 1 : row.fail(field, `expected ${what} from 1 to ${words.length}`);
}

export function readDefaults(row: Row): NonbondedDefaults {
  const optional = (field: number, what: string, otherwise: number): number =>
    field < row.fields.length ? row.number(field, what) : otherwise;
  const form = choice(row, 0, "a non-bonded function", ["lj", "buckingham"]);
  return {
    form: form === 1 ? "lennardJones" : "buckingham",
    mixingRule: choice(row, 1, "a mixing rule", [
      "geometric",
      "arithmetic",
      "geomsigeps",
    ]) as MixingRule,
    generatePairs: /^y/i.test(row.fields.at(2) ?? ""),
    fudgeLJ: optional(3, "fudgeLJ", 1),
    fudgeQQ: optional(4, "fudgeQQ", 1),
    repulsionPower: optional(5, "the repulsion power", 12),
  };
}

/** The bond type and the atomic number are optional; the particle type's place tells which are there. */
export function readAtomType(row: Row, defaults: NonbondedDefaults): AtomType {
  const { fields } = row;
  const isLetter = (field: number): boolean => /^[a-z]$/i.test(fields.at(field) ?? "");
  const particleAt = isLetter(5) ? 5 : isLetter(3) ? 3 : 4;
  const hasNumber = particleAt === 5 || (particleAt === 4 && /^[-+]?\d+$/.test(fields[1]));
  const hasBondType = particleAt === 5 || (particleAt === 4 && !hasNumber);
  const particle = row.word(particleAt, "a particle type").toUpperCase();
  if (!/^[ASVDNB]$/.test(particle)) row.fail(particleAt, "expected a particle type: A, S, V or D");
  const values = leadingNumbers(fields, particleAt + 1);
  const count = layoutOf(defaults.form).parameters.length;
  if (values.length < count)
    row.fail(particleAt + 1 + values.length, `expected ${count} non-bonded parameters`);
  const [first, second, third] = values;
  return {
    name: fields[0],
    bondType: fields[hasBondType ? 1 : 0],
    ...(hasNumber && { atomicNumber: row.integer(particleAt - 3, "an atomic number") }),
    mass: row.number(particleAt - 2, "a mass"),
    charge: row.number(particleAt - 1, "a charge"),
    particle,
    nonbonded: count === 2 ? { v: first, w: second } : { a: first, b: second, c: third },
  };
}

export function namesTwoTypes(dihedralFields: readonly string[]): boolean {
  return /^\d$/.test(dihedralFields.at(2) ?? "");
}

function readDihedralType(row: Row): Interaction {
  const { fields } = row;
  if (!namesTwoTypes(fields)) {
    row.word(4, "a function number");
    return row.interaction(5, row.form(4, "dihedrals"), fields.slice(0, 4));
  }
  const form = row.form(2, "dihedrals");
  const [a, b] = fields;
  return row.interaction(
    3,
    form,
    form === "harmonicImproper" ? [a, "X", "X", b] : ["X", a, b, "X"],
  );
}

function readCmapType(row: Row): Interaction {
  const size = row.integer(6, "the grid's size");
  if (size < 1 || row.integer(7, "the grid's size") !== size)
    row.fail(7, "a CMAP grid must be square");
  const energies = leadingNumbers(row.fields, 8).slice(0, size * size);
  if (energies.length < size * size) {
    row.fail(
      8 + energies.length,
      `the grid needs ${size * size} energies, and has ${energies.length}`,
    );
  }
  return { form: "cmap", types: row.fields.slice(0, 5), parameters: { size, energies } };
}

export function entryReader(directive: string): (row: Row) => Interaction {
  if (directive === "dihedrals") return readDihedralType;
  if (directive === "cmap") return readCmapType;
  if (directive === "implicit_genborn_params")
    return (row) => row.interaction(1, "gbsa", row.fields.slice(0, 1));
  const atoms =
    FORM_NAMES.map(layoutOf).find((layout) => layout.directive === directive)?.atoms ?? 0;
  return (row) => {
    row.word(atoms, "a function number");
    return row.interaction(atoms + 1, row.form(atoms, directive), row.fields.slice(0, atoms));
  };
}

/** Collects the parameter sections of a topology, on top of an earlier set if there is one. */
export class ParameterReader {
  /** What grompp would warn about. */
  readonly warnings: Problem[] = [];
  readonly atomTypes: Map<string, AtomType>;
  isChanged = false;
  readonly #base: ParameterSet;
  readonly #tables = new Map<InteractionForm, ParameterTable>();
  readonly #bondTypes: Set<string>;
  #defaults: NonbondedDefaults | undefined;

  constructor(base?: ParameterSet) {
    this.#base = base ?? ParameterSet.empty();
    this.#defaults = base?.defaults;
    this.atomTypes = new Map(base?.atomTypes);
    this.#bondTypes = new Set([...this.atomTypes.values()].map((type) => type.bondType));
  }

  get hasDefaults(): boolean {
    return this.#defaults !== undefined;
  }

  /** What reads the rows of a section; undefined when it holds no parameters. */
  readerOf(section: string): ((row: Row) => void) | undefined {
    if (section === "defaults") return (row) => this.#setDefaults(row);
    if (section === "atomtypes") return (row) => this.#addAtomType(row);
    const directive = Object.keys(TABLE_DIRECTIVES).find(
      (key) => TABLE_DIRECTIVES[key] === section,
    );
    if (!directive) return undefined;
    const read = entryReader(directive);
    return (row) => this.#addEntry(row, read(row));
  }

  finish(macros: ReadonlyMap<string, string>): ParameterSet {
    return new ParameterSet({
      defaults: this.#defaults ?? this.#base.defaults,
      atomTypes: this.atomTypes,
      tables: new Map([...this.#base.data.tables, ...this.#tables]),
      macros,
    });
  }

  #warn(row: Row, message: string): void {
    if (this.warnings.length < MAX_WARNINGS) this.warnings.push(row.problem(0, message));
  }

  #setDefaults(row: Row): void {
    if (this.#defaults) {
      row.fail(
        0,
        "[ defaults ] is given a second time",
        "Remove it: the force field has set it already.",
      );
    }
    this.#defaults = readDefaults(row);
  }

  #addAtomType(row: Row): void {
    const type = readAtomType(
      row,
      this.#defaults ??
        row.fail(
          0,
          "[ defaults ] must come before atom types",
          "Include a force field first, or name one with --ff.",
        ),
    );
    if (this.atomTypes.has(type.name)) this.#warn(row, `the atom type ${type.name} is redefined`);
    this.atomTypes.set(type.name, type);
    this.#bondTypes.add(type.bondType);
    this.isChanged = true;
  }

  #isDeclared(type: string, form: InteractionForm): boolean {
    if (!isKeyedByBondType(form)) return form === "gbsa" || this.atomTypes.has(type);
    if (type === "X" || this.#bondTypes.has(type)) return true;
    return form === "cmap" && this.#bondTypes.has(type.slice(0, type.lastIndexOf("-")));
  }

  #addEntry(row: Row, entry: Interaction): void {
    const types = entry.types ?? [];
    const unknown = types.find((type) => !this.#isDeclared(type, entry.form));
    if (unknown !== undefined) {
      const remedy = "Declare it in an earlier [ atomtypes ] section; letter case matters.";
      row.fail(row.fields.indexOf(unknown), `there is no type ${unknown}`, remedy);
    }
    const form = tableForm(entry.form);
    const table =
      this.#tables.get(form) ?? new ParameterTable(form, this.#base.data.tables.get(form));
    this.#tables.set(form, table);
    const outcome = table.add(entry);
    if (outcome === "conflict") {
      const remedy = "Put all function-9 lines of one dihedral type directly after each other.";
      row.fail(0, `the dihedral type ${types.join(" ")} has a second block of parameters`, remedy);
    }
    if (outcome === "redefined")
      this.#warn(row, `the ${entry.form} ${types.join(" ")} is redefined`);
    this.isChanged ||= outcome !== "repeated";
  }
}
