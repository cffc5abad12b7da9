import { realpathSync, statSync } from "node:fs";
import { Trajectory, type ReadTrajectoryOptions } from "../formats/dcd/trajectory.ts";
import { readRange } from "./file-ranges.ts";
import { withFileErrors } from "./files.ts";

/**
 * Reads the header of a DCD file of any size. Each frame is read from the disk when it is asked
 * for, and no file stays open in between.
 */
export async function openTrajectory(
  path: string,
  options: ReadTrajectoryOptions = {},
): Promise<Trajectory> {
  return withFileErrors("read", path, () => {
    // Resolved now, as the working folder may change between frames.
    const real = realpathSync(path);
    const read = (offset: number, length: number): Uint8Array => readRange(real, offset, length);
    return new Trajectory({ size: statSync(real).size, read }, { file: path, ...options });
  });
}
