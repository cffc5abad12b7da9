// Stage: make each end of a protein chain charged, neutral or capped.
import type { BuiltCap, CapRequest } from "../../build/caps.ts";
import { isHydrogen } from "../../chemistry/elements.ts";
import { additionsOf, type BlockModifier } from "../../forcefield/block-modifier.ts";
import type { Forcefield } from "../../forcefield/forcefield.ts";
import { isNoPatch, type ChainEnd } from "../../forcefield/termini.ts";
import { CHARGE_TOLERANCE } from "../choose-patches.ts";
import { countHydrogensOn, parentIndex } from "../hydrogen-parents.ts";
import type { PrepareOptions, TerminusChoice, TerminusKind } from "../options.ts";
import { stateIn } from "../residue-names.ts";
import type { Run } from "../run.ts";
import { isAtEnd, type Site } from "../site.ts";
import { amidePatchFor, foldCap } from "./amide-patches.ts";
import { describeGap, type Gap } from "./gaps.ts";
import { Insertions } from "./insertions.ts";
import { DEFAULT_PH, MODEL_PKA } from "./model-pka.ts";
import { findStandardAtom, isCap, modelOf, standardType } from "./standard-names.ts";
import { removeAtoms } from "./strays.ts";

/** Ångström from a cap to its surroundings: at ease, and the least that relaxing can mend. */
const ROOM = { easy: 2.4, tight: 1.8 };

type Cap = CapRequest["cap"];

/** One way to end a chain. */
type Ending =
  | { readonly cap: Cap; readonly room: number }
  | { readonly patch: BlockModifier }
  | "charged";

interface End {
  readonly site: Site;
  readonly end: ChainEnd;
  /** The best first. The last is taken whatever the room. */
  readonly endings: Ending[];
  built?: BuiltCap;
}

/** Takes off the atoms that a bond at this end replaces. */
export function freeEnd(site: Site, end: ChainEnd): void {
  const atom = findStandardAtom(site, end === "start" ? "N" : "OXT");
  const { atoms } = site;
  const isOn = (each: (typeof atoms)[number]): boolean =>
    isHydrogen(each) && atoms[parentIndex(each, atoms)] === atom;
  if (atom) removeAtoms(site, end === "start" ? atoms.filter(isOn) : [atom]);
}

function neutralPatch(
  site: Site,
  end: ChainEnd,
  forcefield: Forcefield,
): BlockModifier | undefined {
  const block = site.middle;
  return forcefield.termini(end, standardType(site)).find((patch) => {
    if (!block || isNoPatch(patch) || !patch.fits(block)) return false;
    const isAmide = additionsOf(patch).some(({ names }) => /^[NC]/.test(names[0]));
    const change = patch.applyToBlock(block).charge.minus(block.charge).abs();
    return !isAmide && change.lessThan(CHARGE_TOLERANCE);
  });
}

function capsFor(end: ChainEnd, forcefield: Forcefield): Cap[] {
  const caps: Cap[] = end === "start" ? ["ACE"] : ["NME", "NH2"];
  return caps.filter((cap) => stateIn(forcefield, cap) ?? amidePatchFor(cap, forcefield));
}

function gapEndings(site: Site, end: ChainEnd, forcefield: Forcefield): Ending[] {
  const caps = capsFor(end, forcefield);
  const patch = neutralPatch(site, end, forcefield);
  const roomy = caps.map((cap) => ({ cap, room: ROOM.easy }));
  const tight = caps.slice(-1).map((cap) => ({ cap, room: ROOM.tight }));
  return patch ? [...roomy, { patch }] : [...roomy, ...tight, "charged"];
}

function showsNeutral(site: Site, end: ChainEnd): boolean {
  const names = (end === "start" ? ["N"] : ["O", "OXT"]).map(
    (name) => findStandardAtom(site, name)?.name ?? name,
  );
  const count = countHydrogensOn(site.atoms, ...names);
  return count === (end === "start" && standardType(site) !== "PRO" ? 2 : 1);
}

function askedKind(choice: TerminusChoice | undefined, chain: string): TerminusKind | undefined {
  if (typeof choice !== "object") return choice;
  return Object.hasOwn(choice, chain) ? choice[chain] : choice["*"];
}

function terminusEndings(site: Site, end: ChainEnd, options: PrepareOptions, run: Run): Ending[] {
  const { forcefield } = run.settings;
  const { ph = DEFAULT_PH } = options;
  const name = end === "start" ? "N terminus" : "C terminus";
  const asked = askedKind(end === "start" ? options.nTerminus : options.cTerminus, site.chain);
  if (isCap(site) || site.patches?.[end]) {
    if (asked && asked !== "capped")
      run.warn(
        "terminus",
        site,
        `the ${name} keeps the input's cap, though ${asked} was asked for`,
      );
    return [];
  }
  if (asked === "capped") {
    const cap = capsFor(end, forcefield).at(0);
    if (!cap)
      run.refuse(
        site,
        `${forcefield.name} has no cap for the ${name}`,
        "Choose another kind of terminus.",
      );
    return cap ? [{ cap, room: 0 }] : [];
  }
  const byPh = end === "start" ? ph > MODEL_PKA.start : ph < MODEL_PKA.end;
  const reason = asked
    ? asked === "neutral" && "as asked"
    : showsNeutral(site, end)
      ? "as its hydrogens show"
      : byPh && `at pH ${ph}`;
  if (!reason) return [];
  const patch = neutralPatch(site, end, forcefield);
  const lack = `${forcefield.name} has no neutral ${name}`;
  if (patch) run.note("protonation", site, `the ${name} is neutral, ${reason}`);
  else if (asked)
    run.refuse(site, lack, "Ask for a capped one, or use a force field such as charmm27.");
  else
    run.warn(
      "protonation",
      site,
      `the ${name} should be neutral ${reason}, but is charged: ${lack}`,
    );
  return patch ? [{ patch }] : [];
}

function capOf({ endings: [ending] }: End): Extract<Ending, { cap: Cap }> | undefined {
  return typeof ending === "object" && "cap" in ending ? ending : undefined;
}

/** Builds the caps, and moves the ends that have no room on to their next ending until all do. */
async function fitCaps(sites: readonly Site[], ends: readonly End[], run: Run): Promise<void> {
  if (!ends.some(capOf)) return;
  const { buildCaps } = await import("../../build/caps.ts");
  const model = modelOf(sites);
  const indices = new Map(sites.map((site, at) => [site, at]));
  for (;;) {
    const capped = ends.filter(capOf);
    const requests = capped.map((each) => ({
      residue: indices.get(each.site) ?? -1,
      cap: capOf(each)?.cap ?? "ACE",
    }));
    buildCaps(model, requests, () => run.nextAtomId()).forEach(
      (cap, at) => (capped[at].built = cap),
    );
    const cramped = capped.filter(
      (each) => each.endings.length > 1 && (each.built?.clearance ?? 0) < (capOf(each)?.room ?? 0),
    );
    if (cramped.length === 0) return;
    // Two caps can be in each other's way, and then only one has to shrink.
    const longest = Math.max(...cramped.map(({ endings }) => endings.length));
    for (const { endings } of cramped) if (endings.length === longest) endings.shift();
  }
}

/** Returns what the end became, in words. */
function applyEnding(each: End, insertions: Insertions, run: Run): string {
  const {
    site,
    end,
    built,
    endings: [ending],
  } = each;
  if (ending === "charged") return "a charged end";
  if ("patch" in ending) {
    site.patches = { ...site.patches, [end]: ending.patch };
    return `a neutral ${ending.patch.name} end`;
  }
  if (!built) {
    run.refuse(site, `no ${ending.cap} cap can be built on it`, "Check its backbone atoms.");
  } else {
    freeEnd(site, end);
    const hasBlock = stateIn(run.settings.forcefield, ending.cap) !== undefined;
    if (hasBlock) insertions.add(site, end, [{ name: ending.cap, atoms: built.atoms }]);
    else foldCap(site, ending.cap, built.atoms, run);
  }
  return `an ${ending.cap} cap`;
}

function checkChainNames(sites: readonly Site[], options: PrepareOptions, run: Run): void {
  const names = new Set(
    sites.flatMap((site) => (site.residueClass === "Protein" ? site.chain : [])),
  );
  for (const choice of [options.nTerminus, options.cTerminus]) {
    for (const name of typeof choice === "object" ? Object.keys(choice) : []) {
      if (name === "*" || names.has(name)) continue;
      const remedy = `The protein chains are: ${[...names].join(", ") || "none"}.`;
      run.refuse(
        undefined,
        `a terminus is chosen for chain ${name}, which is no protein chain`,
        remedy,
      );
    }
  }
}

export async function treatEnds(
  chains: readonly Site[][],
  gaps: readonly Gap[],
  options: PrepareOptions,
  run: Run,
): Promise<Site[][]> {
  const sites = chains.flat();
  checkChainNames(sites, options, run);
  const atGaps = {
    start: new Set(gaps.map((gap) => gap.first)),
    end: new Set(gaps.map((gap) => gap.last)),
  };
  const ends = sites.flatMap((site) =>
    (["start", "end"] as const).flatMap((end): End[] => {
      if (site.residueClass !== "Protein" || !site.middle || !isAtEnd(site, end)) return [];
      const endings = atGaps[end].has(site)
        ? gapEndings(site, end, run.settings.forcefield)
        : terminusEndings(site, end, options, run);
      return endings.length > 0 ? [{ site, end, endings }] : [];
    }),
  );
  if (ends.length + gaps.length === 0) return [...chains];
  await fitCaps(sites, ends, run);

  const insertions = new Insertions(chains, run);
  const outcomes = { start: new Map<Site, string>(), end: new Map<Site, string>() };
  for (const each of ends) {
    const outcome = applyEnding(each, insertions, run);
    if (atGaps[each.end].has(each.site)) outcomes[each.end].set(each.site, outcome);
    else if (capOf(each)) run.note("terminus", each.site, `built ${outcome}, as asked`);
  }
  for (const gap of gaps) {
    const both = [outcomes.end.get(gap.last), outcomes.start.get(gap.first)];
    const reason = both.includes("a charged end") ? ", for want of room" : "";
    const result = both.includes(undefined)
      ? "both are ends"
      : `they got ${both.join(" and ")}${reason}`;
    run.warn("gap", gap.last, `${describeGap(gap)}: ${result}`);
  }
  return insertions.chains();
}
