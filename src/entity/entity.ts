import type { EntityData } from "./data.ts";

/** What can be read from an entity or a view of one. */
export abstract class Structure {
  /** @internal The stored tree, cut down to the atoms of a view. */
  abstract readonly data: EntityData;
}

/** An immutable molecular structure: chains of residues of atoms. */
export class Entity extends Structure {
  /** @internal */
  readonly data: EntityData;

  /** @internal */
  constructor(data: EntityData) {
    super();
    this.data = data;
  }
}
