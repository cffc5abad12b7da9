import { ForcefieldError, type Place, type Problem } from "../../errors.ts";
import type { Finding, FindingKind } from "../finding.ts";

/** Takes what there is to say about the atoms of one molecule, by their indices. */
export interface MoleculeReport {
  warn(kind: FindingKind, atom: number, message: string, gromacs?: string): void;
  refuse(atom: number, message: string, remedy: string): void;
}

/** A message at the first place that it applies to. */
type Tally<Item> = Map<string, { readonly first: Item; count: number }>;

function count<Item extends Problem>(tally: Tally<Item>, item: Item): void {
  const known = tally.get(item.message);
  if (known) known.count++;
  else tally.set(item.message, { first: item, count: 1 });
}

function listed<Item extends Problem>(tally: Tally<Item>): Item[] {
  return [...tally.values()].map(({ first, count: all }) =>
    all > 1 ? { ...first, message: `${first.message} (and ${all - 1} more like it)` } : first,
  );
}

/** What a force field lacks, it lacks for every residue of a kind, so each thing is said once. */
export class Report {
  readonly #findings: Tally<Finding> = new Map();
  readonly #problems: Tally<Problem> = new Map();

  get findings(): Finding[] {
    return listed(this.#findings);
  }

  forMolecule(placeOf: (atom: number) => Place): MoleculeReport {
    return {
      warn: (kind, atom, message, gromacs) =>
        count(this.#findings, {
          kind,
          level: "warning",
          ...placeOf(atom),
          message,
          ...(gromacs && { gromacs }),
        }),
      refuse: (atom, message, remedy) =>
        count(this.#problems, { ...placeOf(atom), message, remedy }),
    };
  }

  stopOnProblems(): void {
    if (this.#problems.size > 0) throw new ForcefieldError(listed(this.#problems));
  }
}
