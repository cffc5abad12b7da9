import type { PreparedSystem } from "./engine.ts";
import type { Finding } from "./finding.ts";

/** Warns of atom types such as `Na+_opc`, whose ending names a water model that is not in use. */
export function checkIonTypes({ topology, forcefield, water }: PreparedSystem): Finding[] {
  const others = forcefield.waterModels.filter(({ name }) => water && name !== water.name);
  const types = new Set<string>();
  for (const { atoms, residues } of topology.moleculeTypes)
    for (const { firstAtom, atomCount } of residues)
      if (atomCount === 1) types.add(atoms[firstAtom].type);
  return [...types].flatMap((type): Finding[] => {
    const model = others.find(({ name }) => type.toLowerCase().endsWith(`_${name.toLowerCase()}`));
    if (!model) return [];
    const message = `the input's ions of type ${type} are fitted to ${model.name}, not ${water?.name}; choose that water model, or change the type in the topology`;
    return [{ kind: "water", level: "warning", message }];
  });
}
