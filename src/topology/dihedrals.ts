import type { GenerationRules } from "../forcefield/block-terms.ts";
import { parameterText, type Interaction } from "../forcefield/interaction.ts";
import type { BondGraph } from "./bond-graph.ts";
import type { ListedPaths } from "./listed-paths.ts";
import type { StampedTerm } from "./molecule-layout.ts";
import type { TermCollector } from "./term-collector.ts";
import type { TopologyAtom } from "./topology.ts";
import { eachPiece, walkAround, walkDihedrals } from "./walks.ts";

export interface DihedralSources {
  readonly graph: BondGraph;
  readonly listed: ListedPaths;
  readonly rules: GenerationRules;
  readonly atoms: readonly TopologyAtom[];
  readonly impropers: readonly StampedTerm[];
}

function byParameterText(a: Interaction, b: Interaction): number {
  const first = a.macro ?? parameterText(a);
  const second = b.macro ?? parameterText(b);
  return first < second ? -1 : Number(first > second);
}

function inOrder(terms: readonly Interaction[]): readonly Interaction[] {
  return terms.length > 1 ? terms.toSorted(byParameterText) : terms;
}

/** Adds the proper dihedrals: all that blocks list, and the generated ones that the rules keep. */
export function addDihedrals(terms: TermCollector, sources: DihedralSources): void {
  const { graph, listed, rules, atoms: all, impropers } = sources;
  const bondKey = (j: number, k: number): number => Math.min(j, k) * all.length + Math.max(j, k);
  const dropped = rules.dropDihedralsOnImpropers ? impropers : [];
  const underImproper = new Set(dropped.map(({ atoms }) => bondKey(atoms[1], atoms[2])));
  const generated = terms.list("dihedrals", rules.dihedralForm, 4);
  const served = new Set<number>();
  const isHydrogen = (atom: number): number => Number(all[atom].name[0] === "H");
  const path = new Int32Array(4);

  /** The paths round one bond: the listed ones first, as in GROMACS. */
  const addAround = (paths: Int32Array): void => {
    const key = bondKey(paths[1], paths[2]);
    let unlisted = listed.mayBeInner[paths[1]] && listed.mayBeInner[paths[2]] ? 0 : paths.length;
    for (let at = unlisted; at < paths.length; at += 4) {
      for (let n = 0; n < 4; n++) path[n] = paths[at + n];
      const found = inOrder(listed.find(path));
      for (let n = 0; n < found.length; n++) terms.add("dihedrals", path, found[n]);
      if (found.length === 0) for (let n = 0; n < 4; n++) paths[unlisted++] = path[n];
    }
    if (!rules.keepAllDihedrals) served.add(key);
    if (underImproper.has(key)) return;
    if (rules.keepAllDihedrals) return generated.addPlain(paths.subarray(0, unlisted));
    if (unlisted < paths.length) return;
    const hydrogensAt = (at: number): number => isHydrogen(paths[at]) + isHydrogen(paths[at + 3]);
    let best = 0;
    for (let at = 4; at < paths.length; at += 4) if (hydrogensAt(at) < hydrogensAt(best)) best = at;
    generated.addPlain(paths.subarray(best, best + 4));
  };
  const addBondByBond = (paths: Int32Array): void => {
    for (let from = 0, to = 4; from < paths.length; to += 4) {
      if (to < paths.length && paths[to + 2] === paths[from + 2]) continue;
      addAround(paths.subarray(from, to));
      from = to;
    }
  };
  const isSpecial = listed.mayBeInner.slice();
  if (!rules.keepAllDihedrals) isSpecial.fill(1);
  for (const { atoms } of dropped) isSpecial[Math.min(atoms[1], atoms[2])] = 1;
  walkAround(walkDihedrals, graph, isSpecial, generated.addPlain, (j) =>
    eachPiece(walkDihedrals, graph, j, j + 1, addBondByBond),
  );

  // GROMACS prunes listed dihedrals that follow no path as if it had generated them.
  for (const { atoms, interaction } of listed.leftOver()) {
    const key = bondKey(atoms[1], atoms[2]);
    if (underImproper.has(key) || (served.has(key) && atoms[1] < atoms[2])) continue;
    if (!rules.keepAllDihedrals) served.add(key);
    terms.add("dihedrals", atoms, interaction);
  }
}
