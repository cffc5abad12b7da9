// Changes to many atoms at once, which build the new tree directly and not through a draft.
import { UsageError } from "../errors.ts";
import { applyTransform, type RigidTransform } from "../geometry/transform.ts";
import type { Atom } from "./atom.ts";
import type { AlternateAtomData, AtomData, EntityData, ResidueData } from "./data.ts";
import { checkIsEntity, Entity, maskOf, type Parts } from "./entity.ts";
import { atomChanges, sharedByLocations, type AtomFields } from "./fields.ts";
import type { Mask } from "./subset.ts";

function mapShared<T>(items: readonly T[], change: (item: T) => T): readonly T[] {
  const changed = items.map(change);
  return changed.every((item, index) => item === items[index]) ? items : changed;
}

/** Shares the chains in which `change` returns every residue as it was. */
function mapResidues(
  entity: EntityData,
  change: (residue: ResidueData, firstAtomIndex: number) => ResidueData,
): EntityData {
  let next = 0;
  const chains = mapShared(entity.chains, (chain) => {
    const residues = mapShared(chain.residues, (residue) => {
      next += residue.atoms.length;
      return change(residue, next - residue.atoms.length);
    });
    return residues === chain.residues ? chain : { ...chain, residues };
  });
  return { ...entity, chains };
}

/** The entity with the fields that `change` returns for each atom; undefined leaves one alone. */
export function mapAtoms(entity: Entity, change: (atom: Atom) => AtomFields | undefined): Entity {
  checkIsEntity(entity);
  const { atoms: handles } = entity;
  const data = mapResidues(entity.data, (residue, index) => {
    let { alternates } = residue;
    const atoms = mapShared(residue.atoms, (atom) => {
      const fields = change(handles[index++]);
      if (!fields) return atom;
      const changes = atomChanges(fields, atom);
      alternates = alternates?.map((other) =>
        other.id === atom.id ? { ...other, ...sharedByLocations(changes) } : other,
      );
      return { ...atom, ...changes };
    });
    return atoms === residue.atoms
      ? residue
      : { ...residue, atoms, ...(alternates && { alternates }) };
  });
  return new Entity(data);
}

/** Moves the atoms of a mask, each with all its locations. */
export function moveAtoms(entity: EntityData, mask: Mask, by: RigidTransform): EntityData {
  if (![...by.rotation, by.translation].every(({ x, y, z }) => Number.isFinite(x + y + z))) {
    throw new UsageError("the transform has a value that is not a finite number");
  }
  const moved = <Stored extends AtomData>(atom: Stored): Stored => {
    const { x, y, z } = applyTransform(by, atom);
    return { ...atom, x, y, z };
  };
  return mapResidues(entity, (residue, index) => {
    const atoms = mapShared(residue.atoms, (atom) => (mask[index++] ? moved(atom) : atom));
    if (atoms === residue.atoms) return residue;
    if (!residue.alternates) return { ...residue, atoms };
    const staying = residue.atoms.filter((atom, i) => atom === atoms[i]);
    const follows = ({ id }: AtomData): boolean => !staying.some((atom) => atom.id === id);
    return {
      ...residue,
      atoms,
      alternates: residue.alternates.map((a) => (follows(a) ? moved(a) : a)),
    };
  });
}

/** The entity with all its atoms moved, or only those of `parts`. The cell stays as it is. */
export function transform(entity: Entity, by: RigidTransform, parts?: Parts): Entity {
  checkIsEntity(entity);
  const mask = parts ? maskOf(entity, parts) : new Uint8Array(entity.atomCount).fill(1);
  return new Entity(moveAtoms(entity.data, mask, by));
}

/** @internal */
export function switchResidue(residue: ResidueData, altLoc: string): ResidueData {
  const incoming = residue.alternates?.filter((atom) => atom.altLoc === altLoc) ?? [];
  if (incoming.length === 0) return residue;
  const name = incoming[0].residueName;
  const waiting = new Map(incoming.map((atom): [number, AtomData] => [atom.id, atom]));
  const alternates: AlternateAtomData[] = [];
  const atoms = residue.atoms.flatMap((atom) => {
    const replacement = waiting.get(atom.id);
    waiting.delete(atom.id);
    // An atom with nothing to replace it stays, unless it belongs to the other residue type.
    const isForeign = name !== residue.name && atom.altLoc !== "" && atom.altLoc !== altLoc;
    if (!replacement && !isForeign) return atom;
    alternates.push({ ...atom, residueName: residue.name });
    return replacement ?? [];
  });
  alternates.push(...(residue.alternates ?? []).filter((atom) => atom.altLoc !== altLoc));
  return { ...residue, name, atoms: [...atoms, ...waiting.values()], alternates };
}

/**
 * The entity with an alternate location in use wherever it exists, or only in the residues of
 * `parts`. Throws if none of those residues has it.
 */
export function switchAltLoc(entity: Entity, altLoc: string, parts: Parts = entity): Entity {
  checkIsEntity(entity);
  const mask = maskOf(entity, parts);
  const known = new Set<string>();
  const data = mapResidues(entity.data, (residue, first) => {
    if (!mask.subarray(first, first + residue.atoms.length).includes(1)) return residue;
    for (const atom of [...residue.atoms, ...(residue.alternates ?? [])]) known.add(atom.altLoc);
    return switchResidue(residue, altLoc);
  });
  known.delete("");
  if (known.has(altLoc)) return new Entity(data);
  const remedy = known.size > 0 ? `There are ${[...known].sort().join(", ")}.` : undefined;
  throw new UsageError({ message: `there is no alternate location "${altLoc}"`, remedy });
}
