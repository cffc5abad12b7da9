import { InvalidArgumentError, Option, type Command } from "commander";
import { buildNucleicAcid } from "../../build/nucleic-acid.ts";
import { buildPeptide, type Conformation, type ResidueTorsions } from "../../build/peptide.ts";
import { createEntity } from "../../entity/create.ts";
import type { Entity } from "../../entity/entity.ts";
import { FormatError, UsageError } from "../../errors.ts";
import { toDegrees, toRadians } from "../../geometry/units.ts";
import { add, distance, vec3 } from "../../geometry/vec3.ts";
import { outputFormat } from "../../node/structure-files.ts";
import { readSequenceInput, type SequenceInput } from "../sequence-input.ts";
import { writeStructureOutput } from "../structure-output.ts";
import { printMessage } from "../terminal.ts";

/** One angle for all residues, or one for each; radians. */
type Angles = readonly (number | undefined)[];

interface Options {
  readonly output: string;
  readonly conformation?: Conformation;
  readonly phi?: Angles;
  readonly psi?: Angles;
  readonly omega?: Angles;
  readonly caps?: boolean;
  readonly nCap?: "ACE";
  readonly cCap?: "NME" | "NH2";
  readonly chain?: string;
  readonly dna?: boolean;
  readonly rna?: boolean;
}

const ANGLES = ["phi", "psi", "omega"] as const;
const CHAIN_NAMES = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";
/** Between the chains of a FASTA file, in ångström. */
const CHAIN_GAP = 10;
/** Heavy atoms of different residues that are closer than this, in ångström, collide. */
const CLASH_DISTANCE = 2.2;

const EXAMPLES = `
Examples:
  topsmith build AAKAAEAAKA --conformation helix --caps -o helix.pdb
  topsmith build GSG --phi -60,-90,80 --psi -30,0,10 -o turn.pdb
  topsmith build ALA-MSE-GLY -o selenium.pdb
  topsmith build chains.fasta -o chains.pdb`;

function parseAngles(text: string): Angles {
  return text.split(",").map((item, _, all) => {
    if (item.trim() === "" && all.length > 1) return undefined;
    if (/^\s*[+-]?(\d{1,6}(\.\d*)?|\.\d+)\s*$/.test(item)) return toRadians(Number(item));
    throw new InvalidArgumentError(
      "Give degrees: one number, or one for each residue with commas between.",
    );
  });
}

function torsionsFor(sequence: SequenceInput["sequence"], options: Options): ResidueTorsions[] {
  const symbols = Array.from(typeof sequence === "string" ? sequence.replace(/\s/g, "") : sequence);
  for (const name of ANGLES) {
    const count = options[name]?.length ?? 1;
    if (count !== 1 && count !== symbols.length) {
      throw new UsageError(
        `--${name} has ${count} values, but the sequence has ${symbols.length} residues`,
      );
    }
  }
  return symbols.map((symbol, index) => {
    const [phi, psi, omega] = ANGLES.map((name) =>
      options[name]?.at(options[name].length > 1 ? index : 0),
    );
    const keepsRing = /^P(RO)?$/i.test(symbol) && options.phi?.length === 1;
    return { phi: keepsRing ? undefined : phi, psi, omega };
  });
}

function buildChain(
  { sequence, file, line }: SequenceInput,
  chainName: string,
  options: Options,
): Entity {
  try {
    if (options.dna || options.rna) {
      return buildNucleicAcid([sequence].flat().join(""), {
        chainName,
        type: options.dna ? "dna" : "rna",
      });
    }
    return buildPeptide(sequence, {
      chainName,
      conformation: options.conformation,
      torsions: torsionsFor(sequence, options),
      nCap: options.nCap ?? (options.caps ? "ACE" : undefined),
      cCap: options.cCap ?? (options.caps ? "NME" : undefined),
    });
  } catch (error) {
    if (file === undefined || !(error instanceof UsageError)) throw error;
    throw new FormatError(error.problems.map((problem) => ({ ...problem, file, line })));
  }
}

function sideBySide(entities: readonly Entity[]): Entity {
  let floor = 0;
  const chains = entities.map(({ chains: [chain], bounds }) => {
    const shift = vec3(0, 0, floor - (bounds?.min.z ?? 0));
    floor += (bounds?.size.z ?? 0) + CHAIN_GAP;
    const residues = chain.residues.map(({ name, number, atoms }) => ({
      name,
      number,
      atoms: atoms.map(({ name, element, isHetero, position }) => ({
        name,
        element,
        isHetero,
        position: add(position, shift),
      })),
    }));
    return { name: chain.name, residues };
  });
  return createEntity({ chains });
}

function warnOfClash(entity: Entity): void {
  for (const atom of entity.atoms) {
    const other = entity
      .findWithin(atom, CLASH_DISTANCE)
      .find((near) => near.residue !== atom.residue && !atom.findBond(near));
    if (!other) continue;
    const gap = `${atom.qualifiedName} is ${distance(atom, other).toFixed(1)} Å from ${other.qualifiedName}`;
    return printMessage(`warning: with these torsions the chain runs into itself: ${gap}`);
  }
}

async function run(argument: string, options: Options): Promise<void> {
  if (options.output !== "-") outputFormat(options.output);
  const inputs = readSequenceInput(argument);
  const names = options.chain?.split(",") ?? CHAIN_NAMES.slice(0, inputs.length).split("");
  if (names.length !== inputs.length) {
    const message = `there are ${inputs.length} sequences, but ${names.length} chain names`;
    throw new UsageError({ message, remedy: "Give one for each with --chain, as in --chain A,B." });
  }
  const chains = inputs.map((input, index) => buildChain(input, names[index], options));
  const entity = chains.length > 1 ? sideBySide(chains) : chains[0];
  const { file } = inputs[0];
  await writeStructureOutput(entity, options.output, file === undefined ? [] : [file]);

  printMessage(
    `Built ${entity.residueCount} residues with ${entity.atomCount} heavy atoms${file ? ` from ${file}` : ""}`,
  );
  const ringPhi =
    options.phi?.length === 1 && entity.residues.find((r) => r.name === "PRO" && r.phi)?.phi;
  if (ringPhi)
    printMessage(`note: proline keeps its ring's phi of ${toDegrees(ringPhi.angle).toFixed(0)}°`);
  warnOfClash(entity);
}

export function define(command: Command): void {
  const peptideOnly = ["conformation", ...ANGLES, "caps", "nCap", "cCap"];
  command
    .description("Build a peptide with all its heavy atoms, in ideal geometry.")
    .argument("<sequence>", "one-letter codes, residue names joined by hyphens, or a FASTA file")
    .option("-o, --output <file>", "where to write it; - is PDB on standard output", "-")
    .addOption(
      new Option("--conformation <name>", "the backbone (default: strand)").choices([
        "helix",
        "strand",
        "polyproline",
      ]),
    );
  for (const name of ANGLES) {
    command.option(
      `--${name} <degrees>`,
      `${name} of all residues, or a list with one for each`,
      parseAngles,
    );
  }
  command
    .option("--caps", "cap both ends, with ACE and NME")
    .addOption(new Option("--n-cap <name>", "cap the N terminus").choices(["ACE"]))
    .addOption(new Option("--c-cap <name>", "cap the C terminus").choices(["NME", "NH2"]))
    .option(
      "--chain <names>",
      "the chain's name, or one for each FASTA record (default: A, B, ...)",
    )
    .addOption(
      new Option("--dna", "build a single strand of B-form DNA").conflicts([...peptideOnly, "rna"]),
    )
    .addOption(new Option("--rna", "build a single strand of A-form RNA").conflicts(peptideOnly))
    .addHelpText("after", EXAMPLES)
    .action(run);
}
