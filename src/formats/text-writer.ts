// A whole run is over before V8 has optimised much, so these methods avoid calls and long loops.
const SPACE = 32;
const MINUS = 45;
const POINT = 46;
const ZERO = 48;
const POWERS_OF_TEN = [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9];
const MAX_INT32 = 0x7fffffff;
/** Characters from which the native encoder is quicker than a loop. */
const LONG_TEXT = 12;

/** From here on, a write of their own costs less than a copy. */
const MANY_BYTES = 8192;

/** Takes a file's bytes in order. It must be done with them when it returns. */
export type Sink = (bytes: Uint8Array) => void;

const encoder = new TextEncoder();

/** Writes columns of text straight to UTF-8 bytes, without a string for each number or line. */
export class TextWriter {
  #bytes: Uint8Array;
  #length = 0;

  readonly #sink: Sink | undefined;

  /** With a sink, `toBytes` has only what has not gone there yet. */
  constructor(expectedBytes = 4096, sink?: Sink) {
    this.#sink = sink;
    this.#bytes = new Uint8Array(expectedBytes);
  }

  text(text: string): this {
    const count = text.length;
    const start = this.#length;
    const bytes = start + count < this.#bytes.length ? this.#bytes : this.#grow(count + 1);
    let index = 0;
    for (; count < LONG_TEXT && index < count; index++) {
      const code = text.charCodeAt(index);
      if (code > 127) break;
      bytes[start + index] = code;
    }
    if (index === count) {
      this.#length += count;
      return this;
    }
    const { read, written } = encoder.encodeInto(text, bytes.subarray(start, -1));
    this.#length += written;
    if (read === count) return this;
    this.#grow(3 * count);
    return this.text(text.slice(read));
  }

  line(text = ""): this {
    if (text !== "" || this.#length === this.#bytes.length) this.text(text);
    this.#bytes[this.#length++] = 10;
    return this;
  }

  space(): this {
    if (this.#length === this.#bytes.length) this.#grow(1);
    this.#bytes[this.#length++] = SPACE;
    return this;
  }

  /** Text at the left of a column. Like every column here, it widens rather than truncate. */
  left(text: string, width: number): this {
    return this.text(text.padEnd(width));
  }

  right(text: string, width: number): this {
    return this.text(text.padStart(width));
  }

  /** A whole number at the right of a column. */
  integer(value: number, width: number): this {
    if (!(value >= 0 && value < 1e9)) return this.right(String(value), width);
    let size = width || 1;
    while (size < 9 && value >= POWERS_OF_TEN[size]) size++;
    const bytes = this.#length + size <= this.#bytes.length ? this.#bytes : this.#grow(size);
    let at = (this.#length += size);
    let rest = value | 0;
    do {
      const digit = rest % 10;
      bytes[--at] = ZERO + digit;
      rest = (rest - digit) / 10;
    } while (rest > 0);
    while (at > this.#length - size) bytes[--at] = SPACE;
    return this;
  }

  /** A number with 1 to 9 decimals at the right of a column. Zero never gets a sign. */
  fixed(value: number, width: number, decimals: number): this {
    const scaled = Math.round((value < 0 ? -value : value) * POWERS_OF_TEN[decimals]);
    if (!(scaled <= MAX_INT32)) return this.right(value.toFixed(decimals), width);
    let rest = scaled | 0;
    const isSigned = value < 0 && rest > 0;
    const marks = isSigned ? 2 : 1;
    let size = width > decimals + marks ? width : decimals + marks + 1;
    while (size - marks < POWERS_OF_TEN.length && rest >= POWERS_OF_TEN[size - marks]) size++;
    const bytes = this.#length + size <= this.#bytes.length ? this.#bytes : this.#grow(size);
    let at = (this.#length += size);
    const point = at - decimals;
    do {
      if (at === point) bytes[--at] = POINT;
      const digit = rest % 10;
      bytes[--at] = ZERO + digit;
      rest = (rest - digit) / 10;
    } while (rest > 0 || at >= point);
    if (isSigned) bytes[--at] = MINUS;
    while (at > this.#length - size) bytes[--at] = SPACE;
    return this;
  }

  bytes(more: Uint8Array): this {
    if (this.#sink && more.length > MANY_BYTES) {
      if (this.#length > 0) this.#sink(this.toBytes());
      this.#length = 0;
      this.#sink(more);
      return this;
    }
    const fits = this.#length + more.length <= this.#bytes.length;
    (fits ? this.#bytes : this.#grow(more.length)).set(more, this.#length);
    this.#length += more.length;
    return this;
  }

  toBytes(): Uint8Array {
    return this.#bytes.subarray(0, this.#length);
  }

  #grow(count: number): Uint8Array {
    const larger = new Uint8Array(2 * this.#length + count + 1);
    larger.set(this.toBytes());
    return (this.#bytes = larger);
  }
}
