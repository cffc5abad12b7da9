// One download, with a time-out, retries, and errors that say what went wrong.
import { setTimeout as sleep } from "node:timers/promises";
import { FileError } from "../errors.ts";
import { MAX_UNPACKED_BYTES, readStream } from "../formats/gzip.ts";

const FIRST_PAUSE_MS = 250;
const LONGEST_PAUSE_MS = 30_000;
const OFFLINE_REMEDY = "Check the network, or download the file elsewhere and give its path.";

const CAUSES: Readonly<Record<string, string>> = {
  ENOTFOUND: "its name is not found; this computer may be offline",
  EAI_AGAIN: "its name cannot be looked up; this computer may be offline",
  ENETUNREACH: "there is no route to it; this computer may be offline",
  ECONNREFUSED: "it refuses the connection",
  ECONNRESET: "it broke the connection",
  UND_ERR_SOCKET: "it broke the connection",
};

export interface Request {
  /** What is being fetched, for messages. */
  readonly file: string;
  /** Milliseconds without a byte. */
  readonly timeout: number;
  readonly retries: number;
  readonly signal?: AbortSignal;
  readonly onMessage?: (message: string) => void;
}

/** Why an attempt failed that is worth repeating. */
class Setback {
  readonly reason: string;
  readonly pause: number;

  constructor(reason: string, pause = 0) {
    this.reason = reason;
    this.pause = pause;
  }
}

function networkCause(error: Error): string {
  const cause: NodeJS.ErrnoException = error.cause instanceof Error ? error.cause : error;
  return CAUSES[cause.code ?? ""] ?? cause.message;
}

async function bodyOf(
  response: Response,
  url: URL,
  request: Request,
  onData: () => void,
): Promise<Uint8Array | Setback> {
  const { status, body } = response;
  const { file } = request;
  if (!response.ok) {
    await body?.cancel();
    if (status >= 500 || status === 408 || status === 429) {
      const pause = 1000 * (Number(response.headers.get("retry-after")) || 0);
      return new Setback(`it answers with HTTP status ${status}`, pause);
    }
    throw new FileError(
      status === 404 || status === 410
        ? { file, message: `there is no such entry at ${url.href}`, remedy: "Check the id." }
        : { file, message: `${url.href} answers with HTTP status ${status}` },
    );
  }
  const bytes = body ? await readStream(body, MAX_UNPACKED_BYTES, onData) : new Uint8Array();
  if (bytes) return bytes;
  const message = `the download is larger than the limit of ${MAX_UNPACKED_BYTES / 2 ** 20} MiB`;
  throw new FileError({ file, message });
}

async function attempt(url: URL, request: Request): Promise<Uint8Array | Setback> {
  const controller = new AbortController();
  const abort = (): void => controller.abort();
  const timer = setTimeout(abort, request.timeout);
  request.signal?.addEventListener("abort", abort);
  try {
    request.signal?.throwIfAborted();
    const response = await fetch(url, {
      signal: controller.signal,
      headers: { "user-agent": "topsmith" },
    });
    return await bodyOf(response, url, request, () => timer.refresh());
  } catch (error) {
    request.signal?.throwIfAborted();
    if (controller.signal.aborted)
      return new Setback(`it sent nothing for ${request.timeout / 1000} s`);
    if (error instanceof TypeError) return new Setback(networkCause(error));
    throw error;
  } finally {
    clearTimeout(timer);
    request.signal?.removeEventListener("abort", abort);
  }
}

export async function download(url: URL, request: Request): Promise<Uint8Array> {
  for (let count = 0; ; count++) {
    const result = await attempt(url, request);
    if (!(result instanceof Setback)) return result;
    const message = `cannot download from ${url.host}: ${result.reason}`;
    if (count >= request.retries)
      throw new FileError({ file: request.file, message, remedy: OFFLINE_REMEDY });
    request.onMessage?.(`${request.file}: ${message}; trying again`);
    const pause = Math.min(LONGEST_PAUSE_MS, Math.max(result.pause, FIRST_PAUSE_MS * 4 ** count));
    await sleep(pause, undefined, { signal: request.signal });
  }
}
