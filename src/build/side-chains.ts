import { chiAtomNames } from "../chemistry/amino-acids.ts";
import { completeResidues } from "./complete-residues.ts";
import { templateOf } from "./completion/template.ts";
import type { Conformer } from "./conformer.ts";
import type { ModelResidue } from "./model-residue.ts";
import { builtAtom } from "./peptide-link.ts";

/** Sets χ1, χ2 and so on, in radians. */
export function setChi(residue: Conformer, chi: readonly number[]): void {
  const names = chiAtomNames(residue.component.name);
  chi.forEach((value, index) => residue.setTorsion(names[index], value));
}

/** The atoms that move with the χ angles after the first `fixedCount`. */
function freeAtoms(residueName: string, fixedCount: number): Set<string> {
  const free = new Set<string>();
  if (residueName === "PRO") return free;
  for (const { name, path, chi } of templateOf(residueName).steps) {
    if (chi >= fixedCount || free.has(path[2])) free.add(name);
  }
  return free;
}

/** Packs the side chains of one chain, keeping the χ angles in `given`. */
export function packSideChains(
  chain: readonly Conformer[],
  given: ReadonlyMap<Conformer, readonly number[]>,
): void {
  const residues = chain.map((residue, index): ModelResidue => {
    const { name } = residue.component;
    const free = freeAtoms(name, given.get(residue)?.length ?? 0);
    const kept = [...residue.positions].filter(([atom]) => !free.has(atom));
    return {
      name,
      atoms: kept.map(([atom, position]) => builtAtom(0, atom, position)),
      previous: index - 1,
      next: index + 1 < chain.length ? index + 1 : -1,
      isRepairable: true,
      disulfidePartner: -1,
    };
  });
  for (const [index, completion] of completeResidues(residues, () => 0)) {
    if ("trimmed" in completion) continue;
    for (const atom of completion.built) chain[index].positions.set(atom.name, atom);
  }
}
