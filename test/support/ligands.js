// A ligand with a known answer: a capped amino acid, written out as if a ligand tool had made it.
import { printTables } from "../../src/formats/gromacs/print-parameters.ts";
import { writeMolecule } from "../../src/formats/gromacs/write-molecule.ts";
import { TextWriter } from "../../src/formats/text-writer.ts";
import { prepare, systemTopology } from "../../src/prepare/index.ts";
import { resolveParameters } from "../../src/topology/index.ts";
import { amber } from "./prepared.js";
import { buildPeptide, mapResidues, renameResidue } from "./structures.js";

/** Its `.itp` text, its atoms as one residue LIG under that file's names, and the system that it was. */
export async function cappedLigand(letter, state) {
  const peptide = buildPeptide(letter, { nCap: "ACE", cCap: "NME" });
  const system = await prepare(state ? renameResidue(peptide, 2, state) : peptide, {
    forcefield: amber,
  });
  const { records } = system.structure;
  const names = records.map(({ element }, at) => `${element}${at + 1}`);
  const [molecule] = resolveParameters(systemTopology(system)).moleculeTypes;
  const atoms = molecule.atoms.map((atom, at) => ({
    ...atom,
    name: names[at],
    type: atom.type.toLowerCase(),
  }));
  const atomTypes = [...new Set(molecule.atoms.map(({ type }) => type))].map((type) => ({
    ...amber.parameters.atomTypes.get(type),
    name: type.toLowerCase(),
    bondType: type.toLowerCase(),
    atomicNumber: undefined,
  }));
  const out = new TextWriter(1000).text(printTables({ atomTypes, interactions: [] }));
  writeMolecule(out, { ...molecule, name: "MOL", atoms });
  const whole = {
    name: "LIG",
    number: 301,
    insertionCode: "",
    atoms: records.map((atom, at) => ({ ...atom, name: names[at], occupancy: 1 })),
  };
  const structure = mapResidues(system.structure, ({ number }) =>
    number === 1 ? whole : undefined,
  );
  return { itp: new TextDecoder().decode(out.toBytes()), structure, system };
}
