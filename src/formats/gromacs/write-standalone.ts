import { resolveParameters } from "../../topology/resolve.ts";
import type { SystemTopology } from "../../topology/system-topology.ts";
import type { MoleculeType } from "../../topology/topology.ts";
import { TextWriter } from "../text-writer.ts";
import { withFlatParameters } from "./flat-parameters.ts";
import { printParameters } from "./print-parameters.ts";
import { writeMolecule, writeTerms } from "./write-molecule.ts";
import { writeComposition } from "./write-topology.ts";

/** Terms of a molecule type that count only when a macro is defined. */
export interface OptionalTerms {
  readonly macro: string;
  readonly write: (out: TextWriter) => void;
}

/** One file with no include, in which every bonded term has its parameters. */
export function writeStandalone(
  system: SystemTopology,
  optionalTermsOf: (molecule: MoleculeType) => readonly OptionalTerms[],
): Uint8Array {
  const flat = withFlatParameters(resolveParameters(system));
  const out = new TextWriter();
  out.line("; Written by topsmith").line().text(printParameters(flat.parameters));
  for (const molecule of flat.moleculeTypes) {
    writeMolecule(out.line(), molecule);
    for (const { macro, write } of optionalTermsOf(molecule)) {
      write(out.line().line(`#ifdef ${macro}`));
      out.line("#endif");
    }
  }
  writeComposition(out, flat);
  if (flat.intermolecularTerms.length > 0) out.line().line("[ intermolecular_interactions ]");
  for (const list of flat.intermolecularTerms) writeTerms(out, list);
  return out.toBytes();
}
