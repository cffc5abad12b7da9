import { findElement } from "../chemistry/elements.ts";
import { StructureError } from "../errors.ts";
import { AlignedCuboid } from "../geometry/shapes-3d.ts";
import { centroid } from "../geometry/superposition.ts";
import { vec3, type Vec3 } from "../geometry/vec3.ts";
import type { Atom } from "./atom.ts";
import type { AtomData } from "./data.ts";
import { Annotated } from "./properties.ts";

/** What structures, chains and residues have in common. */
export abstract class AtomGroup extends Annotated {
  /** In the order of the file. */
  abstract readonly atoms: readonly Atom[];
  abstract readonly atomCount: number;
  /** @internal The stored atoms, which cost less than their handles. */
  abstract readonly records: readonly AtomData[];

  /** A new list of the atoms' positions, in ångström. */
  get positions(): Vec3[] {
    return this.records.map(({ x, y, z }) => vec3(x, y, z));
  }

  /** Dalton, of the atoms that are present. Throws if an atom's element is unknown. */
  get mass(): number {
    return this.#masses().reduce((sum, mass) => sum + mass, 0);
  }

  /** Ångström; undefined when there are no atoms. Throws if an atom's element is unknown. */
  get centerOfMass(): Vec3 | undefined {
    return this.atomCount > 0 ? centroid(this.records, this.#masses()) : undefined;
  }

  /** The mean position in ångström; undefined when there are no atoms. */
  get centerOfAtoms(): Vec3 | undefined {
    return this.atomCount > 0 ? centroid(this.records) : undefined;
  }

  /** The smallest box along the axes that holds the atoms' centres; undefined when there are none. */
  get bounds(): AlignedCuboid | undefined {
    return AlignedCuboid.around(this.records);
  }

  #masses(): number[] {
    return this.records.map(({ element }, index) => {
      const mass = findElement(element)?.mass;
      if (mass !== undefined) return mass;
      throw new StructureError({
        ...this.atoms[index].place,
        message: "its element is unknown, and so is its mass",
        remedy: `Set the element, or leave such atoms out with the query ele!="".`,
      });
    });
  }
}
