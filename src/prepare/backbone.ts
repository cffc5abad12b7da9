// Stage: bond each residue to its neighbours, where the distance says that they are bonded.
import type { BuildingBlock } from "../forcefield/building-block.ts";
import { distance } from "../geometry/vec3.ts";
import type { Run } from "./run.ts";
import { findAtom, isPolymer, siteLabel, type Site } from "./site.ts";

/** An atom of one residue and the atom of the next that it bonds to. */
type LinkAtoms = readonly [string, string];

const USUAL_LINKS: readonly LinkAtoms[] = [
  ["C", "N"],
  ["O3'", "P"],
];

/** Ångström. Where a link's atoms are missing, neighbours are as near as consecutive α carbons. */
const TRACE_STEP = 4.5;

function linkIn(block: BuildingBlock, side: "-" | "+"): LinkAtoms | undefined {
  const names = block.terms.bonds.find((bond) =>
    bond.names?.some((name) => name.startsWith(side)),
  )?.names;
  const [foreign, own] = names?.[0].startsWith(side) ? names : (names?.toReversed() ?? []);
  return names && (side === "-" ? [foreign.slice(1), own] : [own, foreign.slice(1)]);
}

function mayHave({ middle }: Site, name: string): boolean {
  return !middle || middle.findAtom(name) !== undefined;
}

function lengthOf(first: Site, second: Site, link: LinkAtoms): number | undefined {
  const a = findAtom(first, link[0]);
  const b = findAtom(second, link[1]);
  return a && b && distance(a, b);
}

function nearestApproach(first: Site, second: Site): number {
  let nearest = Infinity;
  for (const a of first.atoms)
    for (const b of second.atoms) nearest = Math.min(nearest, distance(a, b));
  return nearest;
}

/** Measures the bond from one residue to the next. */
export class Backbone {
  readonly #run: Run;
  readonly #links = {
    "-": new Map<BuildingBlock, LinkAtoms | undefined>(),
    "+": new Map<BuildingBlock, LinkAtoms | undefined>(),
  };

  constructor(run: Run) {
    this.#run = run;
  }

  /** Whether the atoms of a link are there, and a bond's length apart. */
  areBonded(first: Site, second: Site): boolean {
    if (first.ligand || second.ligand) return false;
    const { min, max } = this.#run.settings.linkLength;
    const expected = this.#expectedLink(first, second);
    const isUnknown = !first.middle || !second.middle;
    return (expected ? [expected] : isUnknown ? USUAL_LINKS : []).some((atoms) => {
      const length = lengthOf(first, second, atoms);
      return length !== undefined && length > min && length < max;
    });
  }

  /** Sets `previous` and `next` along a chain, and round it if it is a ring. */
  link(chain: readonly Site[], isFirstChain: boolean): void {
    const pieces: Site[][] = [];
    chain.forEach((site, at) => {
      if (at > 0 && this.#continues(chain[at - 1], site)) {
        join(chain[at - 1], site);
        pieces[pieces.length - 1].push(site);
      } else {
        pieces.push([site]);
      }
    });
    const polymers = pieces.filter((piece) => piece.some(isPolymer));
    for (const piece of polymers.length > 1 ? [polymers.flat(), ...polymers] : polymers)
      this.#closeRing(piece, isFirstChain);
  }

  #linkOf(site: Site, side: "-" | "+"): LinkAtoms | undefined {
    const block = site.middle;
    if (!block) return undefined;
    const links = this.#links[side];
    if (!links.has(block)) links.set(block, linkIn(block, side));
    return links.get(block);
  }

  #expectedLink(first: Site, second: Site): LinkAtoms | undefined {
    const link = this.#linkOf(second, "-") ?? this.#linkOf(first, "+");
    return link && mayHave(first, link[0]) && mayHave(second, link[1]) ? link : undefined;
  }

  #continues(first: Site, second: Site): boolean {
    const expected = first.middle && second.middle && this.#expectedLink(first, second);
    if (!expected || isPolymer(first) !== isPolymer(second)) return this.areBonded(first, second);
    const length = lengthOf(first, second, expected);
    const apart = length ?? lengthOf(first, second, ["CA", "CA"]) ?? nearestApproach(first, second);
    const { linkLength, repairs } = this.#run.settings;
    if (apart < (length === undefined ? TRACE_STEP : linkLength.max)) return true;
    if (repairs) return false;
    const message = `the chain is broken here: ${siteLabel(second)} is ${apart.toFixed(1)} Å away, so both are ends`;
    this.#run.warn("gap", first, message, { gromacs: "bonds across the gap" });
    return false;
  }

  #closeRing(sites: readonly Site[], isFirstChain: boolean): void {
    const [first, last] = [sites[0], sites[sites.length - 1]];
    if (sites.length < 2 || first.previous || last.next || !this.areBonded(last, first)) return;
    join(last, first);
    const hasMacros = first.middle?.terms.angles.some((angle) => angle.names?.includes("-C"));
    const gromacs = !isFirstChain
      ? "tests only the file's first chain for a ring"
      : hasMacros && "writes the terms across the closing bond wrongly";
    this.#run.note(
      "ring",
      first,
      `bonded to ${siteLabel(last)}, which closes a ring`,
      gromacs ? { gromacs } : {},
    );
  }
}

export function join(first: Site, second: Site): void {
  first.next = second;
  second.previous = first;
}
