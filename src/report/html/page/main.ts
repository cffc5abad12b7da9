// The script of the pages. It keeps the table, the plots and the view on one current residue.
import type { PageData } from "../page-data.ts";
import { byId, type Choose } from "./dom.ts";
import { startList } from "./list.ts";
import { startPlots } from "./plots.ts";
import { startView } from "./view.ts";

const data = JSON.parse(byId("data").textContent) as PageData;
let current: number | undefined;

const describe: Choose = (residue) => {
  const point = data.points.find(([index]) => index === residue);
  const angles = point ? `: plotted at φ ${point[2]}°, ψ ${point[3]}°` : "";
  byId("current").textContent = residue === undefined ? "" : data.residues[residue].label + angles;
};

const choose: Choose = (residue) => {
  current = residue;
  for (const follow of followers) follow?.(residue);
};

document.body.classList.add("has-script");
const followers = [describe, startList(), startPlots(data.points, choose)];

document.addEventListener("click", ({ target }) => {
  const source = (target as Element).closest<HTMLElement>("[data-residue]");
  if (source) choose(Number(source.dataset.residue));
});

// The text is painted first, as a large view takes seconds.
byId("current").textContent = "Drawing the structure…";
requestAnimationFrame(() =>
  setTimeout(() => {
    const centre = startView(data, choose);
    followers.push(centre);
    choose(current);
    document.body.classList.add("ready");
  }),
);
