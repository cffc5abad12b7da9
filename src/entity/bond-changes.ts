import type { BondData, EntityData } from "./data.ts";

type Pair = readonly [number, number];

function keyOf(a: number, b: number): string {
  return a < b ? `${a} ${b}` : `${b} ${a}`;
}

/** Bonds to state and bonds to part, by the ids of their atoms. The last word on a pair holds. */
export class BondChanges {
  readonly #stated = new Map<string, BondData>();
  readonly #parted = new Map<string, Pair>();

  stated(a: number, b: number): BondData | undefined {
    return this.#stated.get(keyOf(a, b));
  }

  isParted(a: number, b: number): boolean {
    return this.#parted.has(keyOf(a, b));
  }

  state(bond: BondData): void {
    this.#parted.delete(keyOf(bond.first, bond.second));
    this.#stated.set(keyOf(bond.first, bond.second), bond);
  }

  part(a: number, b: number): void {
    this.#stated.delete(keyOf(a, b));
    this.#parted.set(keyOf(a, b), [a, b]);
  }

  applyTo(entity: EntityData): EntityData {
    if (this.#stated.size + this.#parted.size === 0) return entity;
    const isUntouched = (a: number, b: number): boolean =>
      !this.stated(a, b) && !this.isParted(a, b);
    return {
      ...entity,
      bonds: [
        ...entity.bonds.filter((b) => isUntouched(b.first, b.second)),
        ...this.#stated.values(),
      ],
      unbonded: [
        ...(entity.unbonded ?? []).filter((pair) => isUntouched(...pair)),
        ...this.#parted.values(),
      ],
    };
  }
}
