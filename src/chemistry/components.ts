import type { Vec3 } from "../geometry/vec3.ts";
import table from "./components.json" with { type: "json" };

/** How many electron pairs a bond shares. */
export type BondOrder = "single" | "double" | "triple" | "aromatic";

/** An atom of a component, at its ideal position in ångström. */
export interface ComponentAtom extends Vec3 {
  /** The wwPDB's name. */
  readonly name: string;
  readonly element: string;
  /** Whether a link to a neighbouring residue takes its place, as for OXT and OP3. */
  readonly leaving: boolean;
}

/** A bond between two atoms of a component, by name. */
export interface ComponentBond {
  readonly first: string;
  readonly second: string;
  readonly order: BondOrder;
}

/** A residue on its own, with ideal geometry and with every side-chain proton that it can hold. */
export interface Component {
  readonly name: string;
  /** Heavy atoms in the order of wwPDB entries, then hydrogens. */
  readonly atoms: readonly ComponentAtom[];
  /** `first` comes before `second` in `atoms`. */
  readonly bonds: readonly ComponentBond[];
}

interface StoredComponent {
  readonly atoms: readonly [string, string, number, number, number][];
  readonly bonds: readonly [number, number, BondOrder][];
  readonly leaving: readonly string[];
}

const expanded = new Map<string, Component>();

function expand(name: string, { atoms, bonds, leaving }: StoredComponent): Component {
  const { freeze } = Object;
  return freeze({
    name,
    atoms: freeze(
      atoms.map(([name, element, x, y, z]) =>
        freeze({ name, element, x, y, z, leaving: leaving.includes(name) }),
      ),
    ),
    bonds: freeze(
      bonds.map(([i, j, order]) => freeze({ first: atoms[i][0], second: atoms[j][0], order })),
    ),
  });
}

/**
 * The component with this wwPDB name, in any letter case: one of the 20 amino acids, MSE, ACE,
 * NME, NH2, A, C, G, U, DA, DC, DG, DT and HOH.
 */
export function findComponent(name: string): Component | undefined {
  const key = name.toUpperCase();
  const stored = table.components as unknown as Readonly<Record<string, StoredComponent>>;
  if (!expanded.has(key) && Object.hasOwn(stored, key)) expanded.set(key, expand(key, stored[key]));
  return expanded.get(key);
}
