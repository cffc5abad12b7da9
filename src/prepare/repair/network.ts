// Stage: let the hydrogen bonds choose tautomers, flips, and where polar hydrogens point.
import { optimiseNetwork } from "../../build/network/optimise.ts";
import type { HistidineState, Protonation } from "../../build/network/types.ts";
import { isHydrogen } from "../../chemistry/elements.ts";
import { copyAtom } from "../../entity/atom-copies.ts";
import type { AtomData } from "../../entity/data.ts";
import { hydrogensOn } from "../../forcefield/heuristic-rules.ts";
import type { Vec3 } from "../../geometry/vec3.ts";
import type { Completed } from "../complete.ts";
import { parentIndex } from "../hydrogen-parents.ts";
import type { PrepareOptions } from "../options.ts";
import { DESCRIPTIONS, setState, swapOxygens } from "../protonate.ts";
import { standardState } from "../residue-names.ts";
import type { Run } from "../run.ts";
import { isAtEnd, isWater, type Site } from "../site.ts";
import { pointWater } from "../water.ts";
import { findStandardAtom, modelOf } from "./standard-names.ts";

const PROTONATIONS: Readonly<Record<string, Protonation | undefined>> = {
  HISD: { histidine: "HISD" },
  HIS1: { histidine: "HISD", isPinned: true },
  HISE: { histidine: "HISE" },
  HISH: { histidine: "HISH" },
  ASPH: { isProtonated: true },
  GLUH: { isProtonated: true },
  CYS: { isProtonated: true },
  CYM: { isProtonated: false },
  CYS2: { isProtonated: false },
  LYSN: { isProtonated: false },
};

function hasPolarHydrogen(site: Site): boolean {
  return site.atoms.some((atom) => {
    const parent = isHydrogen(atom) ? site.atoms[parentIndex(atom, site.atoms)] : undefined;
    return parent && parent.element !== "C" && !(parent.name === "N" && site.previous);
  });
}

function protonationOf(site: Site, isOpen: boolean): Protonation | undefined {
  const state = isOpen || isWater(site) ? undefined : PROTONATIONS[standardState(site.state)];
  const isNeutral = site.patches?.start !== undefined && isAtEnd(site, "start");
  if (!isNeutral && !site.atoms.some(isHydrogen)) return state;
  const hydrogens = site.atoms.filter(isHydrogen);
  return {
    ...state,
    ...(isNeutral && { aminoEnd: "neutral" }),
    ...(hydrogens.length > 0 && { isPinned: true }),
    ...(!isOpen && hasPolarHydrogen(site) && { hydrogens }),
  };
}

function movedTo(atom: AtomData, position: Vec3): AtomData {
  return copyAtom(atom, atom.name, position);
}

/** Sets tautomers and flips. The function that it returns points a completed residue's hydrogens. */
export function applyNetwork(
  sites: readonly Site[],
  openHistidines: ReadonlySet<Site>,
  { flips }: PrepareOptions,
  run: Run,
): (site: Site, completed: Completed) => Completed {
  const protonation = new Map<number, Protonation>();
  sites.forEach((site, at) => {
    const own = protonationOf(site, openHistidines.has(site));
    if (own) protonation.set(at, own);
  });
  const network = optimiseNetwork(modelOf(sites), { protonation, flips });

  for (const { residue, atoms, margin } of network.flips) {
    const site = sites[residue];
    const wasObserved = site.atoms.every((atom) => !run.isBuilt(atom));
    site.atoms = site.atoms.map((atom) =>
      movedTo(atom, atoms.find(({ id }) => id === atom.id) ?? atom),
    );
    if (wasObserved)
      run.note(
        "flip",
        site,
        `turned the end of its side chain over, which gains ${margin.toFixed(1)} hydrogen bonds' worth`,
      );
  }
  sites.forEach((site, at) => {
    if (!openHistidines.has(site)) return;
    const state: HistidineState = network.histidines.get(at) ?? "HISE";
    if (setState(site, state, run))
      run.note("protonation", site, `${DESCRIPTIONS[state]} (${state}), by its surroundings`);
  });

  const rotors = new Map<number | undefined, readonly Vec3[]>();
  for (const { residue, parent, hydrogens } of network.rotors) {
    const site = sites[residue];
    rotors.set(findStandardAtom(site, parent)?.id, hydrogens);
    if (parent === "OD1" || parent === "OE1") swapOxygens(site, parent.slice(0, 2), run);
  }
  const waters = new Map([...network.waters].map(([at, directions]) => [sites[at], directions]));
  const point = pointWater(run.settings);

  return (site, completed) => {
    const directions = waters.get(site);
    if (directions) return { atoms: point(completed.atoms, directions) };
    const block = site.variant?.block;
    let { atoms } = completed;
    for (const parent of completed.atoms) {
      const places = rotors.get(parent.id);
      if (!places || !block) continue;
      const names = hydrogensOn(block, parent.name);
      const own = atoms.filter(({ name }) => names.includes(name));
      if (own.length !== places.length || !own.every((atom) => run.isBuilt(atom))) continue;
      atoms = atoms.map((atom) =>
        own.includes(atom) ? movedTo(atom, places[own.indexOf(atom)]) : atom,
      );
    }
    return atoms === completed.atoms ? completed : { ...completed, atoms };
  };
}
