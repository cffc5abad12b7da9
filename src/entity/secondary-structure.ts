import { parentAminoAcid } from "../chemistry/residue-classes.ts";
import type { SecondaryStructure } from "./data.ts";
import { dssp, type DsspResidue } from "./dssp.ts";
import type { Entity } from "./entity.ts";
import type { Residue } from "./residue.ts";

/** Force fields rename the oxygens of the last residue. */
const BACKBONE_NAMES = [["N"], ["CA"], ["C"], ["O", "OC1", "OT1", "O1"]];

const codesByEntity = new WeakMap<Entity, ReadonlyMap<Residue, SecondaryStructure>>();

function backboneOf(residue: Residue): DsspResidue | undefined {
  const [n, ca, c, o] = BACKBONE_NAMES.map((names) =>
    names.map((name) => residue.records.find((atom) => atom.name === name)).find(Boolean),
  );
  if (!(n && ca && c && o && residue.isPeptide)) return undefined;
  const isProline = parentAminoAcid(residue.name) === "PRO" || /^(DPR|.PRO)$/.test(residue.name);
  return { n, ca, c, o, isDonor: !isProline };
}

/** DSSP's code for each amino acid that has N, CA, C and O. It is worked out once for an entity. */
export function dsspCodes(entity: Entity): ReadonlyMap<Residue, SecondaryStructure> {
  const known = codesByEntity.get(entity);
  if (known) return known;
  const members: Residue[] = [];
  const chains = entity.chains.map(({ residues }) =>
    residues.flatMap((residue) => {
      const backbone = backboneOf(residue);
      if (backbone) members.push(residue);
      return backbone ?? [];
    }),
  );
  const codes = new Map(dssp(chains).map((code, at) => [members[at], code]));
  codesByEntity.set(entity, codes);
  return codes;
}
