// Builds what a ligand's copy lacks. The atoms are rough, and are relaxed with the rest.
import type { AtomData } from "../../entity/data.ts";
import { buildAtoms } from "../../forcefield/build-atoms.ts";
import { planBuild } from "../../forcefield/build-plan.ts";
import { BuildingBlock } from "../../forcefield/building-block.ts";
import { heuristicRules } from "../../forcefield/heuristic-rules.ts";
import { bareInteraction } from "../../forcefield/interaction.ts";
import { superpose } from "../../geometry/superposition.ts";
import { applyTransform } from "../../geometry/transform.ts";
import { add, vec3, type Vec3 } from "../../geometry/vec3.ts";
import { termsOf } from "../../topology/topology.ts";
import type { LigandType } from "./ligand.ts";
import { isHeavy } from "./match.ts";

type Places = (Vec3 | undefined)[];

/** Atoms that fix a frame. */
const ANCHORS = 3;

function nearestPlaced({ bonds, elements }: LigandType, places: Places, from: number): number[] {
  const reached = new Set([from]);
  for (const at of reached)
    for (const other of bonds[at].keys()) if (isHeavy(elements[other])) reached.add(other);
  return [...reached].filter((at) => places[at]).slice(0, ANCHORS);
}

/** Each missing heavy atom goes where the reference has it, seen from the nearest placed ones. */
export function placeHeavyAtoms(type: LigandType, places: Places, reference: Places): void {
  const queue = places.flatMap((place, at) => (place ? at : []));
  for (const parent of queue) {
    for (const at of type.bonds[parent].keys()) {
      const model = reference[at];
      if (places[at] || !model || !isHeavy(type.elements[at])) continue;
      const anchors = nearestPlaced(type, places, parent);
      const [from, to] = [reference, places].map((each) =>
        anchors.flatMap((anchor) => each[anchor] ?? []),
      );
      if (from.length < ANCHORS) continue;
      places[at] = applyTransform(superpose(from, to).transform, model);
      queue.push(at);
    }
  }
}

/** By the heuristic constructor, on a block whose atoms are named by element and index. */
export function placeHydrogens(type: LigandType, places: Places, model: AtomData): void {
  const names = type.elements.map((element, at) => `${element === "H" ? "H" : "X"}${at}`);
  const real = names.flatMap((_, at) => (type.elements[at] ? at : []));
  const block = new BuildingBlock({
    name: "ligand",
    atoms: real.map((at) => ({ name: names[at], type: "X", charge: 0 })),
    terms: {
      bonds: real.flatMap((i) =>
        [...type.bonds[i].keys()]
          .filter((j) => j > i)
          .map((j) => bareInteraction("harmonicBond", [names[i], names[j]])),
      ),
    },
  });
  const given = real.filter((at) => places[at]);
  const plan = planBuild(
    given.map((at) => names[at]),
    heuristicRules(block),
  );
  // The rules have no answer next to a straight group, such as an alkyne, unless it is bent a little.
  const bent = (at: number): Vec3 =>
    add(places[at] ?? model, vec3(1e-3 * Math.sin(at * at), 1e-3 * Math.cos(at), 0));
  const built = buildAtoms(
    plan,
    given.map((at) => ({ ...model, ...bent(at), name: names[at] })),
    {
      findForeign: () => undefined,
      nextId: () => 0,
      waterCount: 0,
      adapt: "always",
      onFailure: () => undefined,
    },
  );
  for (const { name, x, y, z } of built)
    if (Number.isFinite(x + y + z)) places[Number(name.slice(1))] ??= vec3(x, y, z);
}

/** On the first atom that each is built from; relaxing, or else mdrun, puts it in its place. */
export function placeVirtualSites({ molecule, elements }: LigandType, places: Places): void {
  for (const {
    atoms: [site, first],
  } of termsOf(molecule, "others"))
    if (elements[site] === "") places[site] ??= places[first];
}
