// Systems for the tests of the HTML pages.
import { Entity } from "../../src/entity/entity.ts";
import { prepare } from "../../src/prepare/index.ts";
import { amber } from "./prepared.js";
import {
  buildPeptide,
  combine,
  mapResidues,
  singleAtoms,
  waters,
  withoutAtoms,
} from "./structures.js";

export const HOSTILE = `</script></title><!--<script>document.title="run"</script>"'><img src=x>&lt;$&`;

/** A helix at φ −57°, ψ −47° whose LYS 2 lacks two atoms, with a histidine, xenon and waters. */
export function damagedPeptide() {
  const helix = buildPeptide("AKDHGAE", { torsions: Array(7).fill(HELIX) });
  const xenon = singleAtoms("B", 90, ["XE", "XE", "Xe"]);
  return combine(withoutAtoms(helix, 2, "CE", "NZ"), xenon, waters("W", 100, 3));
}

export const HELIX = { phi: (-57 * Math.PI) / 180, psi: (-47 * Math.PI) / 180 };

export function prepared(entity = damagedPeptide(), options = {}) {
  return prepare(entity, { forcefield: amber, dropUnknown: true, ...options });
}

/** With markup as its title, file name and chain ids, and as the names of a residue and an atom. */
export function hostilePeptide() {
  const { data } = mapResidues(damagedPeptide(), (residue) =>
    residue.name === "XE"
      ? { ...residue, name: HOSTILE, atoms: [{ ...residue.atoms[0], name: HOSTILE }] }
      : residue,
  );
  const chains = data.chains.map((chain) => ({ ...chain, name: HOSTILE + chain.name }));
  return new Entity({ ...data, chains, title: HOSTILE, file: "/private/<img src=x>.pdb" });
}

/** The system with this many more notes on its second residue, and one last warning. */
export function withManyFindings(system, count) {
  const place = { chain: "A", residue: "LYS 2" };
  const notes = Array.from({ length: count }, (_, at) => ({
    ...place,
    kind: "renamed",
    level: "note",
    message: `note number ${at}.`,
  }));
  const last = { ...place, kind: "gap", level: "warning", message: "the last of all" };
  return { ...system, findings: [...system.findings, ...notes, last] };
}
