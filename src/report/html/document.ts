// The frame that both pages share: heading, figures, 3D view, style and scripts.
import type { Entity } from "../../entity/entity.ts";
import { baseName } from "../../formats/gromacs/includes.ts";
import texts from "../../generated/page.json" with { type: "json" };
import { grouped, Markup, markup, type Content } from "./markup.ts";
import { ROWS_AT_ONCE, type Mark, type PageData, type PlotPoint } from "./page-data.ts";
import type { Picture } from "./scene.ts";

export interface Figure {
  readonly value: string;
  readonly label: string;
  readonly isAlarming?: boolean;
}

export interface LegendEntry {
  readonly mark: Mark;
  readonly label: string;
  readonly count: number;
}

export interface Page {
  readonly entity: Entity;
  /** What the page is, such as `Preparation report`. */
  readonly subject: string;
  readonly figures: readonly Figure[];
  readonly picture: Picture;
  readonly legend: readonly LegendEntry[];
  readonly points?: readonly PlotPoint[];
  readonly sections: Content;
}

/** A row of the page's list. A click on one that has a residue centres that. */
export interface Row {
  readonly residue: number | undefined;
  readonly kind?: string;
  readonly isWarning?: boolean;
  readonly place: string;
  readonly cells: readonly Content[];
}

/** The most rows of one sort that a page holds. */
export const MAX_ROWS = 10_000;

function rowMarkup({ residue, kind, isWarning, place, cells }: Row, at: number): Markup {
  const attributes = [
    residue !== undefined && markup` data-residue="${residue}"`,
    kind && markup` data-kind="${kind}"`,
    isWarning && markup` class="warning"`,
    at >= ROWS_AT_ONCE && markup` hidden`,
  ];
  const head = residue === undefined ? place : markup`<button type="button">${place}</button>`;
  return markup`<tr${attributes}><th scope="row">${head}</th> ${cells.map((cell) => markup`<td>${cell}</td> `)}</tr>\n`;
}

/** The page's one list, with a search field and any further filters. */
export function listMarkup(
  headings: readonly string[],
  rows: readonly Row[],
  filters?: Content,
): Markup {
  return markup`<form id="filters" class="scripted">
      <input type="search" name="text" placeholder="Search" aria-label="Search the table">${filters}
    </form>
    <div class="scroll"><table id="list">
      <thead><tr>${headings.map((heading) => markup`<th scope="col">${heading}</th>`)}</tr></thead>
      <tbody>${rows.map(rowMarkup)}</tbody>
    </table>
    <button type="button" id="more" hidden>Show more</button></div>
    <p id="shown" class="aside" role="status">${grouped(Math.min(rows.length, ROWS_AT_ONCE))} of ${grouped(rows.length)} shown</p>`;
}

function viewMarkup({ picture, legend }: Page): Markup {
  const entries = legend.map(
    ({ mark, label, count }) =>
      markup`<label><input type="checkbox" value="${mark}" autocomplete="off" ${count > 0 ? "checked" : "disabled"}><i class="swatch ${mark}"></i>${label} <span class="count">${grouped(count)}</span></label>`,
  );
  return markup`<section id="view" aria-label="Structure">
    <div id="stage" hidden>
      <div id="canvas" tabindex="0" role="application" aria-label="3D view" aria-describedby="keys"></div>
      <button type="button" id="reset">Show all</button>
    </div>
    <p id="no-view" class="notice">The 3D view needs JavaScript and WebGL. The tables and plots do not.</p>
    <div id="legend" role="group" aria-label="Residues marked in the view">${entries}</div>
    <p id="current" role="status"></p>
    ${picture.notice && markup`<p class="notice">${picture.notice}</p>`}
    <p id="keys" class="aside">Drag or use the arrow keys to turn; scroll, + or − to zoom; Home to show all.</p>
  </section>`;
}

export function documentOf(page: Page): string {
  const { library, licences, policy, script, style } = texts;
  const { entity, subject, figures, picture, points = [], sections } = page;
  const { file, title } = entity.data;
  const name = (file === undefined ? entity.name : baseName(file)) || "Structure";
  const data: PageData = { ...picture.scene, points };
  // With no `<` in it, nothing in the data can end its element or open a comment.
  const json = JSON.stringify(data).replaceAll("<", "\\u003c");
  const tiles = figures.map(
    ({ value, label, isAlarming }) =>
      markup`<li${isAlarming && markup` class="warning"`}><b>${value}</b> ${label}</li>`,
  );
  return markup`<!doctype html>
    <html lang="en">
    <head>
      <meta charset="utf-8">
      <meta http-equiv="Content-Security-Policy" content="${new Markup(policy)}">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <title>${name}: ${subject}</title>
      <link rel="icon" href="data:,">
      <style>${new Markup(style)}</style>
    </head>
    <body>
      <header>
        <div><h1>${name} <span>${subject}</span></h1>${title && markup`<p id="title">${title}</p>`}</div>
        <ul id="figures">${tiles}</ul>
      </header>
      <main>${viewMarkup(page)}<div id="sections">${sections}</div></main>
      <footer>
        <details>
          <summary>Written by topsmith. The view is drawn by 3Dmol.js, under these licences.</summary>
          <pre>${licences}</pre>
        </details>
      </footer>
      <script type="application/json" id="data">${new Markup(json)}</script>
      <script>${new Markup(library)}</script>
      <script>${new Markup(script)}</script>
    </body>
    </html>
  `.source;
}
