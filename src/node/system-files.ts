import { join } from "node:path";
import type { PreparedSystem } from "../prepare/engine.ts";
import { systemFiles } from "../prepare/system-files.ts";
import { jsonReport } from "../report/json.ts";
import { writeFiles, type Backup } from "./files.ts";

/**
 * Writes what `topsmith prepare` writes into a folder: all of it or nothing. Earlier files are kept
 * as backups, and the file that the structure was read from is never replaced.
 */
export async function saveSystem(system: PreparedSystem, folder: string): Promise<Backup[]> {
  const files = [...systemFiles(system), { path: "report.json", content: jsonReport(system) }];
  const { file } = system.structure.data;
  return writeFiles(
    files.map(({ path, content }) => ({ path: join(folder, path), content })),
    file === undefined ? [] : [file],
  );
}
