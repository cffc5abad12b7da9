import { distance, type Vec3 } from "./vec3.ts";

/** Finds the points near a position in time that does not grow with the number of points. */
export class NeighbourGrid {
  readonly #points: readonly Vec3[];
  readonly #cellSize: number;
  // Cells are hashed into linked lists, so memory follows the points and not their extent.
  readonly #firstInBucket: Int32Array;
  readonly #nextInBucket: Int32Array;

  /** `cellSize`, in the points' unit, is best near the radius of the usual search. */
  constructor(points: readonly Vec3[], cellSize: number) {
    this.#points = points;
    this.#cellSize = cellSize;
    this.#firstInBucket = new Int32Array(2 ** Math.ceil(Math.log2(2 * points.length + 2))).fill(-1);
    this.#nextInBucket = new Int32Array(points.length);
    for (let index = 0; index < points.length; index++) {
      const { x, y, z } = points[index];
      const bucket = this.#bucket(this.#cell(x), this.#cell(y), this.#cell(z));
      this.#nextInBucket[index] = this.#firstInBucket[bucket];
      this.#firstInBucket[bucket] = index;
    }
  }

  /** The indices, ascending, of the points no farther than `radius` from `center`. */
  within(center: Vec3, radius: number): number[] {
    const found: number[] = [];
    this.some(center, radius, (index) => {
      found.push(index);
      return false;
    });
    return found.sort((a, b) => a - b);
  }

  /** Whether `test` holds for the index of any point in range. It stops at the first. */
  some(center: Vec3, radius: number, test: (index: number) => boolean): boolean {
    const points = this.#points;
    if (((2 * radius) / this.#cellSize + 1) ** 3 > points.length) {
      return points.some((point, index) => distance(point, center) <= radius && test(index));
    }
    const lastI = this.#cell(center.x + radius);
    const lastJ = this.#cell(center.y + radius);
    const lastK = this.#cell(center.z + radius);
    for (let i = this.#cell(center.x - radius); i <= lastI; i++) {
      for (let j = this.#cell(center.y - radius); j <= lastJ; j++) {
        for (let k = this.#cell(center.z - radius); k <= lastK; k++) {
          let index = this.#firstInBucket[this.#bucket(i, j, k)];
          for (; index >= 0; index = this.#nextInBucket[index]) {
            const point = points[index];
            if (
              distance(point, center) <= radius &&
              this.#isInCell(point, i, j, k) &&
              test(index)
            ) {
              return true;
            }
          }
        }
      }
    }
    return false;
  }

  #cell(coordinate: number): number {
    // Clamped, so that counting cells ends even for absurd coordinates.
    return Math.max(-1e9, Math.min(1e9, Math.floor(coordinate / this.#cellSize)));
  }

  #isInCell(point: Vec3, i: number, j: number, k: number): boolean {
    return this.#cell(point.x) === i && this.#cell(point.y) === j && this.#cell(point.z) === k;
  }

  // Primes of Teschner et al., "Optimized spatial hashing for collision detection" (2003).
  #bucket(i: number, j: number, k: number): number {
    const hash = Math.imul(i, 73856093) ^ Math.imul(j, 19349663) ^ Math.imul(k, 83492791);
    return hash & (this.#firstInBucket.length - 1);
  }
}
