import type { EntityData } from "../../entity/data.ts";
import { badPosition, doesNotFit, isWord, liesWithin, sitesOf, type Site } from "../sites.ts";
import { TextWriter } from "../text-writer.ts";
import { singleLine } from "../text.ts";

const STANDARD = { integer: 5, gap: " ", name: 4, real: 10, decimals: 5 };
const EXTENDED = { integer: 10, gap: "  ", name: 8, real: 20, decimals: 10 };

/** Residue name, atom name, segment and residue id. */
function namesOf({ chain, residue, atom }: Site): string[] {
  const segment = residue.segment ?? (chain.name || "SYS");
  return [residue.name, atom.name, segment, `${residue.number}${residue.insertionCode}`];
}

function fitsStandard(site: Site): boolean {
  const { atom } = site;
  const isExact = (value: number): boolean => value === Math.round(value * 1e5) / 1e5;
  return (
    namesOf(site).every((name) => isWord(name, STANDARD.name)) &&
    [atom.x, atom.y, atom.z, atom.bFactor].every((value) => Math.abs(value) < 999 && isExact(value))
  );
}

/** Uses the extended layout when the standard one would lose a character or a digit. */
export function writeCrd(data: EntityData): Uint8Array {
  const sites = sitesOf(data);
  const layout = sites.length < 100_000 && sites.every(fitsStandard) ? STANDARD : EXTENDED;
  const out = new TextWriter();
  // CHARMM reads 80 columns of a title line, and a lone star ends the title.
  for (const line of singleLine(data.title || data.name).match(/\S.{0,77}(?= |$)|\S{78}/gu) ?? []) {
    out.line(`* ${line}`);
  }
  out
    .line("*")
    .integer(sites.length, layout.integer)
    .line(layout === EXTENDED ? "  EXT" : "");
  const name = (text: string): TextWriter => out.text(layout.gap).left(text, layout.name);
  const real = (value: number): TextWriter =>
    out.right(value.toFixed(layout.decimals), layout.real);
  let residueCount = 0;
  for (const [index, site] of sites.entries()) {
    const { atom, residue } = site;
    const names = namesOf(site);
    const tooWide = names.find((each) => !isWord(each, EXTENDED.name));
    if (tooWide !== undefined) throw doesNotFit("CRD", `the name "${tooWide}"`, site);
    if (!liesWithin(atom, -1e7, 1e7)) throw badPosition("CRD", site);
    if (residue !== sites[index - 1]?.residue) residueCount++;
    out.integer(index + 1, layout.integer).integer(residueCount, layout.integer);
    names.slice(0, 2).forEach(name);
    [atom.x, atom.y, atom.z].forEach(real);
    names.slice(2).forEach(name);
    real(atom.bFactor).line();
  }
  return out.toBytes();
}
