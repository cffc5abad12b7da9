// Stage: fill gaps with the residues that the deposited sequence has there.
import { buildLoops } from "../../build/loops/build-loops.ts";
import { isAminoAcid } from "../../chemistry/amino-acids.ts";
import { join } from "../backbone.ts";
import type { PrepareOptions } from "../options.ts";
import type { Run } from "../run.ts";
import type { Site } from "../site.ts";
import { freeEnd } from "./ends.ts";
import { describeGap, type Gap } from "./gaps.ts";
import { Insertions } from "./insertions.ts";
import { buildMissingAtoms } from "./missing-atoms.ts";
import { modelOf, standardType } from "./standard-names.ts";

const MAIN_CHAIN = ["N", "CA", "C", "O", "CB"];

function sequenceOf({ sequence = [] }: Gap): string[] {
  return sequence.map((name) => (name === "MSE" ? "MET" : name));
}

function obstacleTo(gap: Gap): string | undefined {
  const sequence = sequenceOf(gap);
  const odd = sequence.find((name) => !isAminoAcid(name));
  if (gap.last.residueClass !== "Protein") return "only protein loops can be built";
  if (!gap.sequence) return "the input has no sequence (SEQRES or entity_poly_seq)";
  if (sequence.length === 0) return "the sequence has nothing there";
  return odd && `${odd} is not a standard amino acid`;
}

/** Side chains that were only built give way to the loops, and are packed again with theirs. */
function removeBuiltSideChains(sites: readonly Site[], run: Run): void {
  for (const site of sites) {
    if (site.residueClass !== "Protein" || ["PRO", "ACE"].includes(standardType(site))) continue;
    site.atoms = site.atoms.filter((atom) => !run.isBuilt(atom) || MAIN_CHAIN.includes(atom.name));
  }
}

/** Returns the new chains, and the gaps that stay open. */
export async function fillGaps(
  chains: readonly Site[][],
  gaps: readonly Gap[],
  options: PrepareOptions,
  run: Run,
): Promise<{ chains: Site[][]; gaps: Gap[] }> {
  const sites = chains.flat();
  const indices = new Map(sites.map((site, at) => [site, at]));
  const possible = gaps.filter((gap) => !obstacleTo(gap));
  if (possible.length > 0) removeBuiltSideChains(sites, run);
  for (const { last, first } of possible) {
    freeEnd(last, "end");
    freeEnd(first, "start");
  }
  const requests = possible.map((gap) => ({
    after: indices.get(gap.last) ?? -1,
    before: indices.get(gap.first) ?? -1,
    sequence: sequenceOf(gap),
  }));
  const loops = buildLoops(modelOf(sites), requests, () => run.nextAtomId());
  const results = new Map(possible.map((gap, at) => [gap, loops[at]]));

  const insertions = new Insertions(chains, run);
  const open = gaps.filter((gap) => {
    const loop = results.get(gap);
    if (!loop || "failure" in loop) {
      run.warn("gap", gap.last, `no loop was built after it: ${loop?.failure ?? obstacleTo(gap)}`);
      return true;
    }
    const residues = sequenceOf(gap).map((name, at) => ({ name, atoms: loop.residues[at] }));
    join(insertions.add(gap.last, "end", residues)[residues.length - 1], gap.first);
    const doubt = gap.isAmbiguous
      ? "; the residues next to it fit elsewhere in the sequence too"
      : "";
    const message = `${describeGap(gap)}: built ${sequenceOf(gap).join(" ")}, one of many shapes that it can have${doubt}`;
    run.warn("gap", gap.last, message);
    return false;
  });
  return { chains: await buildMissingAtoms(insertions.chains(), options, run), gaps: open };
}
