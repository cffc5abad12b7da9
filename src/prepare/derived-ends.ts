// AMBER has a block for each residue at each end, but none for a lone one or for most rare states.
import { parentAminoAcid } from "../chemistry/residue-classes.ts";
import type { AtomRule } from "../forcefield/atom-rule.ts";
import { mapTerms } from "../forcefield/block-terms.ts";
import { isHydrogenAtom, type BuildingBlock } from "../forcefield/building-block.ts";
import type { Forcefield } from "../forcefield/forcefield.ts";
import type { ChainEnd } from "../forcefield/termini.ts";
import { blockFor, wwpdbName } from "./residue-names.ts";

export interface DerivedBlock {
  readonly block: BuildingBlock;
  /** What builds the atoms of its ends. */
  readonly rules: readonly AtomRule[];
  /** The terminal blocks that it follows. */
  readonly sources: readonly string[];
}

/** `base` with the changes that lead from `plain` to `terminal`. The change in charge is exact. */
function transferEnd(
  base: BuildingBlock,
  plain: BuildingBlock,
  terminal: BuildingBlock,
): BuildingBlock {
  let block = base;
  for (const old of plain.atoms) {
    const [own, now] = [block.findAtom(old.name), terminal.findAtom(old.name)];
    if (own && !now) block = block.removeAtom(old.name);
    // HD1 is on a carbon in proline, and on an oxygen in hydroxyproline.
    const isNamesake =
      isHydrogenAtom(old) && block.bondedTo(old.name)[0] !== plain.bondedTo(old.name)[0];
    if (!own || !now || isNamesake) continue;
    const type = now.type === old.type ? own.type : now.type;
    block = block.replaceAtom(old.name, {
      type,
      charge: own.charge.plus(now.charge).minus(old.charge),
    });
  }
  const added = terminal.atoms.filter(({ name }) => !plain.findAtom(name));
  for (const atom of added.toReversed()) {
    const after = terminal.bondedTo(atom.name)[0];
    block = block.addAtom({ ...atom, chargeGroup: -1 }, { after });
  }
  const isNew = (name: string): boolean => added.some((atom) => atom.name === name);
  const kept = block.terms;
  block = block.with({
    terms: mapTerms((kind) => [
      ...kept[kind],
      ...terminal.terms[kind].filter(({ names = [] }) => names.some(isNew)),
    ]),
  });
  // What belonged to atoms that only some of the three blocks have goes to the α carbon.
  const rest = base.charge.plus(terminal.charge).minus(plain.charge).minus(block.charge);
  return block.replaceAtom("CA", { charge: rest.plus(block.findAtom("CA")?.charge ?? 0) });
}

/** The block of an amino acid's state with the ends of its usual state, if there are such blocks. */
export function deriveEnds(
  forcefield: Forcefield,
  state: string,
  ends: readonly ChainEnd[],
): DerivedBlock | undefined {
  const usual =
    blockFor(forcefield, state, ends[0]) !== blockFor(forcefield, state, "middle") &&
    blockFor(forcefield, state, ends[0])
      ? state
      : parentAminoAcid(wwpdbName(state));
  const plain = usual && blockFor(forcefield, usual, "middle");
  let block = blockFor(forcefield, state, "middle");
  if (!usual || !plain || !block?.findAtom("CA")) return undefined;
  const [rules, sources] = [[] as AtomRule[], [] as string[]];
  const own = forcefield.findHydrogenConstructor(block.name)?.rules ?? [];
  for (const end of ends) {
    const terminal = blockFor(forcefield, usual, end);
    if (!terminal || terminal === plain) return undefined;
    const ended = transferEnd(block, plain, terminal);
    block = (end === "start" ? ended.cutLinksToPrevious() : ended.cutLinksToNext()).with({
      name: `${end === "start" ? "N" : "C"}${block.name}`,
    });
    const theirs = forcefield.findHydrogenConstructor(terminal.name)?.rules ?? [];
    rules.push(...theirs.filter(({ names }) => !plain.findAtom(names[0])));
    sources.push(terminal.name);
  }
  return { block, rules: [...rules, ...own], sources };
}
