import { isAminoAcid, type AminoAcid } from "../chemistry/amino-acids.ts";
import { parentAminoAcid } from "../chemistry/residue-classes.ts";
import type { Atom } from "../entity/atom.ts";
import type { AtomInit, ResidueInit } from "../entity/fields.ts";
import type { Residue } from "../entity/residue.ts";
import { StructureError, UsageError } from "../errors.ts";
import { Conformer } from "./conformer.ts";

/** What `copyResidue` made. */
export interface ResidueCopy {
  /** Ready for `addResidue` or `createEntity`, with the source's number and user properties. */
  readonly residue: ResidueInit & { readonly atoms: readonly AtomInit[] };
  /** Whether the side chain was kept. Otherwise the copy ends at CB. */
  readonly isConserved: boolean;
  /** Whether CB had to be placed in ideal geometry, as when the source is glycine. */
  readonly builtBetaCarbon: boolean;
}

const MAIN_CHAIN = ["N", "CA", "C", "O", "OXT"];

/**
 * The heavy atoms that an amino acid can pass on to a standard one. The side chain is kept when
 * the source is that amino acid, only adds to it (as phosphoserine does), or is MSE, whose
 * selenium becomes sulfur. Otherwise, or with `backboneOnly`, the copy has the main chain and CB.
 */
export function copyResidue(
  source: Residue,
  name: AminoAcid,
  options: { readonly backboneOnly?: boolean } = {},
): ResidueCopy {
  if (!isAminoAcid(name)) throw new UsageError(`${String(name)} is not a standard amino acid`);
  const [n, ca, c] = ["N", "CA", "C"].map((atom) => {
    const found = source.findAtom(atom);
    if (found) return found;
    throw new StructureError({
      ...source.place,
      atom,
      message: "the residue cannot be copied without it",
    });
  });
  const ideal = new Conformer(name).alignTo(["N", "CA", "C"], [n, ca, c]);
  const wanted = ideal.component.atoms.filter((atom) => ideal.positions.has(atom.name));
  const sourceName = source.name.toUpperCase();
  const counterpart = (atom: string): Atom | undefined =>
    source.findAtom(sourceName === "MSE" && atom === "SD" ? "SE" : atom);

  const isMirrored = source.chemicalClass === "d-peptide";
  const isOwnKind = name === (parentAminoAcid(sourceName) ?? source.data.parentName);
  const holdsAll = wanted.every(
    (atom) => MAIN_CHAIN.includes(atom.name) || counterpart(atom.name)?.element === atom.element,
  );
  const isConserved =
    !options.backboneOnly &&
    !isMirrored &&
    isOwnKind &&
    (sourceName === name || sourceName === "MSE" || holdsAll);
  const builtBetaCarbon = name !== "GLY" && (isMirrored || !source.findAtom("CB"));

  const atoms = wanted.flatMap(({ name, element }): AtomInit | [] => {
    if (name === "CB" && builtBetaCarbon)
      return { name, element, position: ideal.at(name), bFactor: ca.bFactor };
    const atom =
      isConserved || name === "CB" || MAIN_CHAIN.includes(name) ? counterpart(name) : undefined;
    if (!atom) return [];
    const { position, occupancy, bFactor, properties } = atom;
    return { name, element, position, occupancy, bFactor, properties };
  });
  const { number, insertionCode, secondaryStructure, properties } = source;
  return {
    residue: { name, number, insertionCode, secondaryStructure, properties, atoms },
    isConserved,
    builtBetaCarbon,
  };
}
