import type { Command } from "commander";
import {
  atomContactOrder,
  interchainContacts,
  residueContactOrder,
  type ContactOrder,
  type ResiduePair,
} from "../../analysis/contacts.ts";
import { cysteineFeatures, findDisulfides } from "../../analysis/cysteines.ts";
import { polymerResidues } from "../../analysis/polymers.ts";
import { shapeOf, type ShapeFeatures } from "../../analysis/shape.ts";
import type { Structure } from "../../entity/entity.ts";
import { checkQuery } from "../../entity/query/evaluate.ts";
import { dsspCodes } from "../../entity/secondary-structure.ts";
import { StructureError } from "../../errors.ts";
import { readStructureInput } from "../structure-input.ts";
import { printResult } from "../terminal.ts";

interface Options {
  readonly select?: string;
  readonly assembly?: string;
  readonly json?: boolean;
}

interface ChainAnalysis {
  readonly name: string;
  readonly residues: number;
  readonly atoms: number;
  readonly sequence: string;
  /** A DSSP letter or `-` under each letter of the sequence. */
  readonly secondaryStructure: string;
  readonly shape: ShapeFeatures;
  readonly residueContactOrder: readonly ContactOrder[];
  readonly atomContactOrder: ContactOrder;
  readonly interchain: { residues: number; residueFraction: number; atomFraction: number };
  readonly cysteines: number;
  readonly pairedCysteines: number;
}

const JSON_VERSION = 1;
const SEQUENCE_WIDTH = 60;
const LABEL_WIDTH = 24;

const EXAMPLES = `
Examples:
  topsmith analyze 1aki.pdb
  topsmith analyze pdb:2dn2 --select "cname=A,B" --json`;

function analyzeChains(structure: Structure): ChainAnalysis[] {
  const cysteines = cysteineFeatures(structure);
  const codes = dsspCodes(structure.entity);
  return interchainContacts(structure).map(({ chain, ...contacts }, at) => {
    const residues = polymerResidues(chain);
    const atoms = residues.flatMap(({ records }) => records);
    const lettered = residues.filter((residue) => residue.isPeptide || residue.isNucleotide);
    return {
      name: chain.name,
      residues: residues.length,
      atoms: atoms.length,
      sequence: lettered.map((r) => r.oneLetterCode ?? (r.isPeptide ? "X" : "N")).join(""),
      secondaryStructure: lettered.map(({ source }) => codes.get(source) ?? "-").join(""),
      shape: shapeOf(atoms),
      residueContactOrder: residueContactOrder(chain),
      atomContactOrder: atomContactOrder(chain),
      interchain: { ...contacts, residues: contacts.residues.length },
      cysteines: cysteines[at].cysteines,
      pairedCysteines: cysteines[at].paired,
    };
  });
}

function percent(fraction: number): string {
  return `${(100 * fraction).toFixed(0)}%`;
}

function chainText(chain: ChainAnalysis): string {
  const { shape, interchain, sequence, secondaryStructure } = chain;
  const assigned = secondaryStructure.replaceAll("-", "");
  const share = (codes: RegExp): string =>
    percent((assigned.match(codes)?.length ?? 0) / assigned.length);
  const order = ({ relative, cutoff }: ContactOrder): string =>
    `${relative?.toFixed(3) ?? "none"} at ${cutoff} Å`;
  const rows = {
    "radius of gyration": `${shape.radiusOfGyration.toFixed(2)} Å`,
    "distance between atoms": `mean ${shape.meanPairDistance.toFixed(2)} Å${shape.isMeanSampled ? " (sampled)" : ""}, longest ${shape.maxPairDistance.toFixed(2)} Å`,
    "residue contact order": chain.residueContactOrder.map(order).join(", "),
    "atom contact order": order(chain.atomContactOrder),
    "touching other chains": `${interchain.residues} residues (${percent(interchain.residueFraction)}), ${percent(interchain.atomFraction)} of atoms`,
    ...(chain.cysteines > 0 && {
      cysteines: `${chain.cysteines}, of which ${chain.pairedCysteines} paired`,
    }),
    ...(assigned && {
      "secondary structure": `${share(/[HGI]/g)} helix, ${share(/[EB]/g)} strand`,
    }),
  };
  const lines = Object.entries(rows).map(([label, value]) => label.padEnd(LABEL_WIDTH) + value);
  for (let at = 0; at < sequence.length; at += SEQUENCE_WIDTH) {
    const tracks = assigned ? [sequence, secondaryStructure.replaceAll("C", ".")] : [sequence];
    lines.push(...tracks.map((track) => track.slice(at, at + SEQUENCE_WIDTH)));
  }
  const heading = `Chain ${chain.name || '""'}: ${chain.residues} residues, ${chain.atoms} atoms`;
  return [heading, ...lines].join("\n  ");
}

function disulfideText(disulfides: readonly ResiduePair[]): string {
  const lines = disulfides.map(
    ({ first, second, distance }) =>
      `${first.qualifiedName} – ${second.qualifiedName}  ${distance.toFixed(2)} Å`,
  );
  return [`Disulfides: ${lines.length || "none"}`, ...lines].join("\n  ");
}

/** Rounds, and keeps the fields that have no value. */
function jsonValue(_: string, value: unknown): unknown {
  return typeof value === "number" ? Number(value.toFixed(4)) : (value ?? null);
}

async function run(file: string, { select, assembly, json }: Options): Promise<void> {
  if (select !== undefined) checkQuery(select);
  const entity = await readStructureInput(file, { assembly });
  const structure = select === undefined ? entity : entity.select(select);
  const chains = analyzeChains(structure);
  if (chains.length === 0) {
    throw new StructureError({
      file: entity.data.file,
      message: `${select === undefined ? "it" : "the selection"} has no chain of amino acids or nucleotides`,
    });
  }
  const pairs = findDisulfides(structure);
  if (!json) {
    printResult([...chains.map(chainText), disulfideText(pairs)].join("\n\n"));
    return;
  }
  const disulfides = pairs.map(({ first, second, distance }) => ({
    first: first.qualifiedName,
    second: second.qualifiedName,
    distance,
  }));
  const result = { format: "topsmith-analysis", version: JSON_VERSION, chains, disulfides };
  printResult(JSON.stringify(result, jsonValue, 2));
}

export function define(command: Command): void {
  command
    .description("Measures each chain's shape, contacts, disulfides and secondary structure.")
    .argument("<file>", "a structure file, - for standard input, or an entry such as pdb:1aki")
    .option("--select <query>", "measure only the atoms that a query picks")
    .option("--assembly <id>", "measure a biological assembly")
    .option("--json", "print the results as JSON")
    .addHelpText("after", EXAMPLES)
    .action(run);
}
