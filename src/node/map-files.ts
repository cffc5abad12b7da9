import type { DensityMap } from "../formats/maps/density-map.ts";
import { readMap } from "../formats/maps/read.ts";
import { writeMap, type WriteMapOptions } from "../formats/maps/write.ts";
import { readBytes, writeFiles, type Backup } from "./files.ts";

/** Loads a CCP4 or MRC map of any extension, which may be gzipped. */
export async function loadMap(path: string): Promise<DensityMap> {
  return readMap(readBytes(path), { file: path });
}

/**
 * Saves a CCP4/MRC map, gzipped if the path ends in `.gz`. The file appears whole or not at all,
 * and an earlier one is kept as `#name.1#`.
 */
export async function saveMap(
  map: DensityMap,
  path: string,
  options: WriteMapOptions = {},
): Promise<Backup[]> {
  return writeFiles([
    { path, content: await writeMap(map, { gzip: /\.gz$/i.test(path), ...options }) },
  ]);
}
