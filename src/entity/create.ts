import { UsageError } from "../errors.ts";
import { Entity } from "./entity.ts";
import {
  checked,
  entityChanges,
  newChain,
  type BondFields,
  type ChainInit,
  type EntityFields,
} from "./fields.ts";

/** A bond of a new entity, between the atoms with these indices. */
export interface BondInit extends BondFields {
  readonly first: number;
  readonly second: number;
}

/** A new entity. */
export interface EntityInit extends EntityFields {
  readonly chains?: readonly ChainInit[];
  /** When given, these are all its bonds. Otherwise templates and distances supply them. */
  readonly bonds?: readonly BondInit[];
}

/** An entity from plain values, which are checked and copied. */
export function createEntity({ chains = [], bonds, ...fields }: EntityInit = {}): Entity {
  let atomCount = 0;
  return new Entity({
    name: "",
    title: "",
    ...entityChanges(fields),
    chains: chains.map((chain) => newChain(chain, () => atomCount++)),
    bondsAreComplete: bonds !== undefined,
    bonds: (bonds ?? []).map(({ first, second, ...rest }) => {
      const exist = [first, second].every((i) => Number.isInteger(i) && i >= 0 && i < atomCount);
      if (!exist || first === second) {
        throw new UsageError(
          `cannot bond atoms ${first} and ${second}: it takes two of the indices 0 to ${atomCount - 1}`,
        );
      }
      return { first, second, order: "single", ...checked("bond", rest) };
    }),
  });
}
