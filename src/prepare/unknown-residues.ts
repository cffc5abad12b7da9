// Stage: refuse, drop or pass on the residues that the force field has no block for.
import { isHydrogen } from "../chemistry/elements.ts";
import { isHydrogenAtom } from "../forcefield/building-block.ts";
import type { Run } from "./run.ts";
import { isPolymer, isWater, type Site } from "./site.ts";

/** A ligand can share its name with an unrelated block, as cobalt does with carbon monoxide. */
function isNamesake(site: Site): boolean {
  const { middle } = site;
  if (!middle || isPolymer(site)) return false;
  const own = site.atoms.filter((atom) => !isHydrogen(atom));
  const expected = new Set(
    middle.atoms.filter((atom) => !isHydrogenAtom(atom)).map(({ name }) => name.toUpperCase()),
  );
  if (own.length === 1 && expected.size <= 1) return false;
  const isExpected = ({ name }: { name: string }): boolean =>
    expected.has(name.toUpperCase().replace("_", ""));
  return own.filter(isExpected).length < own.length / 2;
}

/** Takes its block from a site that only shares the name. Returns false, for "has no block". */
export function markUnknown(site: Site, reason: string): false {
  Object.assign(site, { middle: undefined, residueClass: "Other", atoms: site.input.atoms });
  site.unknown = { reason };
  return false;
}

function waysForward({ unknown, type }: Site, { asGromacs }: Run["settings"]): string {
  if (asGromacs) return "Remove it from the input, or use a force field that has it.";
  return unknown?.parent
    ? `Make it ${unknown.parent} with --drop-unknown, or give it a block with --residues FILE.rtp.`
    : `Leave it out with --drop-unknown, or give it a topology with --ligand ${type}=FILE.itp.`;
}

/** Whether the site goes on. One that is refused does, so that its neighbours are judged rightly. */
export function screenSite(site: Site, run: Run): boolean {
  const { forcefield, unknown, repairs } = run.settings;
  if (site.atoms.length === 0) {
    run.warn("dropped", site, "left out: it has no heavy atom");
    return false;
  }
  if (!repairs && isNamesake(site))
    markUnknown(site, `the block ${site.middle?.name} of ${forcefield.name} has other atoms`);
  if (site.middle || site.ligand || isWater(site)) return true;

  const reason =
    site.unknown?.reason ?? `${forcefield.name} has no building block for ${site.state}`;
  if (unknown === "drop") run.warn("dropped", site, `left out: ${reason}`);
  if (unknown === "keep") run.warn("unchanged", site, `left as it is: ${reason}`);
  if (unknown === "refuse") run.refuse(site, reason, waysForward(site, run.settings));
  return unknown !== "drop";
}
