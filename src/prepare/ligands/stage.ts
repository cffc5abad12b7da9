import type { EntityData } from "../../entity/data.ts";
import type { AddedParameters } from "../../topology/topology.ts";
import type { PrepareOptions } from "../options.ts";
import type { Run } from "../run.ts";
import type { Site } from "../site.ts";
import { placeLigands, withPoses } from "./place.ts";
import { readLigands } from "./read.ts";

/** What ligands add to a run. */
export interface LigandStage {
  /** With the poses that come from coordinate files. */
  readonly entity: EntityData;
  readonly addedParameters?: AddedParameters;
  readonly place?: (chains: readonly Site[][], run: Run) => void;
}

export async function openLigands(
  input: EntityData,
  options: PrepareOptions,
): Promise<LigandStage> {
  const { types, addedParameters, findings } = await readLigands(options);
  const [entity, posed] = withPoses(input, types);
  const place = (chains: readonly Site[][], run: Run): void => {
    run.findings.push(...findings);
    for (const { residue } of posed)
      run.note(
        "ligand",
        undefined,
        `the structure has no ${residue}, so it lies where its coordinate file has it`,
      );
    placeLigands(chains, types, run);
  };
  return { entity, addedParameters, place };
}
