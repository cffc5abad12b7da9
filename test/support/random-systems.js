// Random peptides with what chemistry says of them, for property tests.
import fc from "fast-check";
import { AMINO_ACIDS } from "../../src/chemistry/index.ts";
import { toRadians } from "../../src/geometry/units.ts";
import { buildPeptide, combine, mapResidues, shifted } from "./structures.js";

export const SEED = 20261220;

/** Each residue's states by GROMACS's names, with their formal charges. */
const STATES = {
  ARG: { ARG: 1 },
  LYS: { LYS: 1, LYSN: 0 },
  ASP: { ASP: -1, ASPH: 0 },
  GLU: { GLU: -1, GLUH: 0 },
  HIS: { HISD: 0, HISE: 0, HISH: 1 },
};

const degrees = (min, max) => fc.integer({ min, max }).map(toRadians);

const residue = fc.constantFrom(...AMINO_ACIDS).chain((name) =>
  fc.record({
    name: fc.constant(name),
    state: fc.constantFrom(...Object.keys(STATES[name] ?? { [name]: 0 })),
    // Open enough that a short chain never runs into itself.
    phi: name === "PRO" ? degrees(-80, -60) : degrees(-160, -60),
    psi: degrees(100, 170),
  }),
);

const chain = fc.record({
  residues: fc.array(residue, { minLength: 2, maxLength: 7 }),
  nCap: fc.constantFrom(undefined, "ACE"),
  cCap: fc.constantFrom(undefined, "NME", "NH2"),
});

/** What a force field has no block for is replaced by what it has. */
function withinReach({ residues, nCap, cCap }, forcefield, plain) {
  const isAmber = forcefield.name.startsWith("amber");
  if (plain) {
    const usual = residues.map((each) => ({ ...each, state: each.name }));
    return { residues: usual, ...(isAmber && { nCap, cCap: cCap && "NME" }) };
  }
  const caps =
    { charmm27: ["NME"] }[forcefield.name] ??
    (forcefield.name.startsWith("gromos") ? ["NH2"] : ["NME", "NH2"]);
  const cap = caps.includes(cCap) ? cCap : undefined;
  const isEnd = (at) => (at === 0 && !nCap) || (at === residues.length - 1 && !cap);
  return {
    nCap,
    cCap: cap,
    residues: residues.map((each, at) =>
      isAmber && isEnd(at) && each.name !== "HIS" ? { ...each, state: each.name } : each,
    ),
  };
}

function buildChain({ residues, nCap, cCap }, at) {
  const options = {
    nCap,
    cCap,
    chainName: "ABC"[at],
    torsions: residues.map(({ phi, psi }) => ({ phi, psi })),
  };
  const peptide = buildPeptide(
    residues.map(({ name }) => name),
    options,
  );
  const named = mapResidues(peptide, (each) => ({
    ...each,
    name: residues[each.number - (nCap ? 2 : 1)]?.state ?? each.name,
  }));
  return shifted(named, 0, 0, 60 * at);
}

function withNeutralEnd(forcefield, end, patches) {
  return AMINO_ACIDS.reduce((result, name) => {
    const patch = [`${name}-${patches[0]}`, `${name}-${patches[1]}`, patches[0]].find((each) =>
      forcefield.findTerminus(end, name, each),
    );
    return result.withDefaultTerminus(end, name, patch);
  }, forcefield);
}

/** Up to three chains and a force field, with the sum of the formal charges. `plain` keeps to the usual states and ends. */
export function randomSystem(forcefields, { plain = false } = {}) {
  const parts = fc.record({
    forcefield: fc.constantFrom(...forcefields.map(({ name }) => name)),
    chains: fc.array(chain, { minLength: 1, maxLength: 3 }),
    neutralStart: plain ? fc.constant(false) : fc.boolean(),
    neutralEnd: plain ? fc.constant(false) : fc.boolean(),
  });
  return parts.map((plan) => {
    let forcefield = forcefields.find(({ name }) => name === plan.forcefield);
    const hasPatches = forcefield.termini("start").length > 0;
    const [start, end] = [plan.neutralStart, plan.neutralEnd].map((isNeutral) =>
      isNeutral && hasPatches ? 0 : 1,
    );
    if (!start) forcefield = withNeutralEnd(forcefield, "start", ["NH2", "NH"]);
    if (!end) forcefield = withNeutralEnd(forcefield, "end", ["COOH"]);
    const chains = plan.chains.map((each) => withinReach(each, forcefield, plain));
    const charges = chains.flatMap(({ residues, nCap, cCap }) => [
      ...residues.map(({ name, state }) => STATES[name]?.[state] ?? 0),
      nCap ? 0 : start,
      cCap ? 0 : -end,
    ]);
    const describe = () => JSON.stringify({ ...plan, chains });
    return {
      forcefield,
      structure: combine(...chains.map(buildChain)),
      formalCharge: charges.reduce((a, b) => a + b, 0),
      [fc.toStringMethod]: describe,
    };
  });
}
