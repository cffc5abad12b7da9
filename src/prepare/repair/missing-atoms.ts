// Stage: build the heavy atoms that residues lack, and take out stubs that nothing can be built on.
import { missingAtoms } from "../../build/missing-atoms.ts";
import type { Run } from "../run.ts";
import type { Site } from "../site.ts";
import { findStandardAtom, modelOf } from "./standard-names.ts";
import { removeAtoms } from "./strays.ts";

function unlink(site: Site): void {
  if (site.previous) site.previous.next = undefined;
  if (site.next) site.next.previous = undefined;
}

/** Returns the chains without the residues that were trimmed. */
export async function buildMissingAtoms(chains: readonly Site[][], run: Run): Promise<Site[][]> {
  const sites = chains.flat();
  const model = modelOf(sites);
  if (model.every((residue) => missingAtoms(residue).length === 0)) return [...chains];
  const { completeResidues } = await import("../../build/complete-residues.ts");
  const trimmed = new Set<Site>();
  for (const [at, completion] of completeResidues(model, () => run.nextAtomId())) {
    const site = sites[at];
    if ("trimmed" in completion) {
      run.warn("dropped", site, `left out: ${completion.trimmed}`);
      unlink(site);
      trimmed.add(site);
      continue;
    }
    const { built, removed = [], note } = completion;
    if (removed.length > 0) {
      removeAtoms(
        site,
        removed.flatMap((name) => findStandardAtom(site, name) ?? []),
      );
      const message = "built anew, as it does not fit the residue's other atoms";
      run.warn("atoms-removed", site, message, { atom: removed.join(", ") });
    }
    site.atoms = [...site.atoms, ...built];
    if (note) run.warn("atoms-built", site, note);
  }
  return chains
    .map((chain) => chain.filter((site) => !trimmed.has(site)))
    .filter((chain) => chain.length > 0);
}

/** One finding for each residue of the input that has heavy atoms built, once all are in place. */
export function reportBuiltAtoms(sites: readonly Site[], run: Run): void {
  for (const site of sites) {
    const built = site.atoms.filter((atom) => run.isBuilt(atom));
    if (built.length === 0 || built.length === site.atoms.length) continue;
    const names = built.map(({ name }) => name).join(", ");
    run.note("atoms-built", site, `built ${names}, which the input lacks`);
  }
}
