// Stage: the protonation states that the user, a metal or the pH calls for.
import { findSite } from "../addresses.ts";
import type { PrepareOptions } from "../options.ts";
import { setState, shownState } from "../protonate.ts";
import { standardState, stateIn, wwpdbName } from "../residue-names.ts";
import type { Run } from "../run.ts";
import { findAtom, siteLabel, type Located, type Site } from "../site.ts";
import { metalFinder } from "./metals.ts";
import { DEFAULT_PH, MODEL_PKA } from "./model-pka.ts";
import { standardType } from "./standard-names.ts";

interface Titratable {
  readonly pka: number;
  /** GROMACS's names. Neutral histidine is `HIS` until it has its tautomer. */
  readonly acid: string;
  readonly base: string;
  /** The atoms that can bind a metal in place of the proton. */
  readonly ligands: readonly string[];
}

const TITRATABLE: Readonly<Record<string, Titratable | undefined>> = {
  ASP: { pka: MODEL_PKA.ASP, acid: "ASPH", base: "ASP", ligands: ["OD1", "OD2"] },
  GLU: { pka: MODEL_PKA.GLU, acid: "GLUH", base: "GLU", ligands: ["OE1", "OE2"] },
  HIS: { pka: MODEL_PKA.HIS, acid: "HISH", base: "HIS", ligands: ["ND1", "NE2"] },
  CYS: { pka: MODEL_PKA.CYS, acid: "CYS", base: "CYM", ligands: ["SG"] },
  TYR: { pka: MODEL_PKA.TYR, acid: "TYR", base: "TYM", ligands: [] },
  LYS: { pka: MODEL_PKA.LYS, acid: "LYS", base: "LYSN", ligands: ["NZ"] },
  ARG: { pka: MODEL_PKA.ARG, acid: "ARG", base: "ARGN", ligands: [] },
};

/** Sets the states that the user gave, and returns their sites. */
export function takeAskedStates(
  sites: readonly Site[],
  options: PrepareOptions,
  run: Run,
): Set<Site> {
  const asked = new Set<Site>();
  for (const [address, name] of Object.entries(options.states ?? {})) {
    const site = findSite(sites, address, "to set the state of", run);
    if (!site?.middle) continue;
    const type = standardType(site);
    const state = standardState(name);
    if (wwpdbName(name) !== type) {
      run.refuse(
        site,
        `${name} is not a state of ${type}`,
        "Check the number; --mutate changes the residue.",
      );
    } else if (state === "HIS") {
      run.refuse(site, "HIS names no one state", "Give HID, HIE or HIP.");
    } else if (setState(site, state, run)) {
      site.name = site.isMirrored ? site.name : type;
      run.note("protonation", site, `${state}, as asked`);
      asked.add(site);
    }
  }
  return asked;
}

export interface Titration {
  /** The sites whose state is set. */
  readonly settled: Set<Site>;
  /** The neutral histidines whose tautomer is still open. */
  readonly openHistidines: Set<Site>;
}

/** Leaves the residues whose name or hydrogens show a state to `protonate`. */
export function titrate(
  sites: readonly Site[],
  settledBefore: ReadonlySet<Site>,
  options: PrepareOptions,
  run: Run,
): Titration {
  const { ph = DEFAULT_PH } = options;
  const { forcefield } = run.settings;
  const metalOf = metalFinder(
    sites.filter((site) => (site.middle ?? site.ligand) && site.residueClass !== "Protein"),
  );
  const [settled, openHistidines] = [new Set(settledBefore), new Set<Site>()];
  for (const site of sites) {
    const type = standardType(site);
    const group = site.middle && !settled.has(site) ? TITRATABLE[type] : undefined;
    if (!group) continue;
    const metal = group.ligands.reduce<Located | undefined>((found, name) => {
      const atom = findAtom(site, name);
      return found ?? (atom && metalOf(atom));
    }, undefined);
    const wanted = metal || ph > group.pka ? group.base : group.acid;
    const reason = metal ? `as it binds ${siteLabel(metal)}` : `at pH ${ph}`;

    const named = standardState(site.type);
    const shown = shownState(site, named) ?? (named === type ? undefined : named);
    if (shown) {
      const isOther = (shown === group.acid) !== (wanted === group.acid);
      if (isOther && (metal || options.ph !== undefined)) {
        const message = `stays ${shown}, as the input shows, though it would be ${wanted} ${reason}; --state or --rebuild-hydrogens changes that`;
        run.warn("protonation", site, message);
      }
      continue;
    }
    settled.add(site);
    if (wanted === "HIS") openHistidines.add(site);
    else if (wanted === type) continue;
    else if (stateIn(forcefield, wanted) && setState(site, wanted, run))
      run.note(
        "protonation",
        site,
        `${wanted === group.acid ? "protonated" : "deprotonated"} (${wanted}), ${reason}`,
      );
    else
      run.warn(
        "protonation",
        site,
        `should be ${wanted} ${reason}, but ${forcefield.name} has no block for that`,
      );
  }
  return { settled, openHistidines };
}
