import type { SecondaryStructure } from "../entity/data.ts";
import type { Chain } from "../entity/chain.ts";
import { checkIsEntity, Entity, type Structure } from "../entity/entity.ts";
import { dsspCodes } from "../entity/secondary-structure.ts";

/**
 * DSSP's code for each residue; undefined for all but amino acids with N, CA, C and O. The whole
 * entity is taken into account, so a strand keeps its partner in another chain.
 */
export function secondaryStructure(part: Structure | Chain): (SecondaryStructure | undefined)[] {
  const codes = dsspCodes(("entity" in part ? part : part.structure).entity);
  return part.residues.map(({ source }) => codes.get(source));
}

/** The entity with each residue's `secondaryStructure` set by DSSP. Later edits keep those codes. */
export function assignSecondaryStructure(entity: Entity): Entity {
  checkIsEntity(entity);
  const codes = dsspCodes(entity);
  const chains = entity.chains.map(({ data, residues }) => ({
    ...data,
    residues: residues.map((residue) => {
      const code = codes.get(residue);
      const isSame = code === residue.secondaryStructure;
      return isSame ? residue.data : { ...residue.data, secondaryStructure: code };
    }),
  }));
  return new Entity({ ...entity.data, chains });
}
