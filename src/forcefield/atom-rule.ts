// The geometric rules of GROMACS's hydrogen database (reference manual, "Hydrogen database").
import { UsageError } from "../errors.ts";
import { placePoint } from "../geometry/internal-coordinates.ts";
import { toRadians } from "../geometry/units.ts";
import { add, cross, norm, vec3, type Vec3 } from "../geometry/vec3.ts";
import { checkWord } from "./interaction.ts";

/**
 * 1: one planar H. 2: one hydroxyl H. 3: two planar H. 4: up to three tetrahedral H. 5: one
 * tetrahedral H. 6: two methylene H. 7, 10, 11: water of three, four or five sites.
 * 8: carboxylate oxygens. 9: the O, O and H of a carboxylic acid.
 */
export type PlacementMethod = 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9 | 10 | 11;

/** How to build atoms from those around them. */
export interface AtomRule {
  readonly method: PlacementMethod;
  /** The atoms that it builds. */
  readonly names: readonly string[];
  /** The atom that they bond to, then those that orient them. */
  readonly controls: readonly string[];
}

/** By method: the control atoms needed, and the most atoms built. */
const CONTROL_COUNTS = [0, 3, 3, 3, 3, 4, 3, 1, 3, 3, 1, 1];
const ATOM_COUNTS = [0, 1, 1, 2, 3, 1, 2, 2, 2, 3, 3, 4];

/** Why a rule cannot work, if it cannot. */
export function ruleFault({ method, names, controls }: AtomRule): string | undefined {
  if (!ATOM_COUNTS[method]) return `there is no method ${method}; they run from 1 to 11`;
  if (names.length < 1 || names.length > ATOM_COUNTS[method]) {
    return `method ${method} builds up to ${ATOM_COUNTS[method]} atoms, not ${names.length}`;
  }
  // These only need the third atom as the zero of a torsion, which can be left to chance.
  const fewest = method >= 2 && method <= 4 ? 2 : CONTROL_COUNTS[method];
  if (controls.length < fewest || controls.length > CONTROL_COUNTS[method]) {
    return `method ${method} takes ${CONTROL_COUNTS[method]} control atoms, not ${controls.length}`;
  }
  return undefined;
}

export function checkRule(rule: AtomRule): void {
  const fault = ruleFault(rule);
  if (fault) throw new UsageError(fault);
  for (const name of [...rule.names, ...rule.controls]) checkWord(name, "an atom name");
}

/** Ångström, whatever the parent's element. */
const HYDROGEN_BOND_LENGTH = 1;
const TETRAHEDRAL = Math.acos(-1 / 3);

const METHYLENE = {
  along: HYDROGEN_BOND_LENGTH * Math.cos(TETRAHEDRAL / 2),
  across: HYDROGEN_BOND_LENGTH * Math.sin(TETRAHEDRAL / 2),
};

/** The corners of a tetrahedron, in ångström; waters take each pair of them in turn. */
const CORNERS = [
  vec3(0.81649, 0, 0.57735),
  vec3(-0.81649, 0, 0.57735),
  vec3(0, 0.81649, -0.57735),
  vec3(0, -0.81649, -0.57735),
];
const CORNER_PAIRS = [
  [0, 1],
  [0, 2],
  [0, 3],
  [1, 2],
  [1, 3],
  [2, 3],
];

function away(parent: Vec3, neighbour: Vec3): Vec3 {
  const x = parent.x - neighbour.x,
    y = parent.y - neighbour.y,
    z = parent.z - neighbour.z;
  const length = Math.sqrt(x * x + y * y + z * z);
  return { x: x / length, y: y / length, z: z / length };
}

/** `reference`, or any point off the axis when it is missing or on it. */
function offAxis(parent: Vec3, neighbour: Vec3, reference: Vec3 | undefined): Vec3 {
  const axis = away(parent, neighbour);
  if (reference && norm(cross(axis, away(reference, neighbour))) > 1e-3) return reference;
  return add(neighbour, Math.abs(axis.x) < 0.9 ? vec3(1, 0, 0) : vec3(0, 1, 0));
}

function byTorsion(
  controls: readonly Vec3[],
  length: number,
  angle: number,
  degrees: number,
): Vec3 {
  const [i, j, k] = controls;
  return placePoint(offAxis(i, j, k), j, i, { length, angle, torsion: toRadians(degrees) });
}

function hydrogensByTorsion(controls: readonly Vec3[], angle: number, torsions: number[]): Vec3[] {
  const reference = offAxis(controls[0], controls[1], controls[2]);
  return torsions.map((degrees) =>
    placePoint(reference, controls[1], controls[0], {
      length: HYDROGEN_BOND_LENGTH,
      angle,
      torsion: toRadians(degrees),
    }),
  );
}

/** The point at `length` from `parent` that is farthest from all of its `neighbours`. */
export function opposite(parent: Vec3, neighbours: readonly Vec3[], length: number): Vec3 {
  let x = 0,
    y = 0,
    z = 0;
  for (let at = 0; at < neighbours.length; at++) {
    const direction = away(parent, neighbours[at]);
    x += direction.x;
    y += direction.y;
    z += direction.z;
  }
  const factor = length / Math.sqrt(x * x + y * y + z * z);
  return { x: parent.x + factor * x, y: parent.y + factor * y, z: parent.z + factor * z };
}

// The next two are in scalars, as they build most of a protein's hydrogens.
function methylene(i: Vec3, j: Vec3, k: Vec3): Vec3[] {
  const ax = i.x - j.x,
    ay = i.y - j.y,
    az = i.z - j.z;
  const bx = i.x - k.x,
    by = i.y - k.y,
    bz = i.z - k.z;
  const ux = ax + bx,
    uy = ay + by,
    uz = az + bz;
  const nx = ay * bz - az * by,
    ny = az * bx - ax * bz,
    nz = ax * by - ay * bx;
  const along = METHYLENE.along / Math.sqrt(ux * ux + uy * uy + uz * uz);
  const across = METHYLENE.across / Math.sqrt(nx * nx + ny * ny + nz * nz);
  const x = i.x + along * ux,
    y = i.y + along * uy,
    z = i.z + along * uz;
  return [
    { x: x + across * nx, y: y + across * ny, z: z + across * nz },
    { x: x - across * nx, y: y - across * ny, z: z - across * nz },
  ];
}

function methine(i: Vec3, j: Vec3, k: Vec3, l: Vec3): Vec3 {
  const x = 3 * i.x - j.x - k.x - l.x,
    y = 3 * i.y - j.y - k.y - l.y,
    z = 3 * i.z - j.z - k.z - l.z;
  const factor = HYDROGEN_BOND_LENGTH / Math.sqrt(x * x + y * y + z * z);
  return { x: i.x + factor * x, y: i.y + factor * y, z: i.z + factor * z };
}

function carboxylicAcid(controls: readonly Vec3[]): Vec3[] {
  const hydroxyl = byTorsion(controls, 1.25, toRadians(115), 180);
  return [
    byTorsion(controls, 1.23, toRadians(121), 0),
    hydroxyl,
    ...hydrogensByTorsion([hydroxyl, controls[0], controls[1]], TETRAHEDRAL, [180]),
  ];
}

/** All positions that a method gives, in ångström. `waterCount` picks a water's orientation. */
export function placeByMethod(
  method: PlacementMethod,
  controls: readonly Vec3[],
  waterCount = 0,
): Vec3[] {
  const { 0: i, 1: j, 2: k, 3: l } = controls;
  switch (method) {
    case 1:
      return [opposite(i, [j, k], HYDROGEN_BOND_LENGTH)];
    case 2:
      return hydrogensByTorsion(controls, TETRAHEDRAL, [180]);
    case 3:
      return hydrogensByTorsion(controls, toRadians(120), [0, 180]);
    case 4:
      return hydrogensByTorsion(controls, TETRAHEDRAL, [180, -60, 60]);
    case 5:
      return [methine(i, j, k, l)];
    case 6:
      return methylene(i, j, k);
    case 8:
      return [0, 180].map((degrees) => byTorsion(controls, 1.36, toRadians(117), degrees));
    case 9:
      return carboxylicAcid(controls);
    default:
      // Virtual sites start on the oxygen; GROMACS constructs them before the first step.
      return [...CORNER_PAIRS[waterCount % 6].map((corner) => add(i, CORNERS[corner])), i, i];
  }
}

/** The atom that a rule's n-th atom bonds to. */
export function parentOf(rule: AtomRule, index: number): string {
  return rule.method === 9 && index === 2 ? rule.names[1] : rule.controls[0];
}

/** The element of a built atom, by its name; empty for water's virtual sites. */
export function elementOfBuilt(name: string): string {
  return /^(MW|LP)/.test(name) ? "" : (/[A-Z]/i.exec(name)?.[0].toUpperCase() ?? "");
}
