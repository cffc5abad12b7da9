import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { defaultRestraints, type Restraints } from "../chemistry/restraints.ts";
import { FileError } from "../errors.ts";
import { readRestraints, restraintsIn } from "../formats/restraints/read.ts";
import { readBytes, withFileErrors } from "./files.ts";

function monomerFile(library: string, name: string): string | undefined {
  // A residue's name comes from an input file, and must not lead out of the library.
  if (!/^[\w+-]+$/.test(name)) return undefined;
  const folder = join(library, name[0].toLowerCase());
  // CCP4 doubles the names that Windows reserves, as in CON_CON.cif.
  return [join(folder, name), join(folder, `${name}_${name}`), join(library, name)]
    .map((stem) => `${stem}.cif`)
    .find((path) => existsSync(path));
}

/**
 * Loads restraints from a file that `readRestraints` reads, or from the folder of a CCP4 monomer
 * library. From a folder it takes those of `residueNames` that are there, by default the standard ones.
 */
export async function loadRestraints(
  path: string,
  { residueNames }: { readonly residueNames?: Iterable<string> } = {},
): Promise<Restraints> {
  if (!withFileErrors("read", path, () => statSync(path).isDirectory()))
    return readRestraints(readBytes(path), { file: path });
  const entries = withFileErrors("read", path, () => readdirSync(path));
  if (!entries.some((entry) => /^[a-z\d]$|\.cif$/.test(entry))) {
    const remedy = "Name the folder that holds a/ALA.cif and the like.";
    throw new FileError({ file: path, message: "it is not a monomer library", remedy });
  }
  const names = new Set(residueNames ?? defaultRestraints().keys());
  const files = [...names].flatMap((name) => monomerFile(path, name.toUpperCase()) ?? []);
  return new Map(files.flatMap((file) => [...restraintsIn(readBytes(file), file)]));
}
