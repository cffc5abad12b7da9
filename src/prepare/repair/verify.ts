// Stage: look the result over for what no minimisation would mend.
import type { Entity } from "../../entity/entity.ts";
import { distance } from "../../geometry/vec3.ts";
import type { Assignment } from "../engine.ts";
import type { Run } from "../run.ts";
import { siteLabel, type Link, type Site } from "../site.ts";
import { CONTACT, type Contact, type Placed, type Survey } from "./contacts.ts";
import { looksMirrored } from "./parents.ts";
import { standardAtoms } from "./standard-names.ts";
import { LONGEST_STATED } from "./stated-links.ts";

/** Ångström between heavy atoms that are not bonded. */
const CLASH = 2;

/** Reports the worst clash of each residue. */
function reportClashes(clashes: readonly Contact[], run: Run): void {
  const reported = new Set<Site>();
  for (const { a, b, apart } of clashes) {
    if (reported.has(a.site)) continue;
    reported.add(a.site);
    const origin =
      run.isBuilt(a.atom) || run.isBuilt(b.atom)
        ? "there is no room to build it better"
        : "the input has them so";
    const message = `only ${apart.toFixed(2)} Å from ${b.atom.name} of ${siteLabel(b.site)}, with no bond between them`;
    if (apart >= CONTACT.samePlace)
      run.warn("clash", a.site, `${message}: ${origin}`, { atom: a.atom.name });
    else
      run.refuse(
        a.site,
        message,
        "Leave one of them out with --select, or mark them as alternate locations.",
        a.atom.name,
      );
  }
}

function checkLinks(placed: readonly Placed[], links: readonly Link[], run: Run): void {
  const asked = links.filter(({ source }) => source === "asked");
  const atoms = new Map(asked.length > 0 ? placed.map(({ atom }) => [atom.id, atom]) : []);
  for (const {
    ends: [a, b],
  } of asked) {
    const length = distance(atoms.get(a.atom.id) ?? a.atom, atoms.get(b.atom.id) ?? b.atom);
    if (length < LONGEST_STATED.disulfide) continue;
    const message = `the disulfide to ${siteLabel(b.site)} does not close: it stays ${length.toFixed(1)} Å long`;
    run.refuse(a.site, message, "Bring the two together first.", a.atom.name);
  }
}

function checkObservedHands(sites: readonly Site[], run: Run): void {
  for (const site of sites) {
    if (site.residueClass !== "Protein" || site.isMirrored || site.type.startsWith("D")) continue;
    if (looksMirrored(standardAtoms(site).filter((atom) => !run.isBuilt(atom))))
      run.warn(
        "stereochemistry",
        site,
        "the input has it as a D amino acid, under the name of the L form",
        { atom: "CA" },
      );
  }
}

/** `loose` has the ids of the heavy atoms that were built or moved. */
export async function verify(
  structure: Entity,
  { placed, contacts }: Survey,
  { molecules, links, run }: Assignment,
  loose: ReadonlySet<number>,
): Promise<void> {
  const sites = molecules.flatMap((molecule) => molecule.sites);
  checkLinks(placed, links, run);
  checkObservedHands(sites, run);
  const clashes = contacts.filter(({ apart }) => apart < CLASH);
  reportClashes(clashes, run);
  run.stopOnProblems();
  // A bond through a ring always clashes with it, so only clashes and built atoms need a look.
  const clashing = clashes.flatMap(({ a, b }) => [a.index, b.index]);
  const built = placed.flatMap(({ atom, index }) => (loose.has(atom.id) ? index : []));
  if (clashing.length + built.length === 0) return;

  const { findWrongChirality, findPiercedRings, describeFault } =
    await import("./stereochemistry.ts");
  const { atoms } = structure;
  const siteOf = new Map(placed.map(({ index, site }) => [atoms[index].residue, site]));
  const faults = [
    ...findWrongChirality(structure, { atoms: built.map((at) => atoms[at]) }),
    ...findPiercedRings(structure, { atoms: [...built, ...clashing].map((at) => atoms[at]) }),
  ];
  for (const fault of faults) {
    const site = siteOf.get(fault.atoms[0].residue);
    if (fault.kind === "chirality" && site?.isMirrored && site.name === site.type) continue;
    run.warn("stereochemistry", site, `${describeFault(fault)}; no minimisation will undo that`);
  }
}
