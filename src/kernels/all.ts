// The kernels: loops over atoms that the build also compiles to WebAssembly, as a small job is over
// before V8 has optimised its JavaScript. They are in the part of TypeScript that AssemblyScript
// shares: numbers alone, in the types of intrinsics.ts, with `| 0` after each division of integers.
export {
  findFlagged,
  linkAtoms,
  walkAngles,
  walkBonds,
  walkDihedrals,
  walkPairs,
} from "./bond-walks.ts";
export { readPdbLines } from "./pdb-lines.ts";
export { placeSteps } from "./placement.ts";
export { printRows, widenBounds } from "./rows.ts";
