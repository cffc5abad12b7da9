const SPACE = 32;
const MINUS = 45;
const POINT = 46;
const ZERO = 48;
const POWERS_OF_TEN = [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9];
const MAX_INT32 = 0x7fffffff;

function digitCount(magnitude: number): number {
  let digits = 1;
  while (digits < 10 && magnitude >= POWERS_OF_TEN[digits]) digits++;
  return digits;
}

/** Writes columns of text straight to UTF-8 bytes, without a string for each number or line. */
export class TextWriter {
  #bytes: Uint8Array;
  #length = 0;

  constructor(expectedBytes = 4096) {
    this.#bytes = new Uint8Array(expectedBytes);
  }

  text(text: string): this {
    const bytes = this.#reserve(3 * text.length);
    let end = this.#length;
    for (let index = 0; index < text.length; index++) {
      const code = text.charCodeAt(index);
      if (code > 127) {
        end += new TextEncoder().encodeInto(text.slice(index), bytes.subarray(end)).written;
        break;
      }
      bytes[end++] = code;
    }
    this.#length = end;
    return this;
  }

  line(text = ""): this {
    this.text(text).#reserve(1)[this.#length++] = 10;
    return this;
  }

  /** Text at the left of a column. Like every column here, it widens rather than truncate. */
  left(text: string, width: number): this {
    return this.text(text).#spaces(width - text.length);
  }

  right(text: string, width: number): this {
    return this.#spaces(width - text.length).text(text);
  }

  /** A whole number at the right of a column. */
  integer(value: number, width: number): this {
    if (value < 0 || value > MAX_INT32) return this.right(String(value), width);
    const digits = digitCount(value);
    return this.#spaces(width - digits).#digits(value, digits);
  }

  /** A number with 1 to 9 decimals at the right of a column. Zero never gets a sign. */
  fixed(value: number, width: number, decimals: number): this {
    const unit = POWERS_OF_TEN[decimals];
    const scaled = Math.round(Math.abs(value) * unit);
    if (!(scaled <= MAX_INT32)) return this.right(value.toFixed(decimals), width);
    const whole = Math.floor(scaled / unit);
    const digits = digitCount(whole);
    const signed = value < 0 && scaled > 0;
    this.#spaces(width - digits - decimals - (signed ? 2 : 1));
    if (signed) this.#reserve(1)[this.#length++] = MINUS;
    this.#digits(whole, digits).#reserve(1)[this.#length++] = POINT;
    return this.#digits(scaled - whole * unit, decimals);
  }

  toBytes(): Uint8Array {
    return this.#bytes.subarray(0, this.#length);
  }

  #digits(value: number, count: number): this {
    const bytes = this.#reserve(count);
    let rest = value | 0;
    for (let at = this.#length + count - 1; at >= this.#length; at--) {
      const quotient = (rest / 10) | 0;
      bytes[at] = ZERO + rest - 10 * quotient;
      rest = quotient;
    }
    this.#length += count;
    return this;
  }

  #spaces(count: number): this {
    const bytes = this.#reserve(count);
    for (let left = count; left > 0; left--) bytes[this.#length++] = SPACE;
    return this;
  }

  #reserve(count: number): Uint8Array {
    if (this.#length + count > this.#bytes.length) {
      const larger = new Uint8Array(2 * (this.#length + count));
      larger.set(this.toBytes());
      this.#bytes = larger;
    }
    return this.#bytes;
  }
}
