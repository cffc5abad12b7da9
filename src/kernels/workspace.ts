// The memory that kernels work in. Data are copied in and results out, so nothing stays in it.
import { StructureError } from "../errors.ts";
import binary from "../generated/kernels.js";
import * as plainKernels from "./all.ts";
import { useMemory, type Address } from "./intrinsics.ts";

export type Kernels = typeof plainKernels;

interface Memory {
  readonly buffer: ArrayBuffer;
  grow(pages: number): void;
}

/** Neither Node's types nor ECMAScript's have it. */
declare const WebAssembly: {
  Memory: new (size: { initial: number }) => Memory;
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: Kernels };
};

const PAGE = 2 ** 16;
const FIRST_PAGES = 128;
/** Bytes beyond which the memory is given back after a job. */
const MOST_KEPT = 2 ** 25;
/** Bytes that an address can count, as a signed number. */
const MOST = 2 ** 31 - PAGE;
/** Keeps reals aligned and leaves the room that `copyBytes` needs. No address is 0. */
const SLACK = 8;

const encoder = new TextEncoder();

function compiledKernels(): [Kernels, Memory] | undefined {
  // WebAssembly's memory is little-endian on any machine, and typed arrays are not.
  if (new Uint8Array(Uint16Array.of(1).buffer)[0] !== 1) return undefined;
  try {
    const memory = new WebAssembly.Memory({ initial: FIRST_PAGES });
    const module = new WebAssembly.Module(binary());
    return [new WebAssembly.Instance(module, { env: { memory } }).exports, memory];
  } catch {
    // A page's security policy, `node --jitless` and `ulimit -v` each rule it out.
    return undefined;
  }
}

function plainMemory(): Memory {
  const memory = {
    buffer: new ArrayBuffer(0),
    grow(pages: number): void {
      const larger = new Uint8Array(memory.buffer.byteLength + pages * PAGE);
      larger.set(new Uint8Array(memory.buffer));
      useMemory((memory.buffer = larger.buffer));
    },
  };
  memory.grow(FIRST_PAGES);
  return memory;
}

export class Workspace {
  readonly kernels: Kernels;
  /** Views of all the memory. Reserving more may replace them. */
  bytes: Uint8Array;
  ints: Int32Array;
  reals: Float64Array;
  /** Where the free memory starts. */
  top: Address = SLACK;
  readonly #memory: Memory;

  constructor() {
    [this.kernels, this.#memory] = compiledKernels() ?? [plainKernels, plainMemory()];
    const { buffer } = this.#memory;
    this.bytes = new Uint8Array(buffer);
    this.ints = new Int32Array(buffer);
    this.reals = new Float64Array(buffer);
  }

  /** Room that is good until more is asked for. It is not cleared. */
  scratch(byteCount: number): Address {
    const end = this.top + byteCount + 2 * SLACK;
    if (end > this.bytes.length) this.#grow(end);
    return this.top;
  }

  /** Room that is good until the job ends. */
  reserve(byteCount: number): Address {
    const address = this.scratch(byteCount);
    this.top += (byteCount + 2 * SLACK - 1) & -SLACK;
    return address;
  }

  put(values: Uint8Array | Int32Array | Float64Array): Address {
    const address = this.reserve(values.byteLength);
    this.bytes.set(new Uint8Array(values.buffer, values.byteOffset, values.byteLength), address);
    return address;
  }

  /** Stores a text as UTF-8. */
  putText(text: string): { address: Address; size: number } {
    const address = this.scratch(3 * text.length);
    const size = encoder.encodeInto(text, this.bytes.subarray(address)).written;
    return { address: this.reserve(size), size };
  }

  takeInts(address: Address, count: number): Int32Array {
    return this.ints.slice(address >> 2, (address >> 2) + count);
  }

  takeReals(address: Address, count: number): Float64Array {
    return this.reals.slice(address >> 3, (address >> 3) + count);
  }

  #grow(size: number): void {
    if (size > MOST)
      throw new StructureError(
        "a molecule or its text takes more than the limit of 2 GiB to work on",
      );
    const wanted = Math.min(MOST, Math.max(size, 2 * this.bytes.length));
    this.#memory.grow(Math.ceil((wanted - this.bytes.length) / PAGE));
    const { buffer } = this.#memory;
    this.bytes = new Uint8Array(buffer);
    this.ints = new Int32Array(buffer);
    this.reals = new Float64Array(buffer);
  }
}

let shared: Workspace | undefined;

export function workspace(): Workspace {
  return (shared ??= new Workspace());
}

/** Runs a job, and frees all that it reserved. Jobs may nest. */
export function withWorkspace<T>(job: (space: Workspace) => T): T {
  const space = workspace();
  const { top } = space;
  try {
    return job(space);
  } finally {
    space.top = top;
    if (top === SLACK && space.bytes.length > MOST_KEPT) shared = undefined;
  }
}
