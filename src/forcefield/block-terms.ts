import { UsageError } from "../errors.ts";
import { layoutOf, type InteractionForm } from "./forms.ts";
import { createInteraction, type Interaction } from "./interaction.ts";

export const TERM_KINDS = [
  "bonds",
  "pairs",
  "exclusions",
  "angles",
  "dihedrals",
  "impropers",
  "cmaps",
  "constraints",
  "others",
] as const;

/** The role of a term in a block. Form alone does not tell it: OPLS impropers are dihedrals. */
export type TermKind = (typeof TERM_KINDS)[number];

/** Terms by role. `others` holds settles, virtual sites and restraints. */
export type BlockTerms = Readonly<Record<TermKind, readonly Interaction[]>>;

/** How a topology is generated from a block: the `[ bondedtypes ]` of its file. */
export interface GenerationRules {
  readonly bondForm: InteractionForm;
  readonly angleForm: InteractionForm;
  readonly dihedralForm: InteractionForm;
  readonly improperForm: InteractionForm;
  /** Whether every dihedral around a bond is kept, rather than one. */
  readonly keepAllDihedrals: boolean;
  /** Atoms up to this many bonds apart exclude each other (`nrexcl`). */
  readonly exclusionDepth: number;
  /** Whether two hydrogens can form a 1-4 pair. */
  readonly hydrogenPairs: boolean;
  readonly dropDihedralsOnImpropers: boolean;
  /** Whether residues must carry the block's name, as residue-specific CMAP needs. */
  readonly namesResidues: boolean;
  /** Whether the block lists all its terms, as a molecule of an `.itp` file does. */
  readonly listedTermsOnly: boolean;
}

export const DEFAULT_RULES: GenerationRules = {
  bondForm: "harmonicBond",
  angleForm: "harmonicAngle",
  dihedralForm: "periodicDihedral",
  improperForm: "harmonicImproper",
  keepAllDihedrals: false,
  exclusionDepth: 3,
  hydrogenPairs: true,
  dropDihedralsOnImpropers: true,
  namesResidues: false,
  listedTermsOnly: false,
};

/** `-` marks an atom of the previous residue and `+` one of the next. */
export type Side = "-" | "+";

/** Whether a name in a term or rule means an atom of a neighbouring residue. */
export function isForeign(name: string): boolean {
  return name[0] === "-" || name[0] === "+";
}

export function reaches(term: Interaction, side: Side): boolean {
  return term.names?.some((name) => name.startsWith(side)) ?? false;
}

export function mapTerms<Terms>(change: (kind: TermKind) => Terms): Record<TermKind, Terms> {
  return {
    bonds: change("bonds"),
    pairs: change("pairs"),
    exclusions: change("exclusions"),
    angles: change("angles"),
    dihedrals: change("dihedrals"),
    impropers: change("impropers"),
    cmaps: change("cmaps"),
    constraints: change("constraints"),
    others: change("others"),
  };
}

/** The role that a form usually has. */
export function kindOf(form: InteractionForm): TermKind {
  if (form === "harmonicImproper" || form === "periodicImproper") return "impropers";
  if (form === "cmap") return "cmaps";
  return TERM_KINDS.find((kind) => kind === layoutOf(form).directive) ?? "others";
}

export function checkTerm(kind: TermKind, term: Interaction): void {
  const usual = kindOf(createInteraction(term).form);
  const isTorsion = (role: TermKind): boolean => role === "dihedrals" || role === "impropers";
  if (usual !== kind && !(isTorsion(usual) && isTorsion(kind))) {
    throw new UsageError(`${term.form} belongs with the ${usual}, not the ${kind}`);
  }
  if (!term.names) throw new UsageError(`the ${term.form} of a block needs atom names`);
}

/** The form of a generated term, or of one that an `.rtp` or `.tdb` file lists. */
export function formFor(kind: TermKind, rules: GenerationRules): InteractionForm {
  const forms: Record<TermKind, InteractionForm> = {
    bonds: rules.bondForm,
    pairs: "pair",
    exclusions: "exclusion",
    angles: rules.angleForm,
    dihedrals: rules.dihedralForm,
    impropers: rules.improperForm,
    cmaps: "cmap",
    constraints: "constraint",
    others: "positionRestraint",
  };
  return forms[kind];
}
