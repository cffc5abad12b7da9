import { writeRestraints } from "../formats/gromacs/write-molecule.ts";
import { writeStandalone, type OptionalTerms } from "../formats/gromacs/write-standalone.ts";
import type { MoleculeType } from "../topology/topology.ts";
import { withSolvent, type SystemParts } from "./resolve-system.ts";
import { DEFAULT_RESTRAINT_FORCE } from "./system-files.ts";

/**
 * A system's topology as one file with no include and every bonded parameter on its line. It
 * defines the force field's water and ions for `gmx solvate` and `gmx genion`, and has position
 * restraints under `POSRES` and `POSRES_WATER`.
 */
export function standaloneTopology(system: SystemParts): Uint8Array {
  const own = new Set(system.topology.moleculeTypes.map(({ name }) => name));
  const restraintsOf = (molecule: MoleculeType): OptionalTerms[] => {
    const isWater = molecule.name === system.water?.moleculeName;
    if (!isWater && !own.has(molecule.name)) return [];
    const restrained = isWater ? { ...molecule, atoms: molecule.atoms.slice(0, 1) } : molecule;
    const macro = isWater ? "POSRES_WATER" : "POSRES";
    return [{ macro, write: (out) => writeRestraints(out, restrained, DEFAULT_RESTRAINT_FORCE) }];
  };
  return writeStandalone(withSolvent(system, ["waterInclude", "ionsInclude"]), restraintsOf);
}
