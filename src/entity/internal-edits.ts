// Edits in internal coordinates: one value is set, and the atoms beyond it follow as a rigid body.
import { StructureError, UsageError } from "../errors.ts";
import { bondAngle, torsionAngle } from "../geometry/internal-coordinates.ts";
import { rotationAbout, translationBy, type RigidTransform } from "../geometry/transform.ts";
import { cross, distance, norm, scale, subtract } from "../geometry/vec3.ts";
import type { Atom } from "./atom.ts";
import { BondChanges } from "./bond-changes.ts";
import { moveAtoms } from "./bulk-changes.ts";
import { checkIsEntity, checkOwner, Entity, maskOf } from "./entity.ts";

/** The atoms in the whole entity, each bonded to the next. */
function bondedPath(entity: Entity, atoms: readonly Atom[]): Atom[] {
  checkIsEntity(entity);
  for (const atom of atoms) checkOwner(entity, atom);
  const path = atoms.map((atom) => atom.source);
  if (new Set(path).size < path.length) throw new UsageError("the same atom is given twice");
  for (let index = 1; index < path.length; index++) {
    if (path[index - 1].findBond(path[index])) continue;
    throw new StructureError({
      ...path[index - 1].place,
      message: `it is not bonded to ${path[index].qualifiedName}`,
    });
  }
  return path;
}

function atomsBeyond(near: Atom, far: Atom): Set<Atom> {
  const beyond = new Set([far]);
  for (const atom of beyond) {
    for (const next of atom.bondedAtoms) {
      if (next !== near) beyond.add(next);
      else if (atom !== far) {
        throw new StructureError({
          ...near.place,
          message: `its bond to ${far.qualifiedName} is in a ring, so neither side can move alone`,
          remedy: "Open the ring first, with disconnect() in an edit.",
        });
      }
    }
  }
  return beyond;
}

/** Moves one side of a bond. Bonds that new distances would make or break stay as they were. */
function moveBeyond(entity: Entity, near: Atom, far: Atom, by: RigidTransform): Entity {
  const moved = new Entity(moveAtoms(entity.data, maskOf(entity, atomsBeyond(near, far)), by));
  const { atomCount } = entity;
  const [before, after] = [entity, moved].map(
    ({ indexedBonds }) =>
      new Map(indexedBonds.map((b) => [b.first * atomCount + b.second, b.data])),
  );
  const changes = new BondChanges();
  for (const [key, bond] of before) if (!after.has(key)) changes.state(bond);
  for (const [key, bond] of after) if (!before.has(key)) changes.part(bond.first, bond.second);
  const data = changes.applyTo(moved.data);
  return data === moved.data ? moved : new Entity(data);
}

function checkBent(a: Atom, b: Atom, c: Atom): void {
  if (norm(cross(subtract(a, b), subtract(c, b))) > 1e-6) return;
  const message = `it lies on one line with ${a.qualifiedName} and ${c.qualifiedName}, so they fix no plane`;
  throw new StructureError({ ...b.place, message });
}

/** The entity with the torsion a–b–c–d at `angle` radians. All on c's side of b–c turns. */
export function setTorsion(
  entity: Entity,
  atoms: readonly [Atom, Atom, Atom, Atom],
  angle: number,
): Entity {
  if (!Number.isFinite(angle)) throw new UsageError(`a torsion cannot be ${angle}`);
  const [a, b, c, d] = bondedPath(entity, atoms);
  checkBent(a, b, c);
  checkBent(b, c, d);
  return moveBeyond(
    entity,
    b,
    c,
    rotationAbout(subtract(c, b), angle - torsionAngle(a, b, c, d), c),
  );
}

/** The entity with the angle a–b–c at `angle` radians. All on c's side of b–c swings. */
export function setBondAngle(
  entity: Entity,
  atoms: readonly [Atom, Atom, Atom],
  angle: number,
): Entity {
  if (!(angle > 0 && angle <= Math.PI))
    throw new UsageError(`a bond angle is between 0 and π radians, not ${angle}`);
  const [a, b, c] = bondedPath(entity, atoms);
  checkBent(a, b, c);
  const normal = cross(subtract(a, b), subtract(c, b));
  return moveBeyond(entity, b, c, rotationAbout(normal, angle - bondAngle(a, b, c), b));
}

/** The entity with the bond a–b at `length` ångström. All on b's side shifts. */
export function setBondLength(
  entity: Entity,
  atoms: readonly [Atom, Atom],
  length: number,
): Entity {
  if (!(length > 0 && length < Infinity)) throw new UsageError(`a bond cannot be ${length} Å long`);
  const [a, b] = bondedPath(entity, atoms);
  return moveBeyond(
    entity,
    a,
    b,
    translationBy(scale(subtract(b, a), length / distance(a, b) - 1)),
  );
}
