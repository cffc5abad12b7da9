// From residue templates to a molecule type, with terms in the order in which pdb2gmx writes them.
import { TERM_KINDS, type GenerationRules } from "../forcefield/block-terms.ts";
import {
  bareInteraction,
  isParametrized,
  parameterText,
  type Interaction,
} from "../forcefield/interaction.ts";
import { areWithin, bondGraph, type BondGraph } from "./bond-graph.ts";
import { addDihedrals } from "./dihedrals.ts";
import { ListedPaths } from "./listed-paths.ts";
import { MoleculeLayout, type PlacedResidue, type StampedTerm } from "./molecule-layout.ts";
import { TermCollector } from "./term-collector.ts";
import type { MoleculeType } from "./topology.ts";

/** An atom, by the index of its residue in the molecule. */
export interface AtomAddress {
  readonly residue: number;
  readonly name: string;
}

export interface MoleculePlan {
  readonly name: string;
  readonly residues: readonly PlacedResidue[];
  /** Bonds and impropers that no block lists, such as disulfides. */
  readonly specialBonds?: readonly (readonly AtomAddress[])[];
  readonly specialImpropers?: readonly (readonly AtomAddress[])[];
  /** True by default. */
  readonly cmap?: boolean;
  /** Hears of an improper that is left out because one of its atoms is absent. */
  readonly onAbsentImproper?: (residue: number, improper: Interaction) => void;
}

function pairKey(layout: MoleculeLayout, i: number, j: number): number {
  return Math.min(i, j) * layout.atoms.length + Math.max(i, j);
}

function addBonds(
  terms: TermCollector,
  layout: MoleculeLayout,
  graph: BondGraph,
  bonds: readonly StampedTerm[],
  rules: GenerationRules,
): void {
  // Of a bond that is listed twice, GROMACS keeps the one with the longer parameter text.
  const explicit = new Map<number, Interaction>();
  for (const { atoms, interaction } of bonds) {
    if (!isParametrized(interaction) && interaction.form === rules.bondForm) continue;
    const key = pairKey(layout, atoms[0], atoms[1]);
    const other = explicit.get(key);
    if (!other || parameterText(interaction).length > parameterText(other).length) {
      explicit.set(key, interaction);
    }
  }
  const plain = terms.list("bonds", rules.bondForm, 2);
  const bond = new Int32Array(2);
  for (let i = 0; i < layout.atoms.length; i++) {
    for (let at = graph.starts[i]; at < graph.starts[i + 1]; at++) {
      bond[0] = i;
      bond[1] = graph.partners[at];
      if (bond[1] < i) continue;
      const interaction = explicit.size > 0 ? explicit.get(pairKey(layout, i, bond[1])) : undefined;
      if (interaction) terms.add("bonds", bond, interaction);
      else plain.add(bond);
    }
  }
}

function addAngles(
  terms: TermCollector,
  { starts, partners }: BondGraph,
  listed: ListedPaths,
  rules: GenerationRules,
): void {
  const plain = terms.list("angles", rules.angleForm, 3);
  const path = new Int32Array(3);
  for (let j = 0; j + 1 < starts.length; j++) {
    for (let a = starts[j]; a < starts[j + 1]; a++) {
      for (let b = a + 1; b < starts[j + 1]; b++) {
        path[0] = partners[a];
        path[1] = j;
        path[2] = partners[b];
        const found = listed.find(path);
        if (found.length > 0) terms.add("angles", path, found[found.length - 1]);
        else plain.add(path);
      }
    }
  }
  for (const { atoms, interaction } of listed.leftOver("angles"))
    terms.add("angles", atoms, interaction);
}

/** Adds the pairs of atoms whose shortest path has three bonds, unless `isWanted` says no. */
function addPairs(
  terms: TermCollector,
  { starts, partners }: BondGraph,
  isWanted: (i: number, l: number) => boolean,
): void {
  const list = terms.list("pairs", "pair", 2);
  const reachedFrom = new Int32Array(starts.length).fill(-1);
  const queue = new Int32Array(starts.length);
  const pair = new Int32Array(2);
  for (let i = 0; i + 1 < starts.length; i++) {
    queue[0] = reachedFrom[i] = i;
    let shell = 0;
    let end = 1;
    for (let depth = 0; depth < 3; depth++) {
      for (const shellEnd = end; shell < shellEnd; shell++) {
        for (let at = starts[queue[shell]]; at < starts[queue[shell] + 1]; at++) {
          const atom = partners[at];
          if (reachedFrom[atom] === i) continue;
          reachedFrom[atom] = i;
          let place = end++;
          for (; place > shellEnd && queue[place - 1] > atom; place--)
            queue[place] = queue[place - 1];
          queue[place] = atom;
        }
      }
    }
    pair[0] = i;
    for (; shell < end; shell++) {
      pair[1] = queue[shell];
      if (pair[1] > i && isWanted(i, pair[1])) list.add(pair);
    }
  }
}

function addExclusions(
  terms: TermCollector,
  excluded: ReadonlySet<number>,
  graph: BondGraph,
  depth: number,
): void {
  const atomCount = graph.starts.length - 1;
  for (const key of [...excluded].sort((a, b) => a - b)) {
    const pair = [Math.floor(key / atomCount), key % atomCount];
    if (!areWithin(graph, pair[0], pair[1], depth))
      terms.list("exclusions", "exclusion", 2).add(pair);
  }
}

function byEndsThenMiddle({ atoms: a }: StampedTerm, { atoms: b }: StampedTerm): number {
  return a[0] - b[0] || a[3] - b[3] || a[1] - b[1] || a[2] - b[2];
}

function generateTerms(terms: TermCollector, layout: MoleculeLayout, plan: MoleculePlan): void {
  const { rules } = plan.residues[0].template.block;
  const special = (list: MoleculePlan["specialBonds"], interaction: Interaction): StampedTerm[] =>
    (list ?? [])
      .map((term) => ({
        atoms: term.map(({ residue, name }) => layout.find(residue, name)),
        interaction,
      }))
      .filter(({ atoms }) => !atoms.includes(-1));

  const bonds = layout
    .stamp("bonds")
    .concat(special(plan.specialBonds, bareInteraction(rules.bondForm)));
  const impropers = layout
    .stamp("impropers", plan.onAbsentImproper)
    .map((term) =>
      term.atoms[3] < term.atoms[0] ? { ...term, atoms: term.atoms.toReversed() } : term,
    )
    .concat(special(plan.specialImpropers, bareInteraction(rules.improperForm)))
    .sort(byEndsThenMiddle);
  const keysOf = (list: readonly StampedTerm[]): Set<number> =>
    new Set(list.map(({ atoms }) => pairKey(layout, atoms[0], atoms[1])));
  const excluded = keysOf(layout.stamp("exclusions"));
  const ownPairs = keysOf(layout.stamp("pairs"));
  const graph = bondGraph(layout.atoms.length, bonds);
  const listed = new ListedPaths(layout);
  const isHydrogen = new Uint8Array(layout.atoms.length);
  layout.atoms.forEach(({ name }, at) => (isHydrogen[at] = Number(name.startsWith("H"))));

  addBonds(terms, layout, graph, bonds, rules);
  addPairs(terms, graph, (i, l) => {
    if (!rules.hydrogenPairs && isHydrogen[i] && isHydrogen[l]) return false;
    if (excluded.size + ownPairs.size === 0) return true;
    return !excluded.has(pairKey(layout, i, l)) && !ownPairs.has(pairKey(layout, i, l));
  });
  addExclusions(terms, excluded, graph, rules.exclusionDepth);
  addAngles(terms, graph, listed, rules);
  addDihedrals(terms, { graph, listed, rules, isHydrogen, impropers });
  for (const { atoms, interaction } of impropers) terms.add("impropers", atoms, interaction);
}

/** The residues' blocks must share their generation rules. */
export function generateMolecule(plan: MoleculePlan): MoleculeType {
  const layout = new MoleculeLayout(plan.residues);
  const { listedTermsOnly, exclusionDepth } = plan.residues[0].template.block.rules;
  const terms = new TermCollector();
  if (!listedTermsOnly) generateTerms(terms, layout, plan);
  for (const kind of listedTermsOnly
    ? TERM_KINDS
    : (["pairs", "cmaps", "constraints", "others"] as const)) {
    if (kind === "cmaps" && plan.cmap === false) continue;
    for (const { atoms, interaction } of layout.stamp(kind)) terms.add(kind, atoms, interaction);
  }
  return {
    name: plan.name,
    exclusionDepth,
    atoms: layout.atoms,
    residues: plan.residues.map(({ template, name, number, insertionCode }, at) => ({
      name,
      number,
      insertionCode,
      firstAtom: layout.firstAtoms[at],
      atomCount: template.atoms.length,
      charge: template.charge,
      block: template.block.name,
    })),
    terms: terms.finish(),
  };
}
