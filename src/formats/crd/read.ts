// CHARMM's card coordinates, in the standard and the extended layout.
import { parseDecimal } from "../columns.ts";
import { AtomRecord, EntityBuilder } from "../entity-builder.ts";
import { notANumber, TRUNCATED_REMEDY, type ParsedFile, type ReadContext } from "../reader.ts";

/** Where the residue name, atom name, x, y, z, segment, residue id and weight start and end. */
const STANDARD_COLUMNS = [10, 15, 20, 30, 40, 50, 55, 60, 70];
const NUMBERS = ["x coordinate", "y coordinate", "z coordinate", "weight"];

/** The standard layout's fields can touch; other programs space them as they like. */
function fieldsOf(line: string): string[] {
  const words = line.trim().split(/\s+/);
  if (words.length === 10 || line.trimEnd().length > 70) return words.slice(2);
  return STANDARD_COLUMNS.slice(1).map((end, at) => line.slice(STANDARD_COLUMNS[at], end).trim());
}

/** Fills the record, or says what is wrong with the line. */
function readAtom(line: string, record: AtomRecord): string | undefined {
  const [residueName, name, x, y, z, segment, id, weight] = fieldsOf(line);
  if (!id) return "the atom line is truncated: it ends before its residue id";
  const numbers = [x, y, z, weight || "0"];
  const values = numbers.map(parseDecimal);
  const bad = values.findIndex(Number.isNaN);
  if (bad >= 0) return notANumber(NUMBERS[bad], numbers[bad]);
  const place = /^(-?\d+)([A-Za-z]?)$/.exec(id);
  if (!place) return notANumber("residue id", id);
  [record.x, record.y, record.z, record.bFactor] = values;
  record.residueName = residueName;
  record.name = name;
  record.segment = segment;
  record.residueNumber = Number(place[1]);
  record.insertionCode = place[2];
  return undefined;
}

export function parseCrd(text: string, context: ReadContext): ParsedFile {
  const lines = text.trimEnd().split("\n");
  const countAt = lines.findIndex((line) => /^[^*]/.test(line.trim()));
  const stated = Number(/^\s*(\d+)(\s+EXT)?\s*$/i.exec(lines[countAt] ?? "")?.[1]);
  if (Number.isNaN(stated)) {
    throw context.error({
      line: countAt < 0 ? lines.length : countAt + 1,
      message: "expected the atom count of a CHARMM coordinate file",
      remedy:
        "The file may be truncated. AMBER's .crd files have no atom names and cannot be read.",
    });
  }
  const count = lines.length - countAt - 1;
  // To CHARMM, a count of 0 means all that follow.
  if (stated !== 0 && count !== stated) {
    const counts = `it announces ${stated} atoms and has ${count}`;
    context.fault(
      count < stated
        ? {
            line: lines.length,
            message: `the file is truncated: ${counts}`,
            remedy: TRUNCATED_REMEDY,
          }
        : { line: countAt + 1, message: `the atom count is wrong: ${counts}` },
    );
  }
  const title = lines
    .slice(0, countAt)
    .join(" ")
    .replace(/(^| )\*/g, " ")
    .replace(/\s+/g, " ")
    .trim();
  const readModel: ParsedFile["readModel"] = () => {
    const builder = new EntityBuilder(context.options);
    const record = new AtomRecord();
    for (let at = countAt + 1; at < lines.length; at++) {
      record.line = at + 1;
      const message = readAtom(lines[at], record);
      if (message) context.fault({ line: record.line, message });
      else builder.add(record);
    }
    return { name: "", title, chains: builder.finish(), bonds: [] };
  };
  return { modelCount: 1, readModel };
}
