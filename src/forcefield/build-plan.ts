// Works out once, from names alone, how rules complete a residue. build-atoms.ts follows the plan.
import { elementOfBuilt, parentOf, type AtomRule } from "./atom-rule.ts";
import { isForeign } from "./block-terms.ts";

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

/** The rules that have work to do, each after those that build its control atoms. */
function schedule(given: readonly string[], rules: readonly AtomRule[]): AtomRule[] {
  const placed = new Set(given);
  const isPlaced = (name: string): boolean => placed.has(name);
  const isThere = (name: string): boolean => placed.has(name) || isForeign(name);
  const place = (name: string): unknown => placed.add(name);
  const scheduled: AtomRule[] = [];
  for (let waiting = rules, before = -1; before < placed.size;) {
    before = placed.size;
    waiting = waiting.filter((rule) => {
      if (!rule.controls.every(isThere)) return true;
      if (!rule.names.every(isPlaced)) scheduled.push(rule);
      rule.names.forEach(place);
      return false;
    });
  }
  return scheduled;
}

/** As in GROMACS, a built atom directly follows its parent, among the siblings that were given. */
function listAtoms(
  given: readonly string[],
  built: readonly string[],
  rules: readonly AtomRule[],
): string[] {
  const childrenOf = new Map<string, readonly string[]>();
  rules.forEach(({ controls, names }) =>
    childrenOf.set(controls[0], childrenOf.get(controls[0])?.concat(names) ?? names),
  );
  const listed = new Set<string>();
  let next = 0;
  const list = (name: string): void => {
    if (listed.has(name)) return;
    listed.add(name);
    const children = childrenOf.get(name);
    for (let at = 0; children && at < children.length; at++) {
      if (built.includes(children[at])) list(children[at]);
      else if (children.includes(given[next])) list(given[next++]);
    }
  };
  while (next < given.length) list(given[next++]);
  built.forEach((name) => listed.add(name));
  return [...listed];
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
  const all = given.concat(...scheduled.map((rule) => rule.names));
  const buildable = asIfBuilt ? ([] as string[]).concat(...rules.map((rule) => rule.names)) : [];
  const fixed = order.filter((name) => given.includes(name) && !buildable.includes(name));
  const names = listAtoms(
    fixed,
    all.filter((name) => !fixed.includes(name)),
    rules,
  );

  const placed = given.slice();
  const indexOf = (name: string): number => names.indexOf(name);
  const refer = (name: string): AtomReference => (isForeign(name) ? name : names.indexOf(name));
  const targetOf = (name: string): number => (placed.includes(name) ? -1 : names.indexOf(name));
  const steps = scheduled.map((rule): BuildStep => {
    const known = rule.controls.slice(1, 1 + bondedControlCount(rule));
    const siblings = rule.names.filter((_, at) => parentOf(rule, at) === rule.controls[0]);
    const obstacles = siblings
      .concat(bondedTo(rule.controls[0]))
      .filter(
        (name, at, onParent) =>
          !known.includes(name) &&
          placed.includes(name) &&
          onParent.indexOf(name) === at &&
          elementOfBuilt(name) !== "",
      );
    const element = elementOfBuilt(rule.names[0]);
    const step = {
      rule,
      controls: rule.controls.map(refer),
      targets: rule.names.map(targetOf),
      obstacles: obstacles.map(indexOf),
      buildsHeavyAtom: element !== "H" && element !== "",
    };
    placed.push(...rule.names);
    return step;
  });
  return {
    names,
    sources: names.map((name) => given.indexOf(name)),
    elements: names.map(elementOfBuilt),
    steps,
  };
}
