import type { EntityData } from "../../entity/data.ts";
import { cellFromVectors, type UnitCell } from "../../geometry/unit-cell.ts";
import { ANGSTROM_PER_NM } from "../../geometry/units.ts";
import { vec3 } from "../../geometry/vec3.ts";
import { cellFromParameters, cellParameters } from "../cell.ts";
import { decimalAt, integerAt, isBlank, lineEnd, NamePool } from "../columns.ts";
import { AtomRecord, EntityBuilder } from "../entity-builder.ts";
import { notANumber, TRUNCATED_REMEDY, type ParsedFile, type ReadContext } from "../reader.ts";

/** Four fields of five characters come before the coordinates. */
const FIRST_COORDINATE = 20;

interface Frame {
  readonly title: string;
  /** Offset and number of the first atom line. */
  readonly start: number;
  readonly line: number;
  readonly count: number;
  readonly cell?: UnitCell;
}

function readBox(text: string, line: number, context: ReadContext): UnitCell | undefined {
  // Edges of 1000 nm and more fill their ten columns and touch.
  const fields = text.match(/-?\d+\.\d{5}(?=(-\d{3}|\d{4})\.)|\S+/g) ?? [];
  const box = fields.map((field) => decimalAt(field, 0, field.length, ANGSTROM_PER_NM));
  if (box.length === 0) return undefined;
  if ((box.length !== 3 && box.length !== 9) || box.some(Number.isNaN)) {
    const remedy = "Check that the atom count is right and that the file is not truncated.";
    context.fault({ line, message: "expected the box: three or nine numbers", remedy });
    return undefined;
  }
  const [ax, by, cz, ay = 0, az = 0, bx = 0, bz = 0, cx = 0, cy = 0] = box;
  const cell = cellFromVectors(vec3(ax, ay, az), vec3(bx, by, bz), vec3(cx, cy, cz));
  return cellFromParameters(cellParameters(cell)) && cell;
}

function findFrames(text: string, context: ReadContext): Frame[] {
  const frames: Frame[] = [];
  let at = 0;
  let line = 0;
  const nextLine = (): string => {
    const start = at;
    at = lineEnd(text, at) + 1;
    line++;
    return text.slice(start, at - 1);
  };
  while (!isBlank(text, at, text.length)) {
    const title = nextLine().trim();
    const countField = nextLine();
    const stated = Number(/^\s*(\d+)(\s|$)/.exec(countField)?.[1]);
    if (Number.isNaN(stated)) {
      context.fault({ line, message: notANumber("atom count", countField) });
      break;
    }
    const frame = { title, start: at, line: line + 1 };
    let count = 0;
    for (; count < stated && at < text.length; count++) at = lineEnd(text, at) + 1;
    line += count;
    if (count < stated) {
      const message = `the file is truncated: it announces ${stated} atoms and ends after ${count} lines`;
      context.fault({ line, message, remedy: TRUNCATED_REMEDY });
    }
    const box = nextLine();
    frames.push({ ...frame, count, cell: readBox(box, line, context) });
  }
  return frames;
}

/** All numbers share one width: the distance between the first two decimal points. */
function columnWidth(text: string, start: number): number {
  const first = text.indexOf(".", start + FIRST_COORDINATE);
  const second = text.indexOf(".", first + 1);
  return first >= 0 && second > first && second < lineEnd(text, start) ? second - first : 8;
}

function describeFault(line: string, width: number): string {
  if (line.length < FIRST_COORDINATE + 3 * width) {
    return "the atom line ends before its coordinates do: the file is truncated, or its atom count is too high";
  }
  for (const [index, axis] of ["x", "y", "z"].entries()) {
    const field = line.slice(FIRST_COORDINATE + index * width).slice(0, width);
    if (Number.isNaN(decimalAt(field, 0, width))) return notANumber(`${axis} coordinate`, field);
  }
  return notANumber("residue number", line.slice(0, 5));
}

function readFrame(text: string, frame: Frame, context: ReadContext): EntityData {
  const builder = new EntityBuilder(context.options);
  const names = new NamePool();
  const record = new AtomRecord();
  const width = columnWidth(text, frame.start);
  for (let index = 0, start = frame.start, end = 0; index < frame.count; index++, start = end + 1) {
    end = lineEnd(text, start);
    const x = start + FIRST_COORDINATE;
    record.line = frame.line + index;
    record.residueNumber = integerAt(text, start, start + 5);
    record.x = decimalAt(text, x, x + width, ANGSTROM_PER_NM);
    record.y = decimalAt(text, x + width, x + 2 * width, ANGSTROM_PER_NM);
    record.z = decimalAt(text, x + 2 * width, x + 3 * width, ANGSTROM_PER_NM);
    if (
      x + 3 * width > end ||
      Number.isNaN(record.residueNumber + record.x + record.y + record.z)
    ) {
      context.fault({ line: record.line, message: describeFault(text.slice(start, end), width) });
      continue;
    }
    record.residueName = names.at(text, start + 5, start + 10);
    record.name = names.at(text, start + 10, start + 15);
    builder.add(record);
  }
  const { title, cell } = frame;
  return { name: "", title, chains: builder.finish(), bonds: [], cell };
}

export function parseGro(text: string, context: ReadContext): ParsedFile {
  const frames = findFrames(text, context);
  return {
    modelCount: frames.length,
    readModel: (index) => readFrame(text, frames[index], context),
  };
}
