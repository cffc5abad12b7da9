/*!
 * The BinaryCIF and MessagePack codecs come from Mol* (https://molstar.org), which adopted parts of
 * them from mmtf-javascript, Copyright (c) 2016 Alexander Rose, under the same licence.
 *
 * The MIT License
 *
 * Copyright (c) 2017 - now, Mol* contributors
 *
 * Permission is hereby granted, free of charge, to any person obtaining a copy
 * of this software and associated documentation files (the "Software"), to deal
 * in the Software without restriction, including without limitation the rights
 * to use, copy, modify, merge, publish, distribute, sublicense, and/or sell
 * copies of the Software, and to permit persons to whom the Software is
 * furnished to do so, subject to the following conditions:
 *
 * The above copyright notice and this permission notice shall be included in
 * all copies or substantial portions of the Software.
 *
 * THE SOFTWARE IS PROVIDED "AS IS", WITHOUT WARRANTY OF ANY KIND, EXPRESS OR
 * IMPLIED, INCLUDING BUT NOT LIMITED TO THE WARRANTIES OF MERCHANTABILITY,
 * FITNESS FOR A PARTICULAR PURPOSE AND NONINFRINGEMENT. IN NO EVENT SHALL THE
 * AUTHORS OR COPYRIGHT HOLDERS BE LIABLE FOR ANY CLAIM, DAMAGES OR OTHER
 * LIABILITY, WHETHER IN AN ACTION OF CONTRACT, TORT OR OTHERWISE, ARISING FROM,
 * OUT OF OR IN CONNECTION WITH THE SOFTWARE OR THE USE OR OTHER DEALINGS IN
 * THE SOFTWARE.
 */
import { ArrayEncoder, ArrayEncoding } from "molstar/lib/mol-io/common/binary-cif/array-encoder.js";
import { decode } from "molstar/lib/mol-io/common/binary-cif/decoder.js";
import {
  VERSION,
  type EncodedCategory,
  type EncodedColumn,
  type EncodedData,
  type EncodedFile,
} from "molstar/lib/mol-io/common/binary-cif/encoding.js";
import { decodeMsgPack } from "molstar/lib/mol-io/common/msgpack/decode.js";
import { encodeMsgPack } from "molstar/lib/mol-io/common/msgpack/encode.js";
import { FormatError } from "../../errors.ts";
import { CifBlock, type CategorySource, type CifColumn } from "../cif/block.ts";
import { cifNumber } from "../cif/tokens.ts";
import type { OutputColumn, OutputTable } from "../cif/write.ts";
import { concatenate } from "../gzip.ts";
import { TRUNCATED_REMEDY, type ReadContext } from "../reader.ts";

/** Run-length coding lets a few bytes claim any number of rows. */
const MAX_ROWS = 20_000_000;
const FLOAT64 = 33;
const PAIR = 0x92;
const END_MARK = "end of file";
/** The values of a column's mask. */
const PRESENT = 0;
const INAPPLICABLE = 1;
const UNKNOWN = 2;

/** Runs a decoder, whose own errors would mean nothing to a user. */
function decoding<T>(context: ReadContext, action: () => T): T {
  try {
    return action();
  } catch (cause) {
    if (cause instanceof FormatError) throw cause;
    const message = "the BinaryCIF data is truncated or damaged";
    const { file } = context.options;
    throw new FormatError({ file, message, remedy: TRUNCATED_REMEDY }, { cause });
  }
}

function decodeValues(encoded: EncodedData, rowCount: number): ArrayLike<string | number> {
  const steps = encoded.encoding.flatMap((step) =>
    step.kind === "StringArray" ? [...step.dataEncoding, ...step.offsetEncoding] : step,
  );
  if (steps.some((step) => "srcSize" in step && step.srcSize > 2 * MAX_ROWS)) {
    throw new RangeError("a column is longer than any table");
  }
  const [first, ...rest] = encoded.encoding;
  let values: ArrayLike<string | number>;
  // Decimals must come out as the same doubles as from text.
  if (first.kind === "FixedPoint") {
    const scaled = decode({ data: encoded.data, encoding: rest }) as ArrayLike<number>;
    values = new Float64Array(scaled).map((value) => value / first.factor);
  } else {
    values = decode(encoded) as ArrayLike<string | number>;
    if (values instanceof Float32Array) {
      values = Float64Array.from(values, (value) => Number(value.toPrecision(7)));
    }
  }
  if (values.length !== rowCount) throw new RangeError("a column is not as long as its table");
  return values;
}

function decodeColumn(column: EncodedColumn, rowCount: number): CifColumn {
  const values = decodeValues(column.data, rowCount);
  const mask = column.mask ? decodeValues(column.mask, rowCount) : undefined;
  const at = (row: number): string | number | undefined => (mask?.[row] ? undefined : values[row]);
  return {
    text: (row) => at(row)?.toString(),
    number: (row) => {
      const value = at(row);
      if (typeof value === "string") return value === "" ? undefined : cifNumber(value);
      return value === undefined || Number.isFinite(value) ? value : NaN;
    },
  };
}

function sourceOf(category: EncodedCategory, context: ReadContext): CategorySource {
  const { name, rowCount, columns } = category;
  if (!(rowCount <= MAX_ROWS)) {
    throw context.error({ message: `${name} has more than the limit of ${MAX_ROWS} rows` });
  }
  return {
    name: name.replace(/^_/, ""),
    rowCount,
    itemNames: columns.map((column) => column.name),
    column: (index) => decoding(context, () => decodeColumn(columns[index], rowCount)),
    line: () => undefined,
  };
}

export function parseBinaryCif(bytes: Uint8Array, context: ReadContext): CifBlock[] {
  return decoding(context, () => {
    // The decoder reads zeros past the end, so a mark after the file shows whether it is whole.
    const marked = concatenate([Uint8Array.of(PAIR), bytes, encodeMsgPack(END_MARK)]);
    const [file, mark] = decodeMsgPack(marked) as [EncodedFile, unknown];
    if (mark !== END_MARK) throw new RangeError("the data does not end where the file does");
    return file.dataBlocks.map(({ header, categories }) => {
      const sources = categories.map((category) => sourceOf(category, context));
      return new CifBlock(header, sources);
    });
  });
}

function encodeNumbers(values: Float64Array, decimals: number): EncodedData {
  const { byteArray, delta, integerPacking, runLength } = ArrayEncoding;
  const factor = 10 ** decimals;
  if (values.some((value) => Math.abs(value) * factor >= 2 ** 30)) {
    return ArrayEncoder.by(byteArray).encode(values);
  }
  const scaled = new Int32Array(values.map((value) => Math.round(value * factor)));
  if (decimals === 0)
    return ArrayEncoder.by(delta).and(runLength).and(integerPacking).encode(scaled);
  const { data, encoding } = ArrayEncoder.by(delta).and(integerPacking).encode(scaled);
  return { data, encoding: [{ kind: "FixedPoint", factor, srcType: FLOAT64 }, ...encoding] };
}

function encodeColumn(name: string, column: OutputColumn, rowCount: number): EncodedColumn {
  const { byteArray, runLength, stringArray } = ArrayEncoding;
  const mask = new Uint8Array(rowCount);
  const texts: string[] = [];
  const numbers = new Float64Array(column.decimals === undefined ? 0 : rowCount);
  for (let row = 0; row < rowCount; row++) {
    const value = column.value(row);
    mask[row] = value === null ? INAPPLICABLE : value === undefined ? UNKNOWN : PRESENT;
    if (typeof value === "number") numbers[row] = value;
    else if (column.decimals === undefined) texts.push(value ?? "");
  }
  const data =
    column.decimals === undefined
      ? ArrayEncoder.by(stringArray).encode(texts)
      : encodeNumbers(numbers, column.decimals);
  if (mask.every((value) => value === PRESENT)) return { name, data };
  return { name, data, mask: ArrayEncoder.by(runLength).and(byteArray).encode(mask) };
}

export function writeBinaryCif(header: string, tables: readonly OutputTable[]): Uint8Array {
  const categories = tables.map(({ name, rowCount, columns }) => ({
    name: `_${name}`,
    rowCount,
    columns: Object.entries(columns).map(([item, column]) => encodeColumn(item, column, rowCount)),
  }));
  return encodeMsgPack({
    encoder: "topsmith",
    version: VERSION,
    dataBlocks: [{ header, categories }],
  });
}
