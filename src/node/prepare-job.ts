import type { Entity } from "../entity/entity.ts";
import type { Forcefield } from "../forcefield/forcefield.ts";
import type { SourceFile } from "../formats/gromacs/source.ts";
import type { ReadOptions } from "../formats/options.ts";
import type { PreparedSystem } from "../prepare/engine.ts";
import type { PrepareOptions } from "../prepare/options.ts";
import { prepare } from "../prepare/prepare.ts";
import type { ResultOptions } from "../report/files.ts";

/** All that decides the result for an input, as plain JSON data that can go to another process. */
export interface PrepareJob {
  /** A name or path for `loadForcefield`. */
  readonly forcefield: string;
  /** Residue databases and parameters that are added to it. */
  readonly residueFiles?: readonly SourceFile[];
  readonly read: ReadOptions;
  readonly select?: string;
  readonly options: Omit<PrepareOptions, "forcefield">;
  readonly result: ResultOptions;
}

async function withResidues(
  forcefield: Forcefield,
  files: readonly SourceFile[],
): Promise<Forcefield> {
  const { addItp, addResidueDatabase } = await import("../formats/gromacs/read-forcefield.ts");
  const parameters = files.filter(({ file }) => /\.(itp|prm)$/i.test(file));
  return addResidueDatabase(
    parameters.reduce((result, file) => addItp(result, file), forcefield),
    files,
  );
}

export async function prepareEntity(
  entity: Entity,
  base: Forcefield,
  { select, options, residueFiles }: PrepareJob,
): Promise<PreparedSystem> {
  const forcefield = residueFiles ? await withResidues(base, residueFiles) : base;
  return prepare(select === undefined ? entity : entity.select(select), { ...options, forcefield });
}
