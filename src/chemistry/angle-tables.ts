/** Compiled tables hold one whole number in each character, counted from `#`. */
const FIRST_CHARACTER = 35;

/**
 * The value at an angle, in radians from −2π up, of the `size` entries from `start` on, which go
 * once round the circle from 0.
 */
export function valueAround(text: string, start: number, size: number, angle: number): number {
  const place = (angle / (2 * Math.PI) + 1) * size;
  const step = Math.floor(place);
  const low = text.charCodeAt(start + (step % size));
  const high = text.charCodeAt(start + ((step + 1) % size));
  return low + (place - step) * (high - low) - FIRST_CHARACTER;
}
