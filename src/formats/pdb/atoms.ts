// The atoms of one model. A kernel reads the lines that are as the archive writes them.
import { GOES_ON, INTS_PER_LINE, IS_HETERO, REALS_PER_LINE } from "../../kernels/pdb-lines.ts";
import { withWorkspace } from "../../kernels/workspace.ts";
import { lineEnd } from "../columns.ts";
import { EntityBuilder, type ChainDraft } from "../entity-builder.ts";
import type { ReadContext } from "../reader.ts";
import { AtomLineReader } from "./atom-line.ts";
import { hybrid36At } from "./hybrid36.ts";
import { endsChain, isAtomLine, type ModelSpan } from "./layout.ts";

/** Stands for a serial number that two atoms have. */
export const AMBIGUOUS = -1;

/** Characters that the kernel reads at a time. */
const PIECE = 32_768;
const LINES_AT_ONCE = 512;

interface ScannedLines {
  readonly count: number;
  readonly ints: Int32Array;
  readonly reals: Float64Array;
}

/** What the kernel makes of the first whole lines of a text. */
function scanLines(piece: string): ScannedLines {
  return withWorkspace((space) => {
    const { address, size } = space.putText(piece);
    const ints = space.reserve(4 * INTS_PER_LINE * LINES_AT_ONCE);
    const reals = space.reserve(8 * REALS_PER_LINE * LINES_AT_ONCE);
    const count = space.kernels.readPdbLines(address, size, LINES_AT_ONCE, ints, reals);
    return {
      count,
      ints: space.takeInts(ints, INTS_PER_LINE * count),
      reals: space.takeReals(reals, REALS_PER_LINE * count),
    };
  });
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
  const { record } = reader;
  let start = span.start;
  let line = span.line;
  const noteSerial = (id: number): void => {
    const serial = hybrid36At(text, start + 6, start + 11);
    if (idsBySerial.has(serial)) idsBySerial.set(serial, idsBySerial.get(serial) ? AMBIGUOUS : id);
  };
  const readAnyLine = (): void => {
    const end = lineEnd(text, start);
    if (isAtomLine(text, start)) {
      const message = reader.read(start, end);
      record.line = line;
      if (message) context.fault({ line, message });
      else noteSerial(builder.add(record));
    } else if (endsChain(text, start)) builder.endChain(true);
    start = end + 1;
    line++;
  };
  const readScanned = ({ count, ints, reals }: ScannedLines): void => {
    /** Whether the line before went to a residue that has no alternate locations. */
    let isOpen = false;
    for (
      let at = 0, real = 0;
      at < INTS_PER_LINE * count;
      at += INTS_PER_LINE, real += REALS_PER_LINE
    ) {
      const kind = ints[at];
      if (kind === 0 || reader.isHexadecimal) {
        readAnyLine();
        isOpen = false;
        continue;
      }
      const name = reader.atomName(ints[at + 2], start);
      const element = reader.element(ints[at + 3], start);
      const hetero = (kind & IS_HETERO) !== 0;
      let id: number;
      if (isOpen && kind & GOES_ON && element !== "") {
        id = builder.addToResidue(name, element, hetero, reals, real);
      } else {
        reader.readUsualResidue(start);
        record.name = name;
        record.element = element;
        record.hetero = hetero;
        record.isLeftAligned = name.length < 4 && text[start + 12] !== " ";
        record.x = reals[real];
        record.y = reals[real + 1];
        record.z = reals[real + 2];
        record.occupancy = reals[real + 3];
        record.bFactor = reals[real + 4];
        record.line = line;
        id = builder.add(record);
        isOpen = record.altLoc === "" && !builder.residue?.alternates;
      }
      if (idsBySerial.size > 0) noteSerial(id);
      start += ints[at + 1];
      line++;
    }
  };
  while (start < span.end) {
    const scanned = scanLines(text.slice(start, Math.min(start + PIECE, span.end)));
    if (scanned.count > 0) readScanned(scanned);
    else readAnyLine();
  }
  return builder.finish();
}
