// What a format has no place for, so that a conversion can say what it leaves out.
import type { AtomData, EntityData, ResidueData } from "../entity/data.ts";
import type { StructureFormat } from "./options.ts";

function anyResidue(test: (residue: ResidueData) => unknown): (data: EntityData) => boolean {
  return ({ chains }) => chains.some(({ residues }) => residues.some(test));
}

function anyAtom(test: (atom: AtomData) => unknown): (data: EntityData) => boolean {
  return anyResidue(({ atoms }) => atoms.some(test));
}

/** Each kind of content, the formats that hold it, and whether a structure has it. */
function contents(): [string, string, (data: EntityData) => unknown][] {
  return [
    ["atom and residue names", "pdb mmcif bcif gro pqr crd", (data) => !data.bondsAreComplete],
    ["chain names", "pdb mmcif bcif pqr crd", ({ chains }) => chains.some(({ name }) => name)],
    ["segments", "pdb crd", anyResidue(({ segment }) => segment)],
    ["insertion codes", "pdb mmcif bcif pqr crd", anyResidue((each) => each.insertionCode)],
    ["alternate locations", "pdb mmcif bcif", anyResidue(({ alternates }) => alternates)],
    ["occupancies", "pdb mmcif bcif", anyAtom(({ occupancy }) => occupancy !== 1)],
    ["B-factors", "pdb mmcif bcif crd", anyAtom(({ bFactor }) => bFactor)],
    [
      "formal charges",
      "pdb mmcif bcif sdf pqr",
      anyAtom(({ charge }) => charge && Number.isInteger(charge)),
    ],
    ["partial charges", "pqr", anyAtom(({ charge }) => !Number.isInteger(charge))],
    ["radii", "pqr", anyAtom(({ radius }) => radius)],
    ["bonds", "pdb mmcif bcif sdf", ({ bonds }) => bonds.length],
    ["full sequences", "pdb mmcif bcif", ({ chains }) => chains.some((each) => each.fullSequence)],
    ["the cell", "pdb mmcif bcif gro", ({ cell }) => cell],
    ["data fields", "sdf", ({ properties }) => properties],
  ];
}

/** Sentences about what writing the structure in this format drops or has to make up. */
export function conversionNotes(data: EntityData, format: StructureFormat): string[] {
  const lost = contents().flatMap(([name, formats, has]) =>
    !formats.split(" ").includes(format) && has(data) ? name : [],
  );
  const notes =
    lost.length > 0 ? [`Left out, as ${format} has no place for them: ${lost.join(", ")}`] : [];
  if (format === "pqr" && anyAtom(({ radius }) => radius === undefined)(data)) {
    notes.push(
      "The input has no radii or partial charges: wrote van der Waals radii and formal charges",
    );
  }
  if (format === "sdf" && !data.bondsAreComplete) {
    notes.push(
      "The input does not list every bond: the rest are from templates, or single by distance",
    );
  }
  return notes;
}
