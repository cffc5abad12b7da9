// Fixtures, all made by our own builders.
import { buildNucleicAcid, buildPeptide } from "../../src/build/index.ts";
import { Entity } from "../../src/entity/entity.ts";
import { writePdb } from "../../src/formats/pdb/write.ts";
import { placePoint } from "../../src/geometry/internal-coordinates.ts";
import { toRadians } from "../../src/geometry/units.ts";
import { addScaled, dot, normalize, subtract } from "../../src/geometry/vec3.ts";

export { buildNucleicAcid, buildPeptide };

export const ALL_AMINO_ACIDS = "MACDEFGHIKLNPQRSTVWY";

/** The entity with each residue changed; returning nothing removes it. */
export function mapResidues(entity, change) {
  const chains = entity.data.chains.map((chain) => ({
    ...chain,
    residues: chain.residues.flatMap((residue) => change(residue, chain) ?? []),
  }));
  return new Entity({ ...entity.data, chains });
}

/** The entity with each atom changed; returning nothing removes it. */
export function mapAtoms(entity, change) {
  return mapResidues(entity, (residue) => ({
    ...residue,
    atoms: residue.atoms.flatMap((atom) => change(atom, residue) ?? []),
  }));
}

export function renameResidue(entity, number, name) {
  return mapResidues(entity, (residue) =>
    residue.number === number ? { ...residue, name } : residue,
  );
}

export function withoutAtoms(entity, number, ...names) {
  return mapAtoms(entity, (atom, residue) =>
    residue.number === number && names.includes(atom.name) ? undefined : atom,
  );
}

export function shifted(entity, x, y = 0, z = 0) {
  return mapAtoms(entity, (atom) => ({ ...atom, x: atom.x + x, y: atom.y + y, z: atom.z + z }));
}

/** A chain of one-atom residues, such as waters or ions: `[residue, atom, element]` each. */
export function singleAtoms(chain, firstNumber, ...kinds) {
  const residues = kinds.map(([name, atomName, element], at) => ({
    name,
    number: firstNumber + at,
    insertionCode: "",
    atoms: [
      {
        id: at,
        name: atomName,
        element,
        x: 4 * (firstNumber + at) - 400,
        y: -25,
        z: 3 * (at % 2),
        occupancy: 1,
        bFactor: 0,
        charge: 0,
        hetero: true,
        altLoc: "",
      },
    ],
  }));
  return new Entity({ name: "", title: "", bonds: [], chains: [{ name: chain, residues }] });
}

export function waters(chain, firstNumber, count) {
  return singleAtoms(chain, firstNumber, ...Array.from({ length: count }, () => ["HOH", "O", "O"]));
}

/** The chains of several entities in one. */
export function combine(...entities) {
  let id = 0;
  const chains = entities.flatMap(({ data }) => data.chains);
  return mapAtoms(new Entity({ name: "", title: "fixture", bonds: [], chains }), (atom) => ({
    ...atom,
    id: ++id,
  }));
}

/** The residues of several entities in one chain, with no TER between them. */
export function oneChain(name, ...entities) {
  const residues = entities.flatMap(({ data }) => data.chains.flatMap((chain) => chain.residues));
  return combine({ data: { chains: [{ name, residues }] } });
}

/** Two peptides, A and B, with a disulfide between their second residues. */
export function disulfidePair(length = 2.04) {
  const first = buildPeptide("ACA", {
    chainName: "A",
    torsions: [undefined, { chi: [toRadians(-60)] }, undefined],
  });
  const [ca, cb, sg] = ["CA", "CB", "SG"].map((name) => first.findAtom("A", 2, name));
  const angle = toRadians(104);
  const partner = placePoint(ca, cb, sg, { length, angle, torsion: Math.PI });
  const carbon = placePoint(cb, sg, partner, { length: 1.81, angle, torsion: Math.PI / 2 });
  // Half a turn about the bridge's twofold axis takes the one peptide to the other.
  const middle = addScaled(sg, subtract(partner, sg), 0.5);
  const axis = normalize(subtract(addScaled(cb, subtract(carbon, cb), 0.5), middle));
  const second = mapAtoms(
    buildPeptide("ACA", {
      chainName: "B",
      torsions: [undefined, { chi: [toRadians(-60)] }, undefined],
    }),
    (atom) => {
      const offset = subtract(atom, middle);
      return { ...atom, ...subtract(addScaled(middle, axis, 2 * dot(offset, axis)), offset) };
    },
  );
  return combine(first, second);
}

/** A flat ring of six alanines and glycines, closed head to tail. */
export function cyclicPeptide(chain = "A") {
  const build = (phi, psi) =>
    buildPeptide("GAGAGAG", { chainName: chain, conformation: { phi, psi } });
  // With equal torsions a chain is a helix; find those at which its seventh residue meets its first.
  const miss = (phi, psi) => {
    const peptide = build(phi, psi);
    const offsets = ["N", "CA"].map((name) =>
      subtract(peptide.findAtom(chain, 7, name), peptide.findAtom(chain, 1, name)),
    );
    return offsets.reduce((sum, offset) => sum + dot(offset, offset), 0);
  };
  let best = [toRadians(-60), toRadians(-10)];
  for (let step = 0.5; step > 0.01; step /= 1.3) {
    const tries = [-1, 0, 1].flatMap((i) =>
      [-1, 0, 1].map((j) => [best[0] + i * step, best[1] + j * step]),
    );
    best = tries.map((pair) => [miss(...pair), pair]).sort(([a], [b]) => a - b)[0][1];
  }
  return mapResidues(build(...best), (residue) => (residue.number === 7 ? undefined : residue));
}

export function pdbText(entity) {
  return new TextDecoder().decode(writePdb(entity));
}

/** The entity without some residues, which its chains' full sequences still have. */
export function withUnobserved(entity, ...numbers) {
  const chains = entity.data.chains.map((chain) => ({
    ...chain,
    fullSequence: chain.residues.map(({ name }) => name),
    residues: chain.residues.filter(({ number }) => !numbers.includes(number)),
  }));
  return new Entity({ ...entity.data, chains });
}

/** The entity with one more atom in a residue, `length` ångström beyond the last of three others. */
export function withAtom(
  entity,
  number,
  name,
  element,
  from,
  { length = 1.45, angle = 1.92, torsion = Math.PI } = {},
) {
  return mapResidues(entity, (residue) => {
    if (residue.number !== number) return residue;
    const [a, b, c] = from.map((each) => residue.atoms.find((atom) => atom.name === each));
    const id = Math.max(...entity.records.map((atom) => atom.id)) + 1;
    const atom = { ...c, ...placePoint(a, b, c, { length, angle, torsion }), id, name, element };
    return { ...residue, atoms: [...residue.atoms, atom] };
  });
}

/** A one-atom residue at a position, as a chain of its own. */
export function loneAtom(kind, { x, y, z }, number = 201, more = {}) {
  return mapAtoms(singleAtoms("A", number, kind), (atom) => ({ ...atom, x, y, z, ...more }));
}

/** The entity with a link record between two atoms, each as chain, number and name. */
export function withRecord(entity, link, first, second) {
  const [a, b] = [first, second].map((address) => entity.findAtom(...address).data.id);
  return new Entity({ ...entity.data, bonds: [{ first: a, second: b, order: "single", link }] });
}
