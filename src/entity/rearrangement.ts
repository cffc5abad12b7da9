import type { ChainData, EntityData, ResidueData } from "./data.ts";
import { withAtoms } from "./subset.ts";

/** The indices of a chain, of a residue in it and of an atom in that; empty for the entity. */
export type Path = readonly number[];

interface Changes {
  readonly deleted: Set<number>;
  /** By the child that they are to stand before. */
  readonly moved: Map<number, number[]>;
  readonly below: Map<number, Changes>;
}

function noChanges(): Changes {
  return { deleted: new Set(), moved: new Map(), below: new Map() };
}

/** Undefined when deletions have emptied the list, so that its owner goes too. */
function rearrange<Child>(
  children: readonly Child[],
  { deleted, moved, below }: Changes,
  rebuild: (child: Child, changes: Changes) => Child | undefined,
): Child[] | undefined {
  const away = new Set([...moved.values()].flat());
  const stack = [...children.keys()].filter((index) => !away.has(index));
  // Filled from the end, so that what stands before a child comes off the stack right after it.
  const result: Child[] = [];
  for (let index = stack.pop(); index !== undefined; index = stack.pop()) {
    for (const earlier of moved.get(index) ?? []) stack.push(earlier);
    if (deleted.has(index)) continue;
    const changes = below.get(index);
    const child = changes ? rebuild(children[index], changes) : children[index];
    if (child) result.push(child);
  }
  return result.length > 0 ? result.reverse() : undefined;
}

function rearrangeResidue(residue: ResidueData, changes: Changes): ResidueData | undefined {
  const atoms = rearrange(residue.atoms, changes, (atom) => atom);
  return atoms && (changes.deleted.size > 0 ? withAtoms(residue, atoms) : { ...residue, atoms });
}

function rearrangeChain(chain: ChainData, changes: Changes): ChainData | undefined {
  const residues = rearrange(chain.residues, changes, rearrangeResidue);
  return residues && { ...chain, residues };
}

/** Deletions and moves, put off to the end of an edit so that paths hold throughout it. */
export class Rearrangement {
  #root?: Changes;

  delete(path: Path): void {
    this.#siblingsOf(path).deleted.add(path[path.length - 1]);
  }

  /** Whether the part, or one that holds it, has been deleted. */
  isDeleted(path: Path): boolean {
    let changes = this.#root;
    for (const index of path) {
      if (changes?.deleted.has(index)) return true;
      changes = changes?.below.get(index);
    }
    return false;
  }

  /** Puts the sibling with this index just before the part at `path`. */
  moveBefore(path: Path, sibling: number): void {
    const { moved } = this.#siblingsOf(path);
    const anchor = path[path.length - 1];
    if (!moved.get(anchor)?.push(sibling)) moved.set(anchor, [sibling]);
  }

  applyTo(entity: EntityData): EntityData {
    if (!this.#root) return entity;
    return { ...entity, chains: rearrange(entity.chains, this.#root, rearrangeChain) ?? [] };
  }

  #siblingsOf(path: Path): Changes {
    let changes = (this.#root ??= noChanges());
    for (const index of path.slice(0, -1)) {
      const next = changes.below.get(index) ?? noChanges();
      changes.below.set(index, next);
      changes = next;
    }
    return changes;
  }
}
