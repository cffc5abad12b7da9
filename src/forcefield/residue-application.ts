// Blocks, modifiers and hydrogen constructors at work on one residue of an entity.
import { firstFreeId } from "../entity/atom-ids.ts";
import type { Atom } from "../entity/atom.ts";
import type { AtomData, BondData } from "../entity/data.ts";

import { Entity } from "../entity/entity.ts";
import type { Residue } from "../entity/residue.ts";
import { StructureError } from "../errors.ts";
import { parentOf, type AtomRule } from "./atom-rule.ts";
import { isForeign } from "./block-terms.ts";
import { buildAtoms } from "./build-atoms.ts";
import { planBuild } from "./build-plan.ts";
import type { Interaction } from "./interaction.ts";

/** An atom by a block's name for it; `-C` and `+N` are those of the neighbours in the chain. */
function findNamed(residue: Residue, name: string): Atom | undefined {
  if (name.startsWith("-")) return residue.previous?.findAtom(name.slice(1));
  return name.startsWith("+") ? residue.next?.findAtom(name.slice(1)) : residue.findAtom(name);
}

function absent(residue: Residue, atom: string, user: string): never {
  const remedy = "Give the residue the force field's atom names, and complete it, first.";
  throw new StructureError({
    ...residue.place,
    atom,
    message: `not there, but ${user} needs it`,
    remedy,
  });
}

/** The atoms that a term names. Throws if one is not there. */
export function interactionAtoms(interaction: Interaction, residue: Residue): Atom[] {
  return (interaction.names ?? []).map(
    (name) => findNamed(residue, name) ?? absent(residue, name, `the ${interaction.form}`),
  );
}

function singleBond(first: number, second: number): BondData {
  return { first, second, order: "single" };
}

function isInternal({ names = [] }: Interaction): boolean {
  return !names.some((name) => isForeign(name));
}

/** Whether the bonds within a residue are just these. */
export function hasBonds(residue: Residue, bonds: readonly Interaction[]): boolean {
  const key = (names: readonly string[]): string => names.toSorted().join(" ");
  const expected = new Set(bonds.filter(isInternal).map(({ names = [] }) => key(names)));
  const found = residue.bonds.filter(({ first, second }) => first.residue === second.residue);
  return (
    found.length === expected.size &&
    found.every(({ first, second }) => expected.has(key([first.name, second.name])))
  );
}

/** Makes the bonds within a residue, and those to its neighbours where it has any. */
export function connectResidue(part: Residue, bonds: readonly Interaction[]): Entity {
  const residue = part.source;
  const canBeMade = (bond: Interaction): boolean =>
    isInternal(bond) || (bond.names ?? []).every((name) => findNamed(residue, name));
  const pairs = bonds.filter(canBeMade).map((bond) => interactionAtoms(bond, residue));
  const { data } = residue.structure.entity;
  const added = pairs
    .filter(([a, b]) => !a.findBond(b))
    .map(([a, b]) => singleBond(a.data.id, b.data.id));
  return new Entity({ ...data, bonds: [...data.bonds, ...added] });
}

/** Renames or removes a residue's atoms by `nameOf`, then builds the atoms of `rules` that it lacks. */
export function rebuildResidue(
  part: Residue,
  rules: readonly AtomRule[],
  nameOf: (name: string) => string | undefined = (name) => name,
): Entity {
  const residue = part.source;
  const { data } = residue.structure.entity;
  const renamed = <Stored extends AtomData>(atom: Stored): Stored[] => {
    const name = nameOf(atom.name);
    return name === undefined ? [] : [{ ...atom, name }];
  };
  const given = residue.data.atoms.flatMap(renamed);
  // At the end of a chain, a rule that leans on the missing neighbour does not apply.
  const usable = rules.filter(({ controls }) =>
    controls.every((name) => !isForeign(name) || findNamed(residue, name)),
  );
  const plan = planBuild(
    given.map(({ name }) => name),
    usable,
  );
  const lacking = usable
    .flatMap(({ controls }) => controls)
    .find((name) => !isForeign(name) && !plan.names.includes(name));
  if (lacking) absent(residue, lacking, "a rule");

  let nextId = firstFreeId(data);
  const atoms = buildAtoms(plan, given, {
    findForeign: (name) => findNamed(residue, name),
    nextId: () => nextId++,
    waterCount: residue.index,
    adapt: "always",
    onFailure: (atom) => {
      throw new StructureError({
        ...residue.place,
        atom,
        message: "cannot be placed, as atoms around it coincide",
      });
    },
  });
  const idOf = (name: string): number => atoms[plan.names.indexOf(name)].id;
  const bonds = plan.steps.flatMap(({ rule, targets }) =>
    targets.flatMap((target, at) =>
      target < 0 || atoms[target].element === ""
        ? []
        : singleBond(idOf(parentOf(rule, at)), atoms[target].id),
    ),
  );
  const changed = { ...residue.data, atoms, alternates: residue.data.alternates?.flatMap(renamed) };
  const chains = data.chains.map((chain) =>
    chain === residue.chain.data
      ? { ...chain, residues: chain.residues.with(residue.index, changed) }
      : chain,
  );
  return new Entity({ ...data, chains, bonds: [...data.bonds, ...bonds] });
}
