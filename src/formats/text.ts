import { FormatError } from "../errors.ts";

/** V8 holds no longer string. */
const MAX_TEXT_BYTES = 500 * 2 ** 20;

function encodingOf(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  // With no byte-order mark, UTF-16 shows by the zero half of each ASCII character.
  if (bytes[0] !== 0 && bytes[1] === 0 && bytes[2] !== 0 && bytes[3] === 0) return "utf-16le";
  if (bytes[0] === 0 && bytes[1] !== 0 && bytes[2] === 0 && bytes[3] !== 0) return "utf-16be";
  return "utf-8";
}

function decodeBytes(bytes: Uint8Array, file: string | undefined): string {
  if (bytes.length > MAX_TEXT_BYTES) {
    throw new FormatError({
      file,
      message: `the file is larger than the limit of ${MAX_TEXT_BYTES / 2 ** 20} MiB for text`,
    });
  }
  try {
    return new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes);
  } catch {
    // Only remarks and comments leave ASCII, so the choice of code page changes no result.
    return new TextDecoder("latin1").decode(bytes);
  }
}

/** Text in UTF-8, UTF-16 or Latin-1 as a string with no byte-order mark and `\n` line ends. */
export function decodeText(input: string | Uint8Array, file?: string): string {
  const decoded = typeof input === "string" ? input : decodeBytes(input, file);
  const text = decoded.startsWith("\ufeff") ? decoded.slice(1) : decoded;
  return text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
}

/** A user's text made safe for one line of a file: control characters become spaces. */
export function singleLine(text: string): string {
  // oxlint-disable-next-line no-control-regex
  return text.replace(/[\0-\x1f\x7f-\x9f\u2028\u2029]+/g, " ").trim();
}
