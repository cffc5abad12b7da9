// A DCD file is Fortran records: each has its length in bytes before and after it.
import { FormatError } from "../../errors.ts";
import { isGzip } from "../gzip.ts";
import { TRUNCATED_REMEDY } from "../reader.ts";

/** Bytes that can be read in pieces. */
export interface ByteSource {
  readonly size: number;
  /** Fewer bytes where the source ends. */
  read(offset: number, length: number): Uint8Array;
}

/** How a file's machine and compiler wrote it. */
export interface Dialect {
  readonly isLittleEndian: boolean;
  readonly markerBytes: 4 | 8;
  readonly file: string | undefined;
}

export const FIRST_RECORD_BYTES = 84;

function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

function markerAt(view: DataView, at: number, { isLittleEndian, markerBytes }: Dialect): number {
  return markerBytes === 4
    ? view.getUint32(at, isLittleEndian)
    : Number(view.getBigUint64(at, isLittleEndian));
}

export function detectDialect(source: ByteSource, file: string | undefined): Dialect {
  const start = source.read(0, 12);
  for (const markerBytes of [4, 8] as const) {
    const magic = String.fromCharCode(...start.subarray(markerBytes, markerBytes + 4));
    if (magic === "VELD") throw new FormatError({ file, message: "it holds velocities" });
    if (magic !== "CORD") continue;
    for (const isLittleEndian of [true, false]) {
      const dialect = { isLittleEndian, markerBytes, file };
      if (markerAt(viewOf(start), 0, dialect) === FIRST_RECORD_BYTES) return dialect;
    }
  }
  throw new FormatError({
    file,
    message: source.size === 0 ? "the file is empty" : "this is not a DCD trajectory",
    remedy: isGzip(start) ? "Unpack it first: frames are read from their places." : undefined,
  });
}

export class RecordReader {
  /** Where the next record starts. */
  offset: number;
  readonly #source: ByteSource;
  readonly #dialect: Dialect;

  constructor(source: ByteSource, dialect: Dialect, offset: number) {
    this.#source = source;
    this.#dialect = dialect;
    this.offset = offset;
  }

  /** The next record, whose length must be from `least` to `most` bytes. */
  next(what: string, least: number, most = least): DataView {
    const { markerBytes, file } = this.#dialect;
    const read = (offset: number, length: number): DataView => {
      const bytes = offset + length <= this.#source.size && this.#source.read(offset, length);
      if (bytes && bytes.length === length) return viewOf(bytes);
      const message = `the file is truncated in ${what}`;
      throw new FormatError({ file, message, remedy: TRUNCATED_REMEDY });
    };
    const length =
      least === most ? least : markerAt(read(this.offset, markerBytes), 0, this.#dialect);
    const whole = length >= least && length <= most && read(this.offset, length + 2 * markerBytes);
    const isMarked = (view: DataView): boolean =>
      [0, markerBytes + length].every((at) => markerAt(view, at, this.#dialect) === length);
    if (!whole || !isMarked(whole)) {
      const message = `the file is damaged in ${what}: the record at byte ${this.offset} has a wrong length`;
      throw new FormatError({ file, message });
    }
    this.offset += whole.byteLength;
    return new DataView(whole.buffer, whole.byteOffset + markerBytes, length);
  }
}
