// Trajectory files, written by hand from the format.
export const FRAMES = [0, 1, 2].map((frame) =>
  [1, 2, 3, 4, 5, 6].map((value) => value + 10 * frame),
);
const TWO_FEMTOSECONDS = 0.002 / 0.04888821;

/** A file of FRAMES. `control` replaces items of CHARMM's ICNTRL array, counted from 1. */
export function dcd({
  big = false,
  marker = 4,
  cell,
  free,
  control,
  atoms = 2,
  frames = FRAMES,
} = {}) {
  const encode = (Type, values) => {
    const bytes = Buffer.from(Type.from(values).buffer);
    return big ? bytes[`swap${8 * Type.BYTES_PER_ELEMENT}`]() : bytes;
  };
  const record = (...parts) => {
    const body = Buffer.concat(parts);
    const length =
      marker === 4
        ? encode(Int32Array, [body.length])
        : encode(BigInt64Array, [BigInt(body.length)]);
    return Buffer.concat([length, body, length]);
  };
  const items = { 1: 3, 2: 100, 3: 50, 9: free ? 1 : 0, 11: cell ? 1 : 0, 20: 24, ...control };
  const first = encode(
    Int32Array,
    Array.from({ length: 20 }, (_, at) => items[at + 1] ?? 0),
  );
  encode(items[20] ? Float32Array : Float64Array, [TWO_FEMTOSECONDS]).copy(first, 36);
  return Buffer.concat([
    record(Buffer.from("CORD"), first),
    record(encode(Int32Array, [2]), Buffer.from("a run".padEnd(80) + "two\0junk".padEnd(80))),
    record(encode(Int32Array, [atoms])),
    ...(free ? [record(encode(Int32Array, [free]))] : []),
    ...frames.flatMap((positions, index) => [
      ...(cell ? [record(encode(Float64Array, cell))] : []),
      ...(items[12] ? [0, 1, 2, 0] : [0, 1, 2]).map((axis) => {
        const moving = free && index > 0 ? [free - 1] : [0, 1];
        return record(
          encode(
            Float32Array,
            moving.map((atom) => positions[3 * atom + axis]),
          ),
        );
      }),
    ]),
  ]);
}
