// ATOM and HETATM records, in the archive's form and as simulation programs bend it.
import { findElement } from "../../chemistry/elements.ts";
import { decimalAt, integerAt, isBlank, isDigit, lineEnd, NamePool } from "../columns.ts";
import { AtomRecord, EntityBuilder, type ChainDraft } from "../entity-builder.ts";
import { notANumber, type ReadContext } from "../reader.ts";
import { hybrid36At } from "./hybrid36.ts";
import { endsChain, isAtomLine, startsWithWord, type ModelSpan } from "./layout.ts";

const SPACE = 32;
const PLUS = 43;
const MINUS = 45;
const POINT = 46;
const ZERO = 48;
/** Stands for a serial number that two atoms have. */
export const AMBIGUOUS = -1;

/** A number that fills `digits` columns before its point. */
function column(digits: number, decimals: number): string {
  return `(?=[ \\d-]{${digits}}\\.) *-?\\d+\\.\\d{${decimals}}`;
}

/** A line as the archive writes it, with no segment and no charge. */
const USUAL_LINE = new RegExp(
  `(?:ATOM  |HETATM)[ \\d]{5} [ -~]{10}(?=[ \\d-]{3}\\d[ A-Za-z]) *-?\\d+[ A-Za-z] {3}${column(4, 3).repeat(3)}${column(3, 2).repeat(2)} {10}[ A-Z]{2} {0,2}\\n`,
  "y",
);

/** The number in a field that `column` has matched, in units of its last digit. */
function digitsAt(text: string, start: number, end: number): number {
  let value = 0;
  for (let at = end - 1, unit = 1; at >= start; at--) {
    const code = text.charCodeAt(at);
    if (code < POINT) return code === MINUS ? 0 - value : value;
    if (code === POINT) continue;
    value += unit * (code - ZERO);
    unit *= 10;
  }
  return value;
}

/** `2+` as the format has it, or `+2`. */
function chargeAt(text: string, at: number): number {
  const first = text.charCodeAt(at);
  const second = text.charCodeAt(at + 1);
  const sign = isDigit(first) ? second : first;
  const digit = isDigit(first) ? first : second;
  if (!isDigit(digit)) return 0;
  return sign === PLUS ? digit - ZERO : sign === MINUS ? ZERO - digit : 0;
}

class AtomLineReader {
  readonly record = new AtomRecord();
  readonly #text: string;
  readonly #names = new NamePool();
  readonly #builder: EntityBuilder;
  /** Offsets of column 1 and of the line's end. */
  #start = 0;
  #end = 0;
  #hasReached9999 = false;
  #isHexadecimal = false;
  /** Columns 17 to 27 of the line before. */
  #lastResidue = "";
  readonly #trimmedNames = new Map<string, string>();
  readonly #elements = new Map<string, string>();

  constructor(text: string, builder: EntityBuilder) {
    this.#text = text;
    this.#builder = builder;
  }

  /** Fills `record`, or says what is wrong with the line. */
  read(lineStart: number, end: number): string | undefined {
    const { record } = this;
    const text = this.#text;
    if (this.#readUsual(lineStart)) return undefined;
    this.#lastResidue = "";
    let start = lineStart;
    // A serial number of six digits or more may have pushed the rest of the line along.
    while (isDigit(text.charCodeAt(start + 11)) && isDigit(text.charCodeAt(start + 10))) start++;
    this.#start = start;
    this.#end = end;
    if (end - start < 54 && (end === text.length || isBlank(text, start + 46, end))) {
      return "the atom record is truncated: it ends before its coordinates do";
    }
    record.hetero = startsWithWord(text, lineStart, "H");
    record.name = this.#name(13, 16);
    record.isLeftAligned = record.name.length < 4 && text.charCodeAt(start + 12) !== SPACE;
    record.altLoc = this.#name(17, 17);
    record.residueName = this.#name(18, 21);
    record.chain = this.#name(22, 22);
    record.x = this.#decimal(31, 38, NaN);
    record.y = this.#decimal(39, 46, NaN);
    record.z = this.#decimal(47, 54, NaN);
    record.occupancy = this.#decimal(55, 60, 1);
    record.bFactor = this.#decimal(61, 66, 0);
    if (Number.isNaN(record.x + record.y + record.z + record.occupancy + record.bFactor)) {
      return this.#describeBadNumber();
    }
    this.#readLastColumns();
    return this.#readResidueNumber();
  }

  /** The same as the general way gives, but quicker, for a line as the archive writes it. */
  #readUsual(start: number): boolean {
    const text = this.#text;
    USUAL_LINE.lastIndex = start;
    if (this.#isHexadecimal || !USUAL_LINE.test(text)) return false;
    const { record } = this;
    const residue = text.slice(start + 16, start + 27);
    if (residue !== this.#lastResidue) {
      this.#lastResidue = residue;
      record.altLoc = residue[0].trim();
      record.residueName = this.#trimmed(residue.slice(1, 5));
      record.chain = residue[5].trim();
      record.residueNumber = digitsAt(text, start + 22, start + 26);
      record.insertionCode = residue[10].trim();
      record.segment = "";
      record.charge = 0;
      if (record.residueNumber === 9999) this.#hasReached9999 = true;
    }
    record.hetero = text[start] === "H";
    record.name = this.#trimmed(text.slice(start + 12, start + 16));
    record.isLeftAligned = record.name.length < 4 && text[start + 12] !== " ";
    record.x = digitsAt(text, start + 30, start + 38) / 1000;
    record.y = digitsAt(text, start + 38, start + 46) / 1000;
    record.z = digitsAt(text, start + 46, start + 54) / 1000;
    record.occupancy = digitsAt(text, start + 54, start + 60) / 100;
    record.bFactor = digitsAt(text, start + 60, start + 66) / 100;
    const symbol = text.slice(start + 76, start + 78);
    let element = this.#elements.get(symbol);
    if (element === undefined)
      this.#elements.set(symbol, (element = findElement(symbol.trim())?.symbol ?? ""));
    record.element = element;
    return true;
  }

  #trimmed(field: string): string {
    let name = this.#trimmedNames.get(field);
    if (name === undefined)
      this.#trimmedNames.set(field, (name = this.#names.at(field, 0, field.length)));
    return name;
  }

  #name(first: number, last: number): string {
    const start = this.#start;
    return this.#names.at(this.#text, start + first - 1, Math.min(start + last, this.#end));
  }

  #decimal(first: number, last: number, ifBlank: number): number {
    const start = this.#start + first - 1;
    const end = Math.min(this.#start + last, this.#end);
    const value = decimalAt(this.#text, start, end);
    return Number.isNaN(value) && isBlank(this.#text, start, end) ? ifBlank : value;
  }

  #describeBadNumber(): string {
    const { x, y, z, occupancy } = this.record;
    if (Number.isNaN(x)) return notANumber("x coordinate", this.#name(31, 38));
    if (Number.isNaN(y)) return notANumber("y coordinate", this.#name(39, 46));
    if (Number.isNaN(z)) return notANumber("z coordinate", this.#name(47, 54));
    return Number.isNaN(occupancy)
      ? notANumber("occupancy", this.#name(55, 60))
      : notANumber("B-factor", this.#name(61, 66));
  }

  #readLastColumns(): void {
    const { record } = this;
    const start = this.#start;
    const isFull = this.#end >= start + 80;
    record.charge = isFull ? chargeAt(this.#text, start + 78) : 0;
    const symbol = this.#name(77, 78);
    // Old entries have their id and a line number here.
    const isOld =
      isFull &&
      record.charge === 0 &&
      isDigit(this.#text.charCodeAt(start + 79)) &&
      isDigit(this.#text.charCodeAt(start + 72));
    record.segment = isOld ? "" : this.#name(73, 76);
    record.element = isOld || symbol === "" ? "" : (findElement(symbol)?.symbol ?? "");
  }

  #readResidueNumber(): string | undefined {
    const { record } = this;
    const text = this.#text;
    const start = this.#start + 22;
    // CHARMM and NAMD let a fifth digit take the insertion code's column.
    const isWide = isDigit(text.charCodeAt(start + 4)) && isDigit(text.charCodeAt(start));
    let number = isWide ? integerAt(text, start, start + 5) : hybrid36At(text, start, start + 4);
    if (this.#isHexadecimal || Number.isNaN(number)) number = this.#overflowedNumber(number);
    if (Number.isNaN(number)) return notANumber("residue number", this.#name(23, 26));
    if (number === 9999) this.#hasReached9999 = true;
    record.residueNumber = number;
    record.insertionCode = isWide ? "" : this.#name(27, 27);
    return undefined;
  }

  /** Past 9999, VMD counts in hexadecimal, and other programs print stars. */
  #overflowedNumber(plain: number): number {
    const field = this.#name(23, 26);
    const { record } = this;
    if (field === "****") {
      const { residue } = this.#builder;
      const goesOn = residue?.name === record.residueName && residue.atoms[0].name !== record.name;
      return record.residueNumber + (goesOn ? 0 : 1);
    }
    this.#isHexadecimal = this.#hasReached9999 && /^[\da-f]{4}$/i.test(field);
    return this.#isHexadecimal ? parseInt(field, 16) : plain;
  }
}

/** Reads one model. `idsBySerial` gains the atom id for each serial number that it has as a key. */
export function readAtoms(
  text: string,
  span: ModelSpan,
  idsBySerial: Map<number, number | undefined>,
  context: ReadContext,
): ChainDraft[] {
  const builder = new EntityBuilder(context.options);
  const reader = new AtomLineReader(text, builder);
  for (
    let start = span.start, end = 0, line = span.line;
    start < span.end;
    start = end + 1, line++
  ) {
    end = lineEnd(text, start);
    if (!isAtomLine(text, start)) {
      if (endsChain(text, start)) builder.endChain(true);
      continue;
    }
    const message = reader.read(start, end);
    if (message) {
      context.fault({ line, message });
      continue;
    }
    reader.record.line = line;
    const id = builder.add(reader.record);
    if (idsBySerial.size === 0) continue;
    const serial = hybrid36At(text, start + 6, start + 11);
    if (idsBySerial.has(serial)) idsBySerial.set(serial, idsBySerial.get(serial) ? AMBIGUOUS : id);
  }
  return builder.finish();
}
