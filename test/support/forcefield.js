// A small force field of our own, with one of everything that a .ff folder can hold.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readForcefield } from "../../src/formats/gromacs/index.ts";

export const TOY_FILES = {
  "forcefield.doc": "\nToy force field\n",
  "forcefield.itp": `* a banner with no comment sign
#define _FF_TOY
[ defaults ]
1 2 yes 0.5 0.8
#include "nonbonded.itp"
#include "bonded.itp"
`,
  "nonbonded.itp": `[ atomtypes ]
CT 6 12.011 0 A 0.34 0.4
CM CT 6 12.011 0 A 0.36 0.1
HC 1 1.008 0 A 0.26 0.1
OH 8 15.999 0 A 0.30 0.9
HO 1 1.008 0 A 0 0
[ nonbond_params ]
CM OH 1 0.35 0.2
[ pairtypes ]
HC OH 1 0.27 0.05
[ implicit_genborn_params ]
CT 0.18 1 1.276 0.19 0.72
`,
  "bonded.itp": `#define b_oh 0.096 462750
[ bondtypes ]
CT CT 1 0.153 259408
CT HC 1 0.109 284512
CT OH 1 0.141 267776
[ constrainttypes ]
HO OH 2 0.1
[ angletypes ]
HC CT HC 1 109.5 292
HC CT OH 1 109.5 418
CT OH HO 1 108.5 460
[ dihedraltypes ]
X CT OH X 9 0 0.7 3
HC CT OH HO 9 0 0.6 3
HC CT OH HO 9 180 0.1 1
X X CT OH 4 180 4.6 2
[ cmaptypes ]
CT CT OH CT HC 1 2 2\\
1 2\\
3 4
`,
  "atomtypes.atp": "CT 12.011\nCM 12.011\nHC 1.008\nOH 15.999\nHO 1.008 ; hydroxyl\n",
  "small.rtp": `[ bondedtypes ]
1 1 9 4 1 3 1 0
[ MOH ] ; methanol
 [ atoms ]
  C  CM  0.1166 1
  H1 HC  0.0372 1
  H2 HC  0.0372 1
  H3 HC  0.0372 1
  O  OH -0.6497 2
  HO HO  0.4215 2
 [ bonds ]
  C H1
  C H2
  C H3
  C O
  O HO b_oh
`,
  "small.hdb": "MOH 1\n1 2 HO O C H1\n",
  "small.r2b": "MEOH MOH\n",
  "small.arn": "MO? OM O\n",
  "small.n.tdb": "[ None ]\n",
  "small.c.tdb": "[ None ]\n[ O- ]\n[ delete ]\nHO\n[ replace ]\nO OX OH 15.999 -1.2282\n",
  "small.vsd": "[ CH3 ]\nCM OH MCH3\n[ NH2 ]\nN planar\n[ PHE ]\nCG CD1 0.14\nCG CD1 CE1 120\n",
  "watermodels.dat": "tip3p TIP3P three sites\nghost GHOST has no file\n",
  "tip3p.itp": `[ moleculetype ]
SOL 2
[ atoms ]
1 OH 1 SOL OW 1 -0.834
2 HO 1 SOL HW1 1 0.417
3 HO 1 SOL HW2 1 0.417
[ settles ]
1 1 0.09572 0.15139
[ exclusions ]
1 2 3
2 3
`,
};

export function sourceFiles(files) {
  return Object.entries(files).map(([name, content]) => ({ file: `toy.ff/${name}`, content }));
}

export function toyForcefield(changes = {}) {
  return readForcefield({ name: "toy", files: sourceFiles({ ...TOY_FILES, ...changes }) });
}

export function writeToyFolder(parent, changes = {}) {
  const folder = join(parent, "toy.ff");
  mkdirSync(folder, { recursive: true });
  for (const [name, text] of Object.entries({ ...TOY_FILES, ...changes }))
    writeFileSync(join(folder, name), text);
  return folder;
}

/** The problem of the error that `action` must throw. */
export function problemOf(action) {
  try {
    action();
  } catch (error) {
    if (error.problems) return error.problems[0];
    throw error;
  }
  throw new Error("nothing was thrown");
}
