import type { GenerationRules } from "../forcefield/block-terms.ts";
import { parameterText } from "../forcefield/interaction.ts";
import type { BondGraph } from "./bond-graph.ts";
import type { ListedPaths } from "./listed-paths.ts";
import type { StampedTerm } from "./molecule-layout.ts";
import type { TermCollector } from "./term-collector.ts";

export interface DihedralSources {
  readonly graph: BondGraph;
  readonly listed: ListedPaths;
  readonly rules: GenerationRules;
  readonly isHydrogen: Uint8Array;
  readonly impropers: readonly StampedTerm[];
}

/** Calls `visit` with the two ends of each four-atom path around the bond j–k. */
function eachPath(
  { starts, partners }: BondGraph,
  j: number,
  k: number,
  visit: (i: number, l: number) => void,
): void {
  for (let a = starts[j]; a < starts[j + 1]; a++) {
    const i = partners[a];
    if (i === k) continue;
    for (let b = starts[k]; b < starts[k + 1]; b++) {
      if (partners[b] !== j && partners[b] !== i) visit(i, partners[b]);
    }
  }
}

function byParameterText(a: StampedTerm["interaction"], b: StampedTerm["interaction"]): number {
  const [first, second] = [parameterText(a), parameterText(b)];
  return first < second ? -1 : Number(first > second);
}

/** Adds the proper dihedrals: all that blocks list, and the generated ones that the rules keep. */
export function addDihedrals(terms: TermCollector, sources: DihedralSources): void {
  const { graph, listed, rules, isHydrogen, impropers } = sources;
  const bondKey = (j: number, k: number): number =>
    Math.min(j, k) * isHydrogen.length + Math.max(j, k);
  const underImproper = new Set(
    rules.dropDihedralsOnImpropers ? impropers.map(({ atoms }) => bondKey(atoms[1], atoms[2])) : [],
  );
  const generated = terms.list("dihedrals", rules.dihedralForm, 4);
  const served = new Set<number>();
  const path = new Int32Array(4);
  const unlisted: number[] = [];
  let unlistedCount = 0;
  let hasListed = false;
  const visit = (i: number, l: number): void => {
    path[0] = i;
    path[3] = l;
    const found = listed.find(path);
    if (found.length === 0) {
      unlisted[unlistedCount++] = i;
      unlisted[unlistedCount++] = l;
      return;
    }
    hasListed = true;
    for (const interaction of found.toSorted(byParameterText))
      terms.add("dihedrals", path, interaction);
  };
  const addUnlisted = (at: number): void => {
    path[0] = unlisted[at];
    path[3] = unlisted[at + 1];
    generated.add(path);
  };
  const hydrogensAt = (at: number): number =>
    isHydrogen[unlisted[at]] + isHydrogen[unlisted[at + 1]];

  for (let j = 0; j < isHydrogen.length; j++) {
    for (let at = graph.starts[j]; at < graph.starts[j + 1]; at++) {
      const k = graph.partners[at];
      if (k < j) continue;
      path[1] = j;
      path[2] = k;
      unlistedCount = 0;
      hasListed = false;
      eachPath(graph, j, k, visit);
      if (!rules.keepAllDihedrals && (hasListed || unlistedCount > 0)) served.add(bondKey(j, k));
      if (unlistedCount === 0 || (underImproper.size > 0 && underImproper.has(bondKey(j, k))))
        continue;
      if (rules.keepAllDihedrals) {
        for (let n = 0; n < unlistedCount; n += 2) addUnlisted(n);
      } else if (!hasListed) {
        let best = 0;
        for (let n = 2; n < unlistedCount; n += 2) if (hydrogensAt(n) < hydrogensAt(best)) best = n;
        addUnlisted(best);
      }
    }
  }

  // GROMACS prunes listed dihedrals that follow no path as if it had generated them.
  for (const { atoms, interaction } of listed.leftOver("dihedrals")) {
    const key = bondKey(atoms[1], atoms[2]);
    if (underImproper.has(key) || (served.has(key) && atoms[1] < atoms[2])) continue;
    if (!rules.keepAllDihedrals) served.add(key);
    terms.add("dihedrals", atoms, interaction);
  }
}
