import type { Structure } from "../entity/entity.ts";
import { writeFiles } from "../node/files.ts";
import { encodeStructureFile, type SaveOptions } from "../node/structure-files.ts";
import { printBackups, printBytes } from "./terminal.ts";

/** Writes to `path`, or for `-` to standard output, as PDB unless a format is given. */
export async function writeStructureOutput(
  structure: Structure | readonly Structure[],
  path: string,
  inputs: readonly string[],
  options: SaveOptions = {},
): Promise<void> {
  if (path === "-") {
    const format = options.format ?? "pdb";
    printBytes(await encodeStructureFile(structure, path, { ...options, format }));
    return;
  }
  const content = await encodeStructureFile(structure, path, options);
  printBackups(writeFiles([{ path, content }], inputs));
}
