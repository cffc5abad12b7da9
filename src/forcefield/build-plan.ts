// Works out once, from names alone, how rules complete a residue. build-atoms.ts follows the plan.
import { elementOfBuilt, parentOf, type AtomRule } from "./atom-rule.ts";

/** An index into the plan's atoms, or the prefixed name of an atom of a neighbouring residue. */
export type AtomReference = number | string;

export interface BuildStep {
  readonly rule: AtomRule;
  readonly controls: readonly AtomReference[];
  /** Where each of the rule's atoms goes; −1 for one that is already there. */
  readonly targets: readonly number[];
  /** Atoms that are on the parent by then, and that the rule takes no account of. */
  readonly obstacles: readonly number[];
  readonly buildsHeavyAtom: boolean;
}

export interface BuildPlan {
  readonly names: readonly string[];
  /** For each atom, its index among those given; −1 when it is built. */
  readonly sources: readonly number[];
  /** For each atom that is built. */
  readonly elements: readonly string[];
  readonly steps: readonly BuildStep[];
}

export interface PlanOptions {
  /** The order in which the given atoms are listed; by default, as given. */
  readonly order?: readonly string[];
  /** Lists atoms as if the rules had built all that they name. */
  readonly asIfBuilt?: boolean;
  readonly bondedTo?: (name: string) => readonly string[];
}

function isForeign(name: string): boolean {
  return name.startsWith("-") || name.startsWith("+");
}

/** The rules that have work to do, each after those that build its control atoms. */
function schedule(given: readonly string[], rules: readonly AtomRule[]): AtomRule[] {
  const placed = new Set(given);
  const scheduled: AtomRule[] = [];
  for (let before = -1; before < placed.size;) {
    before = placed.size;
    for (const rule of rules) {
      const isReady = rule.controls.every((name) => placed.has(name) || isForeign(name));
      if (!isReady || rule.names.every((name) => placed.has(name))) continue;
      scheduled.push(rule);
      for (const name of rule.names) placed.add(name);
    }
  }
  return scheduled;
}

/** As in GROMACS, a built atom directly follows its parent, among the siblings that were given. */
function listAtoms(
  given: readonly string[],
  built: Set<string>,
  rules: readonly AtomRule[],
): string[] {
  const childrenOf = new Map<string, readonly string[]>();
  for (const { controls, names } of rules)
    childrenOf.set(controls[0], childrenOf.get(controls[0])?.concat(names) ?? names);
  const listed = new Set<string>();
  let next = 0;
  const list = (name: string): void => {
    if (listed.has(name)) return;
    listed.add(name);
    const children = childrenOf.get(name);
    if (!children) return;
    for (const child of children) {
      if (built.has(child)) list(child);
      else if (children.includes(given[next])) list(given[next++]);
    }
  };
  while (next < given.length) list(given[next++]);
  return [...new Set([...listed, ...built])];
}

const BONDED_CONTROLS = [0, 2, 1, 1, 1, 3, 2, 0, 1, 1, 0, 0];

/** How many of a rule's control atoms after the parent are bonded to the parent. */
export function bondedControlCount({ method }: AtomRule): number {
  return BONDED_CONTROLS[method];
}

export function planBuild(
  given: readonly string[],
  rules: readonly AtomRule[],
  { order = given, asIfBuilt = false, bondedTo = () => [] }: PlanOptions = {},
): BuildPlan {
  const scheduled = schedule(given, rules);
  const all = new Set([...given, ...scheduled.flatMap((rule) => rule.names)]);
  const buildable = new Set(rules.flatMap((rule) => rule.names));
  const fixed = order.filter((name) => given.includes(name) && !(asIfBuilt && buildable.has(name)));
  const names = listAtoms(fixed, new Set([...all].filter((name) => !fixed.includes(name))), rules);

  const placed = new Set(given);
  const steps = scheduled.map((rule): BuildStep => {
    const known = rule.controls.slice(1, 1 + bondedControlCount(rule));
    const siblings = rule.names.filter((_, at) => parentOf(rule, at) === rule.controls[0]);
    const onParent = new Set([...siblings, ...bondedTo(rule.controls[0])]);
    const step = {
      rule,
      controls: rule.controls.map((name) => (isForeign(name) ? name : names.indexOf(name))),
      targets: rule.names.map((name) => (placed.has(name) ? -1 : names.indexOf(name))),
      obstacles: [...onParent]
        .filter((name) => placed.has(name) && !known.includes(name) && elementOfBuilt(name) !== "")
        .map((name) => names.indexOf(name)),
      buildsHeavyAtom: !["H", ""].includes(elementOfBuilt(rule.names[0])),
    };
    for (const name of rule.names) placed.add(name);
    return step;
  });
  return {
    names,
    sources: names.map((name) => given.indexOf(name)),
    elements: names.map(elementOfBuilt),
    steps,
  };
}
