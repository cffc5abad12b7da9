import { UsageError } from "../errors.ts";
import { gunzip, gzip, isGzip } from "../formats/gzip.ts";
import {
  readProfile,
  type ReadProfileOptions,
  type SequenceProfile,
} from "../formats/sequences/profile.ts";
import {
  readAlignment,
  readSequence,
  readSequences,
  type ReadSequenceOptions,
} from "../formats/sequences/read.ts";
import { sequenceFormatOfPath, type Sequence } from "../formats/sequences/sequence.ts";
import { writeSequences, type WriteSequenceOptions } from "../formats/sequences/write.ts";
import { readBytes, writeFiles, type Backup } from "./files.ts";

async function readUnpacked(path: string): Promise<Uint8Array> {
  const bytes = readBytes(path);
  return isGzip(bytes) ? gunzip(bytes, path) : bytes;
}

/** Loads every sequence of a FASTA, Clustal or PIR file, which may be gzipped. */
export async function loadSequences(
  path: string,
  options: ReadSequenceOptions = {},
): Promise<Sequence[]> {
  return readSequences(await readUnpacked(path), { file: path, ...options });
}

/** As `loadSequences`, for a file that must hold exactly one. */
export async function loadSequence(
  path: string,
  options: ReadSequenceOptions = {},
): Promise<Sequence> {
  return readSequence(await readUnpacked(path), { file: path, ...options });
}

/** As `loadSequences`, for rows that must all have one length. */
export async function loadAlignment(
  path: string,
  options: ReadSequenceOptions = {},
): Promise<Sequence[]> {
  return readAlignment(await readUnpacked(path), { file: path, ...options });
}

/** Loads an hhm or pssm profile, which may be gzipped. */
export async function loadProfile(
  path: string,
  options: ReadProfileOptions = {},
): Promise<SequenceProfile> {
  return readProfile(await readUnpacked(path), { file: path, ...options });
}

/**
 * Saves a sequence, a list or an alignment, by default in the format of the extension. The file
 * appears whole or not at all, and an earlier one is kept as `#name.1#`.
 */
export async function saveSequences(
  sequences: Sequence | readonly Sequence[],
  path: string,
  { format = sequenceFormatOfPath(path) }: Partial<WriteSequenceOptions> = {},
): Promise<Backup[]> {
  if (!format) {
    const message = "the extension does not say which format to write";
    throw new UsageError({ file: path, message, remedy: "Use .fasta, .aln or .pir." });
  }
  const bytes = new TextEncoder().encode(writeSequences(sequences, { format }));
  return writeFiles([{ path, content: /\.gz$/i.test(path) ? await gzip(bytes) : bytes }]);
}
