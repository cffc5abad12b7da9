// Stage: build the heavy atoms that residues lack, and take out stubs that nothing can be built on.
import { missingAtoms } from "../../build/missing-atoms.ts";
import type { ModelResidue } from "../../build/model-residue.ts";
import { sitesAt } from "../addresses.ts";
import type { PrepareOptions } from "../options.ts";
import type { Run } from "../run.ts";
import type { Site } from "../site.ts";
import { findStandardAtom, modelOf } from "./standard-names.ts";
import { removeAtoms } from "./strays.ts";

function unlink(site: Site): void {
  if (site.previous) site.previous.next = undefined;
  if (site.next) site.next.previous = undefined;
}

/** A sulfur that is built goes to the partner that the user named, or keeps away from all. */
function withPartners(
  model: ModelResidue[],
  sites: readonly Site[],
  options: PrepareOptions,
): ModelResidue[] {
  const { disulfides = [], forbiddenDisulfides: forbidden = [] } = options;
  const indexOf = (address: string): number => sites.indexOf(sitesAt(sites, address)[0]);
  const partners = new Map(
    forbidden === "all" ? [] : forbidden.map((address) => [indexOf(address), -1]),
  );
  for (const [a, b] of disulfides.map((pair) => pair.map(indexOf))) partners.set(a, b).set(b, a);
  return model.map((residue, at) => ({
    ...residue,
    disulfidePartner: partners.get(at) ?? (forbidden === "all" ? -1 : undefined),
  }));
}

/** Returns the chains without the residues that were trimmed. */
export async function buildMissingAtoms(
  chains: readonly Site[][],
  options: PrepareOptions,
  run: Run,
): Promise<Site[][]> {
  const sites = chains.flat();
  const model = modelOf(sites);
  if (model.every((residue) => missingAtoms(residue).length === 0)) return [...chains];
  const { completeResidues } = await import("../../build/complete-residues.ts");
  const trimmed = new Set<Site>();
  for (const [at, completion] of completeResidues(withPartners(model, sites, options), () =>
    run.nextAtomId(),
  )) {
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
    if (site.ligand || built.length === 0 || built.length === site.atoms.length) continue;
    const names = built.map(({ name }) => name).join(", ");
    run.note("atoms-built", site, `built ${names}, which the input lacks`);
  }
}
