// The page of `topsmith select --html`.
import type { Structure } from "../../entity/entity.ts";
import { documentOf, listMarkup, MAX_ROWS, type Row } from "./document.ts";
import { counted, grouped, markup } from "./markup.ts";
import { MARKS } from "./page-data.ts";
import { pictureOf, withoutWater } from "./scene.ts";

export function selectionPage(selection: Structure, query: string | undefined): string {
  const { entity, residues, atomCount } = selection;
  const ids = new Set(selection.records.map(({ id }) => id));
  const shown = withoutWater(entity, ({ atoms }) => atoms.some(({ id }) => ids.has(id)));
  const picture = pictureOf([shown], ({ id }) => (ids.has(id) ? MARKS.selected : 0));
  const rows = residues.slice(0, MAX_ROWS).map(({ source, place, records }): Row => ({
    residue: picture.indices.get(source.data),
    place: `${place.chain && `${place.chain}: `}${place.residue}`,
    cells: [`${records.length} of ${source.atomCount}`, records.map(({ name }) => name).join(" ")],
  }));
  const unlisted = residues.length - rows.length;
  return documentOf({
    entity,
    subject: "Selection",
    figures: [
      { value: grouped(atomCount), label: `of ${counted(entity.atomCount, "atom")}` },
      { value: grouped(residues.length), label: `of ${counted(entity.residueCount, "residue")}` },
    ],
    picture,
    legend: [{ mark: "selected", label: "Selected", count: residues.length }],
    sections: markup`<section><h2>Selected residues</h2>
      ${query !== undefined && markup`<p><code id="query">${query}</code></p>`}
      ${listMarkup(["Residue", "Atoms", "Names"], rows)}
      ${unlisted > 0 && markup`<p class="notice">Not in this table: ${counted(unlisted, "more residue")}.</p>`}
    </section>`,
  });
}
