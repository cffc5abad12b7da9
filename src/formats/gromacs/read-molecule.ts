import { Decimal } from "decimal.js";
import { kindOf } from "../../forcefield/block-terms.ts";
import { FORM_NAMES, layoutOf } from "../../forcefield/forms.ts";
import { bareInteraction, parameterText, type Interaction } from "../../forcefield/interaction.ts";
import type { AtomType } from "../../forcefield/parameter-set.ts";
import { TermCollector } from "../../topology/term-collector.ts";
import type {
  AtomState,
  MoleculeType,
  TermList,
  TopologyAtom,
  TopologyResidue,
} from "../../topology/topology.ts";
import type { Row } from "./row.ts";

/** Reads the sections that list terms by atom number. */
export class TermReader {
  readonly #terms = new TermCollector();
  readonly #interactions = new Map<string, Interaction>();
  readonly #atomCount: () => number;

  constructor(atomCount: () => number) {
    this.#atomCount = atomCount;
  }

  /** What reads the rows of a section; undefined when it lists no terms. */
  readerOf(section: string): ((row: Row) => void) | undefined {
    if (section === "exclusions") return (row) => this.#addExclusions(row);
    if (section === "virtual_sitesn") return (row) => this.#addCenterSite(row);
    const layout = FORM_NAMES.map(layoutOf).find(({ directive }) => directive === section);
    return layout && ((row) => this.#addTerm(row, section, layout.atoms));
  }

  finish(): TermList[] {
    return this.#terms.finish();
  }

  #atom(row: Row, field: number): number {
    const number = row.integer(field, "an atom number");
    if (number >= 1 && number <= this.#atomCount()) return number - 1;
    const remedy = "Check that this section follows the [ moleculetype ] that it belongs to.";
    return row.fail(
      field,
      `there is no atom ${number}: the atoms end at ${this.#atomCount()}`,
      remedy,
    );
  }

  #add(atoms: readonly number[], interaction: Interaction): void {
    const key = `${interaction.form} ${parameterText(interaction)}`;
    const shared = this.#interactions.get(key) ?? interaction;
    this.#interactions.set(key, shared);
    this.#terms.add(kindOf(shared.form), atoms, shared);
  }

  #addTerm(row: Row, section: string, atomCount: number): void {
    const atoms: number[] = [];
    for (let field = 0; field < atomCount; field++) atoms.push(this.#atom(row, field));
    const form = row.form(atomCount, section);
    const repeated = atoms.findIndex((atom, at) => atoms.indexOf(atom) < at);
    // An angle restraint is between two vectors, which may share an atom.
    if (repeated >= 0 && form !== "angleRestraint")
      row.fail(repeated, `atom ${atoms[repeated] + 1} is in this term twice`);
    if (form === "settle" && atoms[0] + 2 >= this.#atomCount())
      row.fail(0, "a settle's oxygen must have its two hydrogens after it");
    if (form !== "cmap") return this.#add(atoms, row.interaction(atomCount + 1, form));
    // The number of a grid may follow, in place of the lookup by type.
    const hasGrid = row.fields.length > 6;
    this.#add(atoms, hasGrid ? { form, macro: String(row.integer(6, "a grid number")) } : { form });
  }

  #addExclusions(row: Row): void {
    for (let field = 1; field < row.fields.length; field++) {
      this.#add([this.#atom(row, 0), this.#atom(row, field)], { form: "exclusion" });
    }
  }

  #addCenterSite(row: Row): void {
    const form = row.form(1, "virtual_sitesn");
    const atoms = [this.#atom(row, 0)];
    const weights: number[] = [];
    for (let field = 2; field < row.fields.length; field++) {
      atoms.push(this.#atom(row, field));
      if (form === "weightedCenterSite") weights.push(row.number(++field, "a weight"));
    }
    this.#add(
      atoms,
      form === "weightedCenterSite" ? { form, parameters: { weights } } : bareInteraction(form),
    );
  }
}

type GrowingResidue = { -readonly [Key in keyof TopologyResidue]: TopologyResidue[Key] };

/** Reads one `[ moleculetype ]` and the sections after it. */
export class MoleculeReader {
  readonly name: string;
  readonly #exclusionDepth: number;
  readonly #atomTypes: ReadonlyMap<string, AtomType>;
  readonly #atoms: TopologyAtom[] = [];
  readonly #residues: GrowingResidue[] = [];
  readonly #terms = new TermReader(() => this.atomCount);
  #chargeGroup = NaN;

  constructor(row: Row, atomTypes: ReadonlyMap<string, AtomType>) {
    this.name = row.fields[0];
    this.#exclusionDepth = row.integer(1, "nrexcl");
    this.#atomTypes = atomTypes;
  }

  get atomCount(): number {
    return this.#atoms.length;
  }

  readerOf(section: string): ((row: Row) => void) | undefined {
    return section === "atoms" ? (row) => this.#addAtom(row) : this.#terms.readerOf(section);
  }

  finish(): MoleculeType {
    return {
      name: this.name,
      exclusionDepth: this.#exclusionDepth,
      atoms: this.#atoms,
      residues: this.#residues,
      terms: this.#terms.finish(),
    };
  }

  /** An omitted charge or mass is that of the type. */
  #state(row: Row, typeField: number, chargeField: number): AtomState {
    const type = row.word(typeField, "an atom type");
    const entry =
      this.#atomTypes.get(type) ??
      row.fail(
        typeField,
        `there is no atom type ${type}`,
        "Declare it in an earlier [ atomtypes ] section.",
      );
    const has = (field: number): boolean => field < row.fields.length;
    // A charge is kept and printed with all its digits.
    if (/e[-+]?0*[1-9]\d{3}/i.test(row.fields.at(chargeField) ?? ""))
      row.fail(chargeField, "the exponent of a charge passes the limit of 999");
    return {
      type,
      charge: new Decimal(
        has(chargeField) ? row.numberText(chargeField, "a charge") : entry.charge,
      ),
      mass: has(chargeField + 1) ? row.number(chargeField + 1, "a mass") : entry.mass,
    };
  }

  #addAtom(row: Row): void {
    const index = this.#atoms.length;
    if (row.integer(0, "an atom number") !== index + 1) {
      row.fail(0, `expected atom ${index + 1}: atoms are numbered from 1 with no gaps`);
    }
    const [, digits, insertionCode] =
      /^([-+]?\d+)(\D?)$/.exec(row.word(2, "a residue number")) ??
      row.fail(2, "expected a residue number");
    const name = row.word(3, "a residue name");
    const chargeGroup = row.integer(5, "a charge group");
    const atom = {
      name: row.fields[4],
      ...this.#state(row, 1, 6),
      startsChargeGroup: chargeGroup !== this.#chargeGroup,
      ...(row.fields.length > 8 && { stateB: this.#state(row, 8, 9) }),
    };
    this.#chargeGroup = chargeGroup;
    this.#atoms.push(atom);

    const number = Number(digits);
    const last = this.#residues.at(-1);
    if (last?.number === number && last.insertionCode === insertionCode && last.name === name) {
      last.atomCount++;
      last.charge = last.charge.plus(atom.charge);
    } else {
      this.#residues.push({
        name,
        number,
        insertionCode,
        firstAtom: index,
        atomCount: 1,
        charge: atom.charge,
      });
    }
  }
}
