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
import { TRUNCATED_REMEDY, type ReadContext } from "../reader.ts";
import { checkMessagePack, decodeWithin } from "./bounds.ts";

/** Run-length coding lets a few bytes claim any number of rows. */
const MAX_ROWS = 20_000_000;
/** An atom takes several bytes, however well it is packed. */
const MAX_ROWS_A_BYTE = 10;
const FLOAT64 = 33;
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
  // Runs are pairs, and a packed integer can take a few values.
  const longest = 8 * rowCount + 2 ** 16;
  const [first, ...rest] = encoded.encoding;
  let values: ArrayLike<string | number>;
  // Decimals must come out as the same doubles as from text.
  if (first.kind === "FixedPoint") {
    const scaled = decodeWithin(encoded.data, rest, longest) as ArrayLike<number>;
    values = new Float64Array(scaled).map((value) => value / first.factor);
  } else {
    values = decodeWithin(encoded.data, encoded.encoding, longest);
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

function sourceOf(category: EncodedCategory, size: number, context: ReadContext): CategorySource {
  const { name, rowCount, columns } = category;
  if (!(rowCount <= MAX_ROWS)) {
    throw context.error({ message: `${name} has more than the limit of ${MAX_ROWS} rows` });
  }
  if (!Number.isInteger(rowCount) || rowCount < 0 || rowCount > MAX_ROWS_A_BYTE * size)
    throw new RangeError("a table has a number of rows that the file cannot hold");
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
    checkMessagePack(bytes);
    // The decoder takes the bytes for the start of their buffer, so it gets a copy.
    const file = decodeMsgPack(new Uint8Array(bytes)) as EncodedFile;
    return file.dataBlocks.map(({ header, categories }) => {
      if (typeof header !== "string") throw new RangeError("a block has no name");
      const sources = categories.map((category) => sourceOf(category, bytes.length, context));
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
