// SSBOND, LINK and CONECT records.
import { findElement } from "../../chemistry/elements.ts";
import type { AtomData, BondData } from "../../entity/data.ts";
import { BondList, residueKey, type ResidueIndex } from "../links.ts";
import type { ReadContext } from "../reader.ts";
import { AMBIGUOUS } from "./atoms.ts";
import { hybrid36At } from "./hybrid36.ts";
import type { Layout, PdbRecord } from "./layout.ts";

const ORDERS = ["single", "double", "triple"] as const;

/** The key of the residue whose chain and number start in these columns. */
export function residueKeyAt(record: PdbRecord, chain: number, number: number): string {
  const value = hybrid36At(record.text.padEnd(80), number - 1, number + 3);
  return residueKey(record.field(chain), value, record.field(number + 4));
}

/** The atom's serial number, then its partners'. Later columns once held hydrogen bonds. */
export function conectSerials(record: PdbRecord): number[] {
  const text = record.text.padEnd(31);
  const [atom, ...partners] = [6, 11, 16, 21, 26].map((at) => hybrid36At(text, at, at + 5));
  return Number.isNaN(atom) ? [] : [atom, ...partners.filter((serial) => serial > 0)];
}

function linkOf(first: AtomData, second: AtomData): BondData["link"] {
  const hasMetal = [first, second].some(({ element }) => findElement(element)?.isMetal);
  return hasMetal ? "metal" : "covalent";
}

function addLinks(list: BondList, layout: Layout, index: ResidueIndex, context: ReadContext): void {
  const toCopies: [number, number][] = [];
  const add = (record: PdbRecord, ends: AtomData[][], link?: "disulfide"): void => {
    if (ends.some((atoms) => atoms.length > 1)) {
      context.skip({ line: record.line, message: "the link names an atom that occurs twice" });
    }
    if (ends.some((atoms) => atoms.length !== 1)) return;
    const [[first], [second]] = ends;
    if ((record.field(60, 65) || "1555") !== (record.field(67, 72) || "1555")) {
      toCopies.push([first.id, second.id]);
    } else {
      list.add({
        first: first.id,
        second: second.id,
        order: "single",
        link: link ?? linkOf(first, second),
      });
    }
  };
  for (const record of layout.records("SSBOND")) {
    const ends = [12, 26].map((at) =>
      index.atoms(residueKeyAt(record, at + 4, at + 6), record.field(at, at + 3), "SG"),
    );
    add(record, ends, "disulfide");
  }
  for (const record of [...layout.records("LINK"), ...layout.records("LINKR")]) {
    const ends = [13, 43].map((at) => {
      const key = residueKeyAt(record, at + 9, at + 10);
      return index.atoms(key, record.field(at + 5, at + 8), record.field(at, at + 3));
    });
    add(record, ends);
  }
  // CONECT repeats the links to symmetry copies without saying so.
  for (const [first, second] of toCopies) list.exclude(first, second);
}

/** Records about atoms that are not in the model are left out: people cut files down with grep. */
export function readBonds(
  layout: Layout,
  index: ResidueIndex,
  idsBySerial: ReadonlyMap<number, number | undefined>,
  context: ReadContext,
): BondData[] {
  const list = new BondList();
  addLinks(list, layout, index, context);
  for (const record of layout.records("CONECT")) {
    const [first, ...partners] = conectSerials(record).map((serial) => idsBySerial.get(serial));
    for (const second of partners) {
      if (first === AMBIGUOUS || second === AMBIGUOUS) {
        const message = "CONECT names a serial number that several atoms have";
        context.skip({ line: record.line, message });
      } else if (first && second) {
        // Chemistry toolkits repeat a partner to give the bond's order.
        const order = ORDERS[partners.filter((id) => id === second).length - 1] ?? "single";
        list.add({ first, second, order });
      }
    }
  }
  return list.bonds;
}
