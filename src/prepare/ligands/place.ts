// Stage: give each copy of a ligand all the atoms of its topology, in that order.
import { isHydrogen } from "../../chemistry/elements.ts";
import { firstFreeId } from "../../entity/atom-ids.ts";
import type { AtomData, EntityData } from "../../entity/data.ts";
import { StructureError } from "../../errors.ts";
import { baseName } from "../../formats/gromacs/includes.ts";
import type { Vec3 } from "../../geometry/vec3.ts";
import { areLinked } from "../repair/substitute.ts";
import type { Run } from "../run.ts";
import { isPolymer, type Site } from "../site.ts";
import { placeHeavyAtoms, placeHydrogens, placeVirtualSites } from "./complete.ts";
import type { LigandType } from "./ligand.ts";
import { isHeavy, matchLigand } from "./match.ts";

function formulaOf(elements: readonly string[]): string {
  const heavy = elements.filter((element) => isHeavy(element) && element !== "D");
  return [...new Set(heavy)]
    .sort()
    .map((element) => `${element}${heavy.filter((each) => each === element).length}`)
    .join(" ");
}

function mismatch(atoms: readonly AtomData[], type: LigandType): string {
  const [theirs, ours] = [atoms.map(({ element }) => element), type.elements].map(formulaOf);
  const difference =
    theirs === ours ? "they are bonded otherwise" : `it has ${theirs}, and the topology ${ours}`;
  return `its heavy atoms are not those of ${baseName(type.file)}: ${difference}`;
}

/** The coordinate file's atoms in the order of the topology. */
function referenceOf(type: LigandType): (AtomData | undefined)[] {
  const match = type.reference && matchLigand(type.reference, type);
  if (match || !type.reference) return match?.atoms ?? [];
  throw new StructureError({
    residue: type.residue,
    message: `in its coordinate file, ${mismatch(type.reference, type)}`,
    remedy: "Give a file with one copy of the ligand and nothing else.",
  });
}

/** The structure with the pose of each ligand that it has no copy of, and those ligands. */
export function withPoses(
  entity: EntityData,
  types: readonly LigandType[],
): [EntityData, LigandType[]] {
  const residues = entity.chains.flatMap((chain) => chain.residues);
  const present = new Set(residues.map(({ name }) => name.toUpperCase()));
  const absent = types.filter(({ residue }) => !present.has(residue));
  const lost = absent.filter(({ reference }) => !reference);
  if (lost.length > 0) {
    const others = [...present].filter((name) =>
      residues.some((each) => each.name === name && each.atoms[0]?.hetero),
    );
    throw new StructureError(
      lost.map(({ residue }) => ({
        file: entity.file,
        message: `there is no residue ${residue} for its ligand topology`,
        remedy: `Use the structure's name for it${others.length > 0 ? ` (it has ${others.slice(0, 12).join(", ")})` : ""}, or add a coordinate file with its pose.`,
      })),
    );
  }
  let id = firstFreeId(entity);
  const last = residues.reduce((most, { number }) => Math.max(most, number), 0);
  const added = absent.map((type, at) => ({
    name: type.residue,
    number: last + at + 1,
    insertionCode: "",
    atoms: referenceOf(type).flatMap((atom) =>
      atom ? { ...atom, id: id++, hetero: true, altLoc: "" } : [],
    ),
  }));
  const chain = { name: entity.chains.at(0)?.name ?? "", residues: added };
  return [added.length > 0 ? { ...entity, chains: [...entity.chains, chain] } : entity, absent];
}

function placeCopy(site: Site, type: LigandType, run: Run): void {
  const { keepHydrogens } = run.settings;
  const match = matchLigand(site.input.atoms, type);
  if (!match) {
    const remedy =
      "Check that the topology is of this compound, and that the copy is not distorted.";
    return run.refuse(site, mismatch(site.input.atoms, type), remedy);
  }
  const given = match.atoms.map((atom) =>
    atom && (keepHydrogens || !isHydrogen(atom)) ? atom : undefined,
  );
  const places: (Vec3 | undefined)[] = [...given];
  const missing = (test: (element: string) => boolean): string =>
    type.molecule.atoms
      .flatMap(({ name }, at) => (!places[at] && test(type.elements[at]) ? name : []))
      .join(", ");
  const unobserved = missing(isHeavy);
  if (unobserved) placeHeavyAtoms(type, places, referenceOf(type));
  if (missing(isHeavy)) {
    const remedy = "Add a coordinate file with the whole ligand, or model them.";
    return run.refuse(site, "missing from this copy of the ligand", remedy, missing(isHeavy));
  }
  const [model] = site.input.atoms;
  placeHydrogens(type, places, model);
  placeVirtualSites(type, places);
  if (places.includes(undefined))
    return run.refuse(
      site,
      "cannot be placed",
      "Give the ligand its hydrogens in the input.",
      missing(() => true),
    );

  site.atoms = type.molecule.atoms.map(({ name }, at) => {
    const { x, y, z } = places[at] ?? model;
    const element = type.elements[at];
    const built = { ...model, x, y, z, occupancy: 0, bFactor: 0, charge: 0, altLoc: "" };
    return { ...(given[at] ?? { ...built, id: run.nextAtomId() }), name, element };
  });
  run.note(
    "ligand",
    site,
    `takes the molecule ${type.molecule.name} of ${baseName(type.file)}, matched by ${match.by}`,
  );
  if (unobserved)
    run.warn("atoms-built", site, "not observed, and shaped as in the coordinate file", {
      atom: unobserved,
    });
  const spare = site.input.atoms.filter(
    (atom) => isHydrogen(atom) && !match.atoms.some((each) => each?.id === atom.id),
  );
  if (keepHydrogens && spare.length > 0) {
    const atom = spare.map(({ name }) => name).join(", ");
    run.warn("protonation", site, "the topology has other hydrogens there, and those are built", {
      atom,
    });
  }
}

export function placeLigands(
  chains: readonly Site[][],
  types: readonly LigandType[],
  run: Run,
): void {
  const byName = new Map(types.map((type) => [type.residue, type]));
  for (const chain of chains) {
    chain.forEach((site, at) => {
      const type = byName.get(site.input.name.toUpperCase());
      if (!type) return;
      const [before, after] = [at > 0 ? chain[at - 1] : undefined, chain.at(at + 1)];
      if (
        (before && isPolymer(before) && areLinked(before, site)) ||
        (after && isPolymer(after) && areLinked(site, after))
      )
        run.refuse(
          site,
          "it is part of a chain, so it cannot be a ligand",
          "Give it a building block with --residues.",
        );
      Object.assign(site, {
        ligand: type,
        middle: undefined,
        residueClass: "Other",
        name: type.residue,
      });
      placeCopy(site, type, run);
    });
  }
}
