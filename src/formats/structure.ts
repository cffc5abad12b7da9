// Reads and writes structures in any format. Formats other than PDB and GRO load when used.
import { Entity, type Structure } from "../entity/entity.ts";
import { UsageError, type Problem } from "../errors.ts";
import { checkIsStructureText, detectFormat, namedFormat } from "./detect.ts";
import { filterModel } from "./filter.ts";
import { parseGro } from "./gro/read.ts";
import { writeGro } from "./gro/write.ts";
import { concatenate, gunzip, gzip, isGzip } from "./gzip.ts";
import { emptyInfo, type Annotations } from "./info.ts";
import type { ReadOptions, StructureFormat, WriteOptions } from "./options.ts";
import { parsePdb } from "./pdb/read.ts";
import { writePdb } from "./pdb/write.ts";
import { ReadContext, type ParsedFile } from "./reader.ts";
import { decodeText } from "./text.ts";

/** As `ReadOptions`, and `model` may be `all`. */
export interface ReadFileOptions extends Omit<ReadOptions, "model"> {
  readonly model?: number | "all";
}

/** A structure with everything else that its file says. */
export interface StructureFile extends Annotations {
  readonly format: StructureFormat;
  /** The first of `models`. */
  readonly entity: Entity;
  /** The model that was asked for, or all of them. */
  readonly models: readonly Entity[];
  /** How many models, frames or SDF records the file has. */
  readonly modelCount: number;
  /** The records that were not used, each with the reason. */
  readonly skipped: readonly Problem[];
}

async function parseText(
  text: string,
  format: StructureFormat,
  context: ReadContext,
): Promise<ParsedFile> {
  switch (format) {
    case "pdb":
      return parsePdb(text, context);
    case "gro":
      return parseGro(text, context);
    default:
      throw context.error({ message: `cannot read ${format}` });
  }
}

async function parse(
  input: string | Uint8Array,
  context: ReadContext,
): Promise<[StructureFormat, ParsedFile]> {
  const { file, format: name } = context.options;
  const named = name === undefined ? undefined : namedFormat(name);
  const content = typeof input !== "string" && isGzip(input) ? await gunzip(input, file) : input;
  const text = decodeText(content, file);
  checkIsStructureText(text, file);
  const format = named ?? detectFormat(text, file);
  return [format, await parseText(text, format, context)];
}

function modelIndices(model: number | "all", count: number, context: ReadContext): number[] {
  if (model === "all") return Array.from({ length: count }, (_, index) => index);
  if (!Number.isInteger(model) || model < 1) {
    throw new UsageError(`the model must be a whole number from 1, not ${model}`);
  }
  if (model <= count) return [model - 1];
  throw context.error({ message: `there is no model ${model}: the file has ${count}` });
}

/** Reads a structure together with its description, assemblies, other models and skipped records. */
export async function readStructureFile(
  input: string | Uint8Array,
  options: ReadFileOptions = {},
): Promise<StructureFile> {
  const { model = 1, ...shared } = options;
  const context = new ReadContext(shared);
  const [format, parsed] = await parse(input, context);
  const noAtoms = { message: `the file has no atoms when read as ${format}` };
  if (parsed.modelCount === 0) throw context.error(noAtoms);
  const annotations = {
    info: emptyInfo(),
    assemblies: [],
    missingResidues: [],
    ...parsed.annotate?.(),
  };
  const models = modelIndices(model, parsed.modelCount, context).map((index) => {
    const data = { ...parsed.readModel(index), file: options.file };
    if (data.chains.length === 0 && model !== "all") throw context.error(noAtoms);
    return new Entity(filterModel(data, shared));
  });
  const { modelCount } = parsed;
  return {
    ...annotations,
    format,
    entity: models[0],
    models,
    modelCount,
    skipped: context.skipped,
  };
}

/** Reads a structure from a file's text or bytes, which may be gzipped. */
export async function readStructure(
  input: string | Uint8Array,
  options: ReadOptions = {},
): Promise<Entity> {
  return (await readStructureFile(input, options)).entity;
}

async function encode(models: readonly Structure[], options: WriteOptions): Promise<Uint8Array> {
  const format = namedFormat(options.format);
  switch (format) {
    case "pdb":
      return writePdb(models);
    case "gro":
      return concatenate(models.map(writeGro));
    default:
      throw new UsageError(`cannot write ${format}`);
  }
}

/** The bytes of a file that holds a structure, or several as its models. */
export async function writeStructure(
  structure: Structure | readonly Structure[],
  options: WriteOptions,
): Promise<Uint8Array> {
  const models = [structure].flat();
  if (models.length === 0) throw new UsageError("there is no structure to write");
  const bytes = await encode(models, options);
  return options.gzip ? gzip(bytes) : bytes;
}
