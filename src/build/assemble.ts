import type { AtomData } from "../entity/data.ts";
import { Entity } from "../entity/entity.ts";
import { UsageError } from "../errors.ts";
import type { Conformer } from "./conformer.ts";

/** The most residues that one call builds. */
const MAX_RESIDUES = 10_000;

/** How a built chain is named and numbered. */
export interface ChainOptions {
  /** `A` unless given. */
  readonly chainName?: string;
  /** The number of the first residue, a cap included; 1 unless given. */
  readonly firstNumber?: number;
}

/**
 * The residue names of a sequence, given as one-letter codes or as names. `nameOf` answers with
 * undefined for what it does not know.
 */
export function residueNames(
  sequence: string | readonly string[],
  nameOf: (symbol: string) => string | undefined,
  remedy: string,
): string[] {
  const symbols = typeof sequence === "string" ? sequence.replace(/\s/g, "") : sequence;
  if (symbols.length === 0) throw new UsageError("the sequence is empty");
  if (symbols.length > MAX_RESIDUES) {
    throw new UsageError(
      `the sequence has ${symbols.length} residues; the limit is ${MAX_RESIDUES}`,
    );
  }
  return Array.from(symbols, (symbol, index) => {
    const name = nameOf(symbol.toUpperCase());
    if (name) return name;
    const message = `cannot build "${symbol}" at position ${index + 1} of the sequence`;
    throw new UsageError({ message, remedy });
  });
}

/** Refuses torsions that are given but are not finite numbers. */
export function checkAngles(angles: Readonly<Record<string, number | undefined>>): void {
  for (const [name, angle] of Object.entries(angles)) {
    if (angle !== undefined && !Number.isFinite(angle)) {
      throw new UsageError(`${name} is ${angle}, but must be a number of radians`);
    }
  }
}

const HETERO = ["ACE", "NME", "NH2", "MSE"];

export function assemble(residues: readonly Conformer[], options: ChainOptions): Entity {
  const { chainName = "A", firstNumber = 1 } = options;
  if (!Number.isSafeInteger(firstNumber)) {
    throw new UsageError(`firstNumber is ${firstNumber}, but must be a whole number`);
  }
  let id = 0;
  const atomsOf = ({ component, positions }: Conformer): AtomData[] =>
    component.atoms.flatMap(({ name, element }) => {
      const position = positions.get(name);
      if (!position) return [];
      const { x, y, z } = position;
      const hetero = HETERO.includes(component.name);
      return {
        id: id++,
        name,
        element,
        x,
        y,
        z,
        occupancy: 1,
        bFactor: 0,
        charge: 0,
        hetero,
        altLoc: "",
      };
    });
  const chain = {
    name: chainName,
    terminated: true,
    residues: residues.map((residue, index) => ({
      name: residue.component.name,
      number: firstNumber + index,
      insertionCode: "",
      atoms: atomsOf(residue),
    })),
  };
  return new Entity({ name: "", title: "", chains: [chain], bonds: [] });
}
