import { buildBranch } from "./branches.ts";
import { buildByFitting } from "./fragments.ts";
import type { Model, Site } from "./model.ts";
import { regularise } from "./regularise.ts";

const RING = ["C4'", "O4'", "C3'", "C2'", "C1'"];

/** Builds all of these nucleotides but their bases, of which only the glycosidic nitrogen. */
export function buildSugarPhosphate(model: Model, sites: readonly Site[]): void {
  for (const site of sites) buildByFitting(model, site, RING);
  regularise(model, sites);
  for (const site of sites) {
    buildBranch(model, site, "C5'", "C4'");
    buildBranch(model, site, "O3'", "C3'");
    buildBranch(model, site, "O2'", "C2'");
    buildBranch(model, site, site.template.stem, "C1'");
  }
  for (const site of sites) buildByFitting(model, site, ["O5'", "P"]);
  regularise(model, sites);
  for (const site of sites) {
    buildBranch(model, site, "OP1", "P");
    buildBranch(model, site, "OP2", "P");
  }
  regularise(model, sites);
}
