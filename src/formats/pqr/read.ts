// PQR: PDB's atom records with a charge and a radius, in fields that white space parts.
import { findElement } from "../../chemistry/elements.ts";
import type { EntityData } from "../../entity/data.ts";
import { lineEnd, parseDecimal } from "../columns.ts";
import { AtomRecord, EntityBuilder } from "../entity-builder.ts";
import { endsChain, isAtomLine, scanLayout, type ModelSpan } from "../pdb/layout.ts";
import { readHeader } from "../pdb/read.ts";
import { notANumber, type ParsedFile, type ReadContext } from "../reader.ts";

const NUMBERS = ["x coordinate", "y coordinate", "z coordinate", "charge", "radius"];

/** Programs that keep PDB's columns let a wide number touch the one before it. */
function fieldsOf(line: string): string[] {
  return line
    .replace(/^(ATOM|HETATM) *\S+/i, "")
    .replace(/(?<=\.\d{3,4})(?=-\d)|(?<=\.\d{3})(?=\d{4}\.)/g, " ")
    .trim()
    .split(/\s+/);
}

/** Fills the record, or says what is wrong with the line. */
function readAtom(line: string, record: AtomRecord): string | undefined {
  const fields = fieldsOf(line);
  const element = findElement(fields[fields.length - 1]);
  if (element) fields.pop();
  const numbers = fields.splice(-NUMBERS.length);
  const place = /^([A-Za-z]?)(-?\d+)([A-Za-z]?)$/.exec(fields.pop() ?? "");
  // A four-letter residue name can touch the atom's name.
  const touching = /^(\S{3,4})(\S{4})$/.exec(fields[0] ?? "");
  if (touching && fields[0].length > 6) fields.splice(0, 1, touching[1], touching[2]);
  if (!place || fields.length < 2 || fields.length > 3) {
    return "the atom record is truncated, or lacks its residue number, charge or radius";
  }
  const values = numbers.map(parseDecimal);
  const bad = values.findIndex(Number.isNaN);
  if (bad >= 0) return notANumber(NUMBERS[bad], numbers[bad]);
  [record.x, record.y, record.z, record.charge, record.radius] = values;
  [record.name, record.residueName, record.chain = place[1]] = fields;
  record.residueNumber = Number(place[2]);
  record.insertionCode = place[3];
  record.element = element?.symbol ?? "";
  record.hetero = /^H/i.test(line);
  return undefined;
}

function readChains(text: string, span: ModelSpan, context: ReadContext): EntityData["chains"] {
  const builder = new EntityBuilder(context.options);
  const record = new AtomRecord();
  for (let at = span.start, line = span.line; at < span.end; at = lineEnd(text, at) + 1, line++) {
    if (endsChain(text, at)) builder.endChain(true);
    if (!isAtomLine(text, at)) continue;
    record.line = line;
    const message = readAtom(text.slice(at, lineEnd(text, at)), record);
    if (message) context.fault({ line, message });
    else builder.add(record);
  }
  return builder.finish();
}

export function parsePqr(text: string, context: ReadContext): ParsedFile {
  const layout = scanLayout(text, context);
  return {
    modelCount: layout.models.length,
    readModel: (index) => ({
      ...readHeader(layout, index, context),
      chains: readChains(text, layout.models[index], context),
      bonds: [],
    }),
  };
}
