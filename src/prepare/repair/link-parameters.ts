// Whether a force field has the terms that a bond to a cofactor brings, as heme's rules promise.
import type { BuildingBlock } from "../../forcefield/building-block.ts";
import type { Forcefield } from "../../forcefield/forcefield.ts";
import { blockFor, stateIn } from "../residue-names.ts";
import type { Link } from "../site.ts";

interface End {
  readonly type: string;
  /** The types along each path of one and of two bonds that leads away from it. */
  readonly paths: readonly (readonly string[])[];
}

function endIn(block: BuildingBlock, atom: string, others: readonly string[]): End {
  const typeOf = (name: string): string => block.findAtom(name)?.type ?? "";
  const inside = (name: string): string[] =>
    block.bondedTo(name).filter((each) => block.findAtom(each));
  const paths = inside(atom).flatMap((next) => [
    [typeOf(next)],
    ...inside(next).flatMap((last) => (last === atom ? [] : [[typeOf(next), typeOf(last)]])),
  ]);
  return { type: typeOf(atom), paths: [...paths, ...others.map((type) => [type])] };
}

/** `made` has the links that are settled, which add to the angles at a shared atom. */
export function hasParameters(link: Link, made: readonly Link[], forcefield: Forcefield): boolean {
  const blocksOf = ({ rule }: Link): (BuildingBlock | undefined)[] =>
    [rule.first, rule.second].map(({ becomes }) =>
      blockFor(forcefield, stateIn(forcefield, becomes) ?? becomes, "middle"),
    );
  const blocks = blocksOf(link);
  const [a, b] = link.ends.map(({ atom }, side) => {
    const others = made.flatMap((other) => {
      const far = 1 - other.ends.findIndex((end) => end.atom === atom);
      return far > 1 ? [] : (blocksOf(other)[far]?.findAtom(other.ends[far].atom.name)?.type ?? "");
    });
    const block = blocks[side];
    return block && endIn(block, atom.name, others);
  });
  if (!a || !b || !blocks[0]) return false;
  const { bondForm, angleForm, dihedralForm, keepAllDihedrals } = blocks[0].rules;
  const forms = [bondForm, angleForm, dihedralForm];
  const terms = [[], ...a.paths].flatMap((left) =>
    [[], ...b.paths].map((right) => [...left.toReversed(), a.type, b.type, ...right]),
  );
  return terms
    .filter(({ length }) => length <= (keepAllDihedrals ? 4 : 3))
    .every((types) => forcefield.parameters.find(forms[types.length - 2], types).length > 0);
}
