// Finds the residue that an option names.
import { UsageError } from "../errors.ts";
import type { Run } from "./run.ts";
import { isPolymer, isWater, siteLabel, type Site } from "./site.ts";

interface Address {
  readonly chain: string | undefined;
  readonly number: number;
  readonly insertionCode: string;
}

export function parseAddress(text: string): Address {
  const match = /^(?:(.*):)?(-?\d+)([a-z]?)$/i.exec(text.trim());
  if (match) return { chain: match.at(1), number: Number(match[2]), insertionCode: match[3] };
  throw new UsageError({
    message: `${text} does not name a residue`,
    remedy: "Give its chain and number, as in A:57 or H:100B.",
  });
}

/** The sites with an address; those of a polymer go before a ligand of the same number. */
export function sitesAt(sites: readonly Site[], text: string): Site[] {
  const { chain, number, insertionCode } = parseAddress(text);
  const all = sites.filter(
    (site) =>
      site.input.number === number &&
      site.input.insertionCode.toUpperCase() === insertionCode.toUpperCase() &&
      (chain ?? site.chain) === site.chain &&
      !isWater(site),
  );
  return all.some(isPolymer) ? all.filter(isPolymer) : all;
}

/** The one site with this address, or a problem for the run. `purpose` is such as "to mutate". */
export function findSite(
  sites: readonly Site[],
  text: string,
  purpose: string,
  run: Run,
): Site | undefined {
  const found = sitesAt(sites, text);
  if (found.length === 1) return found[0];
  const chains = [...new Set(sites.map((site) => site.chain || "one with no id"))];
  if (found.length === 0) {
    const remedy = `Use the input's own numbers. Its chains are ${chains.slice(0, 30).join(", ")}.`;
    run.refuse(undefined, `there is no residue ${text} ${purpose}`, remedy);
  } else {
    const message = `${text} could be ${found.slice(0, 4).map(siteLabel).join(" or ")}`;
    run.refuse(undefined, message, "Name the chain, or give each residue its own number.");
  }
  return undefined;
}
