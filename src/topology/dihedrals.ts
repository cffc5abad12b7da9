import type { GenerationRules } from "../forcefield/block-terms.ts";
import { parameterText } from "../forcefield/interaction.ts";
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

function byParameterText(a: StampedTerm["interaction"], b: StampedTerm["interaction"]): number {
  const [first, second] = [parameterText(a), parameterText(b)];
  return first < second ? -1 : Number(first > second);
}

/** Adds the proper dihedrals: all that blocks list, and the generated ones that the rules keep. */
export function addDihedrals(terms: TermCollector, sources: DihedralSources): void {
  const { graph, listed, rules, atoms: all, impropers } = sources;
  const bondKey = (j: number, k: number): number => Math.min(j, k) * all.length + Math.max(j, k);
  const dropped = rules.dropDihedralsOnImpropers ? impropers : [];
  const underImproper = new Set(dropped.map(({ atoms }) => bondKey(atoms[1], atoms[2])));
  const generated = terms.list("dihedrals", rules.dihedralForm, 4);
  const served = new Set<number>();
  const hydrogensIn = (path: readonly number[]): number =>
    Number(all[path[0]].name[0] === "H") + Number(all[path[3]].name[0] === "H");

  const addAround = (paths: readonly number[][]): void => {
    const key = bondKey(paths[0][1], paths[0][2]);
    const unlisted = paths.filter((path) => {
      const found = listed.find(path);
      if (found.length === 0) return true;
      for (const interaction of found.toSorted(byParameterText))
        terms.add("dihedrals", path, interaction);
      return false;
    });
    if (!rules.keepAllDihedrals) served.add(key);
    if (underImproper.has(key)) return;
    if (rules.keepAllDihedrals) unlisted.forEach((path) => generated.add(path));
    else if (unlisted.length === paths.length)
      generated.add(
        paths.reduce((best, path) => (hydrogensIn(path) < hydrogensIn(best) ? path : best)),
      );
  };
  const isSpecial = listed.mayBeInner.slice();
  if (!rules.keepAllDihedrals) isSpecial.fill(1);
  for (const { atoms } of dropped) isSpecial[Math.min(atoms[1], atoms[2])] = 1;
  walkAround(walkDihedrals, graph, isSpecial, generated.addPlain, (j) =>
    eachPiece(walkDihedrals, graph, j, j + 1, (atoms) => {
      let paths: number[][] = [];
      for (let at = 0; at < atoms.length; at += 4) {
        paths.push([atoms[at], j, atoms[at + 2], atoms[at + 3]]);
        if (at + 4 < atoms.length && atoms[at + 6] === atoms[at + 2]) continue;
        addAround(paths);
        paths = [];
      }
    }),
  );

  // GROMACS prunes listed dihedrals that follow no path as if it had generated them.
  for (const { atoms, interaction } of listed.leftOver()) {
    const key = bondKey(atoms[1], atoms[2]);
    if (underImproper.has(key) || (served.has(key) && atoms[1] < atoms[2])) continue;
    if (!rules.keepAllDihedrals) served.add(key);
    terms.add("dihedrals", atoms, interaction);
  }
}
