// A prepared system with its parameters, as grompp will see it.
import type { Problem } from "../errors.ts";
import { expandTerms } from "../formats/gromacs/expand-terms.ts";
import { resolverOf } from "../formats/gromacs/includes.ts";
import { readItp } from "../formats/gromacs/read-itp.ts";
import { inLeapOrder } from "../topology/leap-order.ts";
import { findMissingParameters } from "../topology/resolve.ts";
import type { SystemTopology } from "../topology/system-topology.ts";
import type { PreparedSystem } from "./engine.ts";
import { forcefieldIncludes } from "./system-files.ts";

/** What a topology's parameters follow from. */
export type SystemParts = Pick<PreparedSystem, "topology" | "forcefield" | "water" | "ions">;

function ownMolecules({
  topology: { addedParameters, ...topology },
  forcefield,
}: SystemParts): SystemTopology {
  const parameters = addedParameters
    ? addedParameters.atomTypes
        .reduce((set, type) => set.withAtomType(type), forcefield.parameters)
        .withInteractions(addedParameters.interactions)
    : forcefield.parameters;
  const moleculeTypes = expandTerms(topology.moleculeTypes, parameters.macros);
  return { ...topology, moleculeTypes, parameters, intermolecularTerms: [] };
}

/** The atom types and terms of a system for which grompp would find no parameters. */
export function checkParameters(system: SystemParts): Problem[] {
  return findMissingParameters(ownMolecules(system));
}

/** With the molecule types of these files of the force field. */
export function withSolvent(
  system: SystemParts,
  kinds: readonly ("waterInclude" | "ionsInclude")[],
  defines: Readonly<Record<string, string>> = {},
): SystemTopology {
  const own = ownMolecules(system);
  const { name, includes } = system.forcefield.data;
  const paths = forcefieldIncludes(system, "");
  const lines = kinds
    .flatMap((kind) => paths[kind] ?? [])
    .map((path) => `#include "${path.slice(1)}"\n`);
  if (lines.length === 0) return inLeapOrder(own);
  const { moleculeTypes, parameters } = readItp(
    { file: `${name}.ff`, content: lines.join("") },
    { base: own.parameters, defines, resolveInclude: resolverOf(includes, `${name}.ff`) },
  );
  return inLeapOrder({
    ...own,
    parameters,
    moleculeTypes: [...own.moleculeTypes, ...moleculeTypes],
  });
}

/** A prepared system's topology with its water and parameters, for `computeEnergy` and `minimize`. */
export function systemTopology(system: SystemParts): SystemTopology {
  const hasWater = system.topology.molecules.some(
    ({ name }) => name === system.water?.moleculeName,
  );
  if (system.ions?.length) return withSolvent(system, ["waterInclude", "ionsInclude"]);
  return withSolvent(system, hasWater ? ["waterInclude"] : []);
}
