// What a structure file says beside its atoms. A field is undefined when the file is silent.
import type { RigidTransform } from "../geometry/transform.ts";
import type { CifBlock } from "./cif/block.ts";

/** A publication. */
export interface Citation {
  /** `primary` for the paper that describes the structure. */
  readonly id: string;
  readonly title?: string;
  readonly authors: readonly string[];
  /** The journal or book. */
  readonly publishedIn?: string;
  readonly volume?: string;
  readonly firstPage?: string;
  readonly lastPage?: string;
  readonly year?: number;
  readonly doi?: string;
  readonly pubmed?: number;
  /** The Chemical Abstracts Service's identifier. */
  readonly cas?: string;
  readonly isbn?: string;
}

/** A note that one entry has taken the place of others. */
export interface Replacement {
  /** `obsolete` when this entry was withdrawn, `supersedes` when it replaces others. */
  readonly kind: "obsolete" | "supersedes";
  /** As YYYY-MM-DD. */
  readonly date?: string;
  readonly newIds: readonly string[];
  readonly oldIds: readonly string[];
}

/** A place where the deposited sequence departs from the database's. */
export interface SequenceDifference {
  /** Position in the chain's full sequence, from 1 (mmCIF only). */
  readonly sequenceNumber?: number;
  /** The author's residue number. */
  readonly residueNumber?: number;
  readonly residueName?: string;
  readonly databaseNumber?: number;
  readonly databaseResidueName?: string;
  /** Such as `engineered mutation` or `expression tag`. */
  readonly details?: string;
}

/** A stretch of a chain that matches a database sequence. Ranges include both ends. */
export interface SequenceAlignment {
  readonly id: string;
  /** The author's chain name. */
  readonly chain?: string;
  /** Positions in the chain's full sequence, from 1 (mmCIF only). */
  readonly sequenceBegin?: number;
  readonly sequenceEnd?: number;
  /** The author's residue numbers. */
  readonly residueBegin?: number;
  readonly residueEnd?: number;
  readonly databaseBegin?: number;
  readonly databaseEnd?: number;
  readonly differences: readonly SequenceDifference[];
}

/** A polymer's entry in a sequence database. */
export interface DatabaseReference {
  /** Such as `UNP` for UniProt. */
  readonly database?: string;
  /** Such as `LYSC_CHICK`. */
  readonly code?: string;
  /** Such as `P00698`. */
  readonly accession?: string;
  readonly entityId?: string;
  readonly alignments: readonly SequenceAlignment[];
}

/** One of mmCIF's distinct molecules. */
export interface MoleculeInfo {
  readonly id: string;
  /** `polymer`, `non-polymer`, `branched`, `macrolide` or `water`. */
  readonly type?: string;
  readonly description?: string;
  /** Dalton. */
  readonly mass?: number;
}

/** The two names of an mmCIF chain. Ligands and water share their polymer's author name. */
export interface ChainNames {
  readonly label: string;
  readonly author: string;
}

/** An entry's description. */
export interface StructureInfo {
  /** The entry's id, such as `1AKI`. */
  readonly id?: string;
  readonly title?: string;
  /** Such as `X-RAY DIFFRACTION`. Several are joined by `; `. */
  readonly method?: string;
  /** Ångström. */
  readonly resolution?: number;
  readonly descriptor?: string;
  readonly modelDetails?: string;
  readonly modelTypeDetails?: string;
  readonly isCaspTarget?: boolean;
  /** Dalton. */
  readonly mass?: number;
  readonly massMethod?: string;
  readonly citations: readonly Citation[];
  readonly replacements: readonly Replacement[];
  readonly databaseReferences: readonly DatabaseReference[];
  readonly molecules: readonly MoleculeInfo[];
  readonly chainNames: readonly ChainNames[];
}

/** A residue of the deposited sequence that has no coordinates. Names are the author's. */
export interface MissingResidue {
  readonly chain: string;
  readonly name: string;
  readonly number: number;
  readonly insertionCode: string;
  /** The number of the model that lacks it, where the file says. */
  readonly model?: number;
}

/** The motion that places one copy in an assembly. */
export interface AssemblyOperator extends RigidTransform {
  /** The file's id; for a product, the ids of its factors joined by `x`. */
  readonly id: string;
  /** Such as `identity operation` or `point symmetry operation`. */
  readonly type?: string;
}

/** Chains, and the operators that each place a copy of them. */
export interface AssemblyPart {
  /** Label names for mmCIF, the only names for PDB. */
  readonly chains: readonly string[];
  readonly operators: readonly AssemblyOperator[];
}

/** A recipe for a biological unit. */
export interface Assembly {
  readonly id: string;
  readonly details?: string;
  readonly parts: readonly AssemblyPart[];
}

/** What a file says beside its atoms. */
export interface FileAnnotations {
  readonly info: StructureInfo;
  readonly assemblies: readonly Assembly[];
  readonly missingResidues: readonly MissingResidue[];
  /** Every category of an mmCIF or BinaryCIF file. */
  readonly cif?: CifBlock;
}

export function emptyInfo(): StructureInfo {
  return { citations: [], replacements: [], databaseReferences: [], molecules: [], chainNames: [] };
}
