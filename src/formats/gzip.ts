import { FormatError } from "../errors.ts";
import { TRUNCATED_REMEDY } from "./reader.ts";

const MIB = 2 ** 20;
export const MAX_UNPACKED_BYTES = 2048 * MIB;
/** Coordinates pack about five-fold, so a bomb shows long before it reaches the limit. */
const MAX_RATIO = 100;
const ANY_RATIO_BYTES = 32 * MIB;

export function isGzip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

export function concatenate(chunks: readonly Uint8Array[]): Uint8Array {
  if (chunks.length === 1) return chunks[0];
  const bytes = new Uint8Array(chunks.reduce((sum, chunk) => sum + chunk.length, 0));
  let at = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, at);
    at += chunk.length;
  }
  return bytes;
}

/** All of a stream, or undefined as soon as it passes `limit` bytes. */
export async function readStream(
  stream: ReadableStream<Uint8Array>,
  limit: number,
  onData?: () => void,
): Promise<Uint8Array | undefined> {
  const reader = stream.getReader();
  const chunks: Uint8Array[] = [];
  let size = 0;
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    onData?.();
    size += next.value.length;
    if (size > limit) {
      await reader.cancel();
      return undefined;
    }
    chunks.push(next.value);
  }
  return concatenate(chunks);
}

function streamOf(bytes: Uint8Array): ReadableStream<Uint8Array> {
  let at = 0;
  // In pieces, because a transform may unpack all it is given before anyone can stop it.
  return new ReadableStream({
    pull(controller) {
      if (at < bytes.length) controller.enqueue(bytes.subarray(at, (at += 2 ** 15)));
      else controller.close();
    },
  });
}

function unpackingStream(bytes: Uint8Array): ReadableStream<Uint8Array> {
  return streamOf(bytes).pipeThrough<Uint8Array>(new DecompressionStream("gzip"));
}

function damaged(file: string | undefined): (cause: unknown) => never {
  return (cause) => {
    const message = "the gzip data is truncated or damaged";
    throw new FormatError({ file, message, remedy: TRUNCATED_REMEDY }, { cause });
  };
}

/** At least the first `length` bytes, if there are so many. The rest is not unpacked. */
export async function gunzipStart(
  bytes: Uint8Array,
  length: number,
  file?: string,
): Promise<Uint8Array> {
  const reader = unpackingStream(bytes).getReader();
  let start: Uint8Array = new Uint8Array(0);
  while (start.length < length) {
    const next = await reader.read().catch(damaged(file));
    if (next.done) return start;
    start = concatenate([start, next.value]);
  }
  await reader.cancel().catch(damaged(file));
  return start;
}

/** `expectedBytes`, the size that a checked header promises, is allowed at any ratio. */
export async function gunzip(
  bytes: Uint8Array,
  file?: string,
  expectedBytes = 0,
): Promise<Uint8Array> {
  const allowed = Math.max(expectedBytes, ANY_RATIO_BYTES, MAX_RATIO * bytes.length);
  const limit = Math.min(MAX_UNPACKED_BYTES, allowed);
  const unpacked = await readStream(unpackingStream(bytes), limit).catch(damaged(file));
  if (unpacked) return unpacked;
  throw new FormatError({
    file,
    message: `the gzip data unpacks past the limit: ${MAX_UNPACKED_BYTES / MIB} MiB, or ${MAX_RATIO} times its size`,
    remedy: "If you trust the file, unpack it yourself first.",
  });
}

export async function gzip(bytes: Uint8Array): Promise<Uint8Array> {
  const stream = streamOf(bytes).pipeThrough<Uint8Array>(new CompressionStream("gzip"));
  const packed = new Uint8Array(await new Response(stream).arrayBuffer());
  // The header names the operating system; "unknown" gives the same bytes everywhere.
  packed[9] = 255;
  return packed;
}
