import type { Entity } from "../entity/entity.ts";
import type { Forcefield } from "../forcefield/forcefield.ts";
import type { ReadOptions } from "../formats/options.ts";
import type { PreparedSystem } from "../prepare/engine.ts";
import type { PrepareOptions } from "../prepare/options.ts";
import { prepare } from "../prepare/prepare.ts";
import type { ResultOptions } from "../report/files.ts";

/** All that decides the result for an input, as plain JSON data that can go to another process. */
export interface PrepareJob {
  /** A name or path for `loadForcefield`. */
  readonly forcefield: string;
  readonly read: ReadOptions;
  readonly select?: string;
  readonly options: Omit<PrepareOptions, "forcefield">;
  readonly result: ResultOptions;
}

export function prepareEntity(
  entity: Entity,
  forcefield: Forcefield,
  { select, options }: PrepareJob,
): Promise<PreparedSystem> {
  return prepare(select === undefined ? entity : entity.select(select), { ...options, forcefield });
}
