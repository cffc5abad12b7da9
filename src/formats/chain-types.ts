import type { ChainType } from "../entity/data.ts";

/** The values of mmCIF's `entity_poly.type` that a chain can have. */
export const POLYMER_TYPES: readonly ChainType[] = [
  "polypeptide(L)",
  "polypeptide(D)",
  "polydeoxyribonucleotide",
  "polyribonucleotide",
  "polydeoxyribonucleotide/polyribonucleotide hybrid",
  "polysaccharide(D)",
  "polysaccharide(L)",
  "cyclic-pseudo-peptide",
  "peptide nucleic acid",
];

/** The values of mmCIF's `entity.type`. */
export const ENTITY_TYPES = ["polymer", "non-polymer", "water", "branched", "macrolide"] as const;

export function entityTypeOf(
  type: ChainType | undefined,
): (typeof ENTITY_TYPES)[number] | undefined {
  if (type && POLYMER_TYPES.includes(type)) return "polymer";
  return type === "oligosaccharide" ? "branched" : ENTITY_TYPES.find((each) => each === type);
}
