import type { Problem } from "../errors.ts";
import { needsNoLookup, ParameterResolver, type AtomScope } from "./parameter-resolver.ts";
import type { SystemTopology } from "./system-topology.ts";
import { TermListBuilder } from "./term-collector.ts";
import type { TermList } from "./topology.ts";

/** The terms of a list that stand for all: one for each combination of types. */
function distinctTerms(
  list: TermList,
  typeIds: ArrayLike<number>,
  typeCount: number,
): Iterable<number> {
  const { atoms, atomsPerTerm, interactionIndices } = list;
  if (list.form === "cmap" || typeCount ** atomsPerTerm > Number.MAX_SAFE_INTEGER)
    return interactionIndices.keys();
  const terms = new Map<number, number>();
  for (let term = 0; term < interactionIndices.length; term++) {
    if (interactionIndices[term] >= 0) continue;
    let key = 0;
    for (let at = term * atomsPerTerm; at < (term + 1) * atomsPerTerm; at++)
      key = key * typeCount + typeIds[atoms[at]];
    terms.set(key, term);
  }
  return terms.values();
}

function lookUp(system: SystemTopology, which: "distinct" | "all"): Problem[] {
  const resolver = new ParameterResolver(system);
  const { generatePairs } = system.parameters.defaults;
  const scopes = system.moleculeTypes.map((molecule) => resolver.scopeOf(molecule));
  for (const scope of [...scopes, resolver.intermolecularScope()]) {
    for (const list of scope.terms) {
      if (needsNoLookup(list.form) || (list.form === "pair" && generatePairs)) continue;
      const find = resolver.lookup(scope, list);
      const terms =
        which === "all"
          ? list.interactionIndices.keys()
          : distinctTerms(list, scope.typeIds, resolver.typeCount);
      for (const term of terms) find(term);
    }
  }
  return resolver.problems;
}

/** The atom types and terms of a system for which grompp would find no parameters. */
export function findMissingParameters(system: SystemTopology): Problem[] {
  // Only a report needs every term, to name the first and count the rest.
  return lookUp(system, "distinct").length === 0 ? [] : lookUp(system, "all");
}

/**
 * The system with the parameters of every bonded term on the term itself, found by grompp's rules.
 * A dihedral of several terms is listed once for each. 1-4 pairs stay by type. Throws a
 * ForcefieldError that names the atoms and types of all terms that have no parameters.
 */
export function resolveParameters(system: SystemTopology): SystemTopology {
  const resolver = new ParameterResolver(system);
  const resolve = (scope: AtomScope): TermList[] =>
    scope.terms.map((list) => {
      const { kind, form, atomsPerTerm: width } = list;
      const find = resolver.lookup(scope, list);
      const resolved = new TermListBuilder(kind, form, width);
      for (let term = 0; term < list.interactionIndices.length; term++) {
        const atoms = list.atoms.subarray(term * width, (term + 1) * width);
        for (const interaction of find(term)) resolved.add(atoms, interaction);
      }
      return resolved.finish();
    });
  const moleculeTypes = system.moleculeTypes.map((molecule) => ({
    ...molecule,
    terms: resolve(resolver.scopeOf(molecule)),
  }));
  const intermolecularTerms = resolve(resolver.intermolecularScope());
  resolver.stopOnProblems();
  return { ...system, moleculeTypes, intermolecularTerms };
}
