import assert from "node:assert/strict";
import fc from "fast-check";
import { buildPeptide } from "../../src/build/index.ts";
import { Entity } from "../../src/entity/entity.ts";
import { edit } from "../../src/entity/index.ts";
import { parseCif } from "../../src/formats/cif/parse.ts";
import { tableOf, writeCif } from "../../src/formats/cif/write.ts";
import { readStructure, readStructureFile, writeStructure } from "../../src/formats/index.ts";
import { sequenceNumbers } from "../../src/formats/mmcif/sequence-numbers.ts";
import { decodeInPieces } from "../../src/formats/parse.ts";
import { ReadContext } from "../../src/formats/reader.ts";
import { singleLine } from "../../src/formats/text.ts";
import { atomRows, bondLabels, cifLoop, ENTRY, pdbText, SDF, textOf } from "./support.js";

const parse = (...pieces) => parseCif(pieces, new ReadContext({}))[0];

const HEADER = `data_9XYZ
_entry.id 9XYZ
_struct.title
;A title on
two lines
;
_struct.pdbx_CASP_flag Y
_exptl.method 'ELECTRON MICROSCOPY'
_em_3d_reconstruction.resolution 3.2
${cifLoop("entity", "id type pdbx_description", "1 polymer 'A peptide'", "2 non-polymer drug", "3 water water")}
_entity_poly.entity_id 1
_entity_poly.type 'polypeptide(L)'
${cifLoop("entity_poly_seq", "entity_id num mon_id", "1 1 GLY", "1 2 CYS", "1 2 SER", "1 3 MSE")}
${cifLoop("pdbx_struct_mod_residue", "label_asym_id label_seq_id label_comp_id parent_comp_id", "A 3 MSE MET")}
${cifLoop("chem_comp_bond", "comp_id atom_id_1 atom_id_2 value_order", `A1ABC "C1'" O1 doub`, "CYS CA SG sing")}
${cifLoop(
  "struct_conn",
  "conn_type_id ptnr1_label_asym_id ptnr1_label_seq_id ptnr1_label_atom_id ptnr2_label_asym_id ptnr2_auth_asym_id ptnr2_auth_seq_id ptnr2_label_atom_id ptnr2_symmetry",
  `covale A 2 SG B XY 301 "C1'" 1_555`,
  "metalc A 3 CA C XY 402 O 1_555",
  "covale A 2 CA B XY 301 O1 2_555",
  "hydrog A 2 SG C XY 401 O 1_555",
)}
${cifLoop("citation", "id title journal_abbrev page_first page_last year pdbx_database_id_PubMed", "primary Paper J.Test 1 9 2020 -1")}
${cifLoop("citation_author", "citation_id name", `primary "O'Neil, A."`, "primary 'Two, B.'")}
${cifLoop("pdbx_database_PDB_obs_spr", "id date pdb_id replace_pdb_id", "OBSLTE 2021-02-03 9NEW 9XYZ")}
${cifLoop("struct_ref", "id db_name pdbx_db_accession entity_id", "1 UNP P12345 1")}
${cifLoop("struct_ref_seq", "align_id ref_id pdbx_strand_id seq_align_beg db_align_end", "7 1 XY 1 13")}
${cifLoop("struct_ref_seq_dif", "align_id seq_num details", "7 2 conflict")}
${cifLoop("pdbx_unobs_or_zero_occ_residues", "occupancy_flag auth_asym_id auth_comp_id auth_seq_id", "1 XY GLY 9", "0 XY CYS 10")}
`;
const CIF =
  HEADER +
  cifLoop(
    "atom_site",
    "group_PDB type_symbol label_atom_id label_comp_id label_asym_id label_entity_id label_seq_id pdbx_PDB_ins_code Cartn_x Cartn_y Cartn_z auth_seq_id auth_asym_id",
    "ATOM C CA CYS A 1 2 ? 1.0 2.0 3.0 10 XY",
    "ATOM S SG CYS A 1 2 ? 2.5(3) 2e0 3.0 10 XY",
    "HETATM C CA MSE A 1 3 A 4.0 2.0 3.0 10 XY",
    `HETATM C "C1'" A1ABC B 2 . ? 2.5 4.0 3.0 301 XY`,
    "HETATM O O1 A1ABC B 2 . ? 2.5 5.2 3.0 301 XY",
    "HETATM O O HOH C 3 . ? 9.0 9.0 9.0 401 XY",
    "HETATM O O HOH C 3 . ? 6.0 2.0 3.0 402 XY",
  );
const FIRST_ATOM_LINE = CIF.split("\n").findIndex((line) => line.startsWith("ATOM")) + 1;
const outline = (entity) =>
  entity.data.chains.map(
    ({ name, type, residues }) =>
      `${name} ${type}: ${residues.map((r) => r.name + r.number + r.insertionCode).join(" ")}`,
  );

describe("CIF syntax", () => {
  it("reads quotes, comments, blanks and any letter case", () => {
    const block = parse(`DATA_x # note\nLOOP_ _A.b _a.C\n'it's' "a # b"\n. '?' a#b ;c`);
    assert.deepEqual(
      [block.values("_a.B"), block.values("_a.c")],
      [
        ["it's", undefined, "a#b"],
        ["a # b", "?", ";c"],
      ],
    );
  });

  it("writes any text so that it reads back as one value", () => {
    const unit = fc.constantFrom(..."'\" ;_#$[.?a\né".split(""), "data_", "loop_");
    const readsBack = (text) => {
      const table = tableOf("t", [
        { a: text, b: "x" },
        { a: "y", b: text },
      ]);
      const block = parse(textOf(writeCif("n", [table])));
      assert.deepEqual(
        [...block.values("_t.a"), ...block.values("_t.b")],
        [singleLine(text), "y", "x", singleLine(text)],
      );
    };
    fc.assert(fc.property(fc.string({ unit }), readsBack), { seed: 1, numRuns: 500 });
  });

  it("reads a text in pieces as it reads the whole", () => {
    const pieces = decodeInPieces(new TextEncoder().encode(CIF), undefined, 50);
    assert.ok(pieces.length > 2);
    const view = (block) => block.rows("atom_site").map((row) => [row.line, row.number("Cartn_x")]);
    assert.deepEqual(view(parse(...pieces)), view(parse(CIF)));
  });

  it("names the line of a short row, an open quote and a repeated tag", () => {
    assert.throws(
      () => parse(`data_x\n${cifLoop("a", "b c", "1 2", "3", "5 6")}_d.e 1`),
      /line 6: the a table/,
    );
    assert.throws(
      () => parse("data_x\n_a.b 'open\n_a.c 1"),
      /line 2: a quoted value is not closed/,
    );
    assert.throws(() => parse("data_x\n_a.b 1\n_a.B 2"), /line 3: .*twice/);
  });
});

describe("reading mmCIF", () => {
  it("uses the author's names, or the labels", async () => {
    assert.deepEqual(outline(await readStructure(CIF)), [
      "XY polypeptide(L): CYS10 MSE10A",
      "XY non-polymer: A1ABC301",
      "XY water: HOH401 HOH402",
    ]);
    assert.deepEqual(outline(await readStructure(CIF, { naming: "label" })), [
      "A polypeptide(L): CYS2 MSE3",
      "B non-polymer: A1ABC301",
      "C water: HOH401 HOH402",
    ]);
  });

  it("reads sequences, modified residues and lines", async () => {
    const { title, data, atoms } = await readStructure(CIF);
    const [{ fullSequence, description, terminated, residues }] = data.chains;
    assert.deepEqual(
      [title, fullSequence, description, terminated],
      ["A title on two lines", ["GLY", "CYS", "MSE"], "A peptide", true],
    );
    assert.deepEqual(
      [residues[1].parentName, residues[1].sequenceNumber, residues[0].line],
      ["MET", 3, FIRST_ATOM_LINE],
    );
    assert.deepEqual(atoms[1].position, { x: 2.5, y: 2, z: 3 });
  });

  it("reads the same bonds under both namings, without hydrogen bonds and symmetry copies", async () => {
    const entity = await readStructure(CIF);
    assert.deepEqual(bondLabels(entity), [
      "XY/10/SG XY/301/C1' single covalent",
      "XY/10A/CA XY/402/O single metal",
      "XY/301/C1' XY/301/O1 double",
    ]);
    assert.deepEqual((await readStructure(CIF, { naming: "label" })).data.bonds, entity.data.bonds);
  });

  it("reads the entry's description", async () => {
    const { info, missingResidues } = await readStructureFile(CIF);
    assert.deepEqual(
      [info.id, info.method, info.resolution, info.isCaspTarget],
      ["9XYZ", "ELECTRON MICROSCOPY", 3.2, true],
    );
    const [{ authors, lastPage, pubmed }] = info.citations;
    assert.deepEqual([authors, lastPage, pubmed], [["O'Neil, A.", "Two, B."], "9", undefined]);
    assert.deepEqual(info.replacements, [
      { kind: "obsolete", date: "2021-02-03", newIds: ["9NEW"], oldIds: ["9XYZ"] },
    ]);
    const [{ chain, databaseEnd, differences }] = info.databaseReferences[0].alignments;
    assert.deepEqual([chain, databaseEnd, differences[0].sequenceNumber], ["XY", 13, 2]);
    assert.deepEqual(info.chainNames[1], { label: "B", author: "XY" });
    assert.deepEqual(
      missingResidues.map(({ name, number }) => name + number),
      ["GLY9"],
    );
  });

  it("maps across categories", async () => {
    const { cif } = await readStructureFile(CIF);
    const toEntity = ["_atom_site.label_asym_id", "_atom_site.label_entity_id"];
    assert.deepEqual(
      [...cif.mapping(toEntity, ["_struct_ref.entity_id", "_struct_ref.pdbx_db_accession"])],
      [["A", "P12345"]],
    );
    assert.throws(() => cif.mapping(["_entity.id", "_struct.title"]), { name: "UsageError" });
    assert.throws(() => cif.mapping(["_entity.id", "_entity.typo"]), /has no _entity.typo/);
  });

  it("reads a predicted model with only atoms, some without numbers", async () => {
    const rows = ["CA GLY A 1", "CA GLY A 2", "C1 LIG B .", "O1 LIG B .", "C1 LIG B ."].map(
      (row) => `${row} 0 0 0`,
    );
    const entity = await readStructure(
      `data_m\n${cifLoop("atom_site", "label_atom_id label_comp_id label_asym_id label_seq_id Cartn_x Cartn_y Cartn_z", ...rows)}`,
    );
    assert.deepEqual(outline(entity), ["A undefined: GLY1 GLY2", "B undefined: LIG1 LIG2"]);
    assert.equal(entity.atoms[3].element, "O");
  });

  it("refuses an archive entry that stops between two atoms", async () => {
    const whole = `${CIF.replace("loop_", "_pdbx_audit_revision_history.ordinal 1\n# \nloop_")}# \n`;
    assert.equal((await readStructure(whole)).atomCount, 7);
    await assert.rejects(readStructure(whole.slice(0, whole.lastIndexOf("HETATM"))), /truncated/);
  });
});

describe("writing mmCIF", () => {
  const rewrite = async (entity, options) =>
    readStructureFile(await writeStructure(entity, { format: "mmcif", ...options }));

  it("writes the full sequence that an edit gives a chain", async () => {
    const withSequence = (entity, fullSequence) =>
      edit(entity, (draft) =>
        draft.update(entity.chains[0], { type: "polypeptide(L)", fullSequence }),
      );
    const places = ({ cif }) => [...new Set(cif.values("_atom_site.label_seq_id"))];
    const names = ["MET", "ALA", "GLY", "SER"];
    const file = await rewrite(withSequence(buildPeptide("AG"), names), { entities: "stated" });
    assert.deepEqual([file.structure.chains[0].fullSequence, places(file)], [names, ["2", "3"]]);
    const tagged = await rewrite(withSequence(file.structure, ["HIS", ...names]));
    assert.deepEqual(places(tagged), ["3", "4"]);
    await assert.rejects(rewrite(withSequence(file.structure, ["TRP"]), { entities: "stated" }), {
      message: /do not follow the chain's full sequence/,
    });
    assert.throws(() => withSequence(file.structure, "MAGS"), { name: "UsageError" });
  });

  for (const format of ["mmcif", "bcif"]) {
    it(`keeps atoms, bonds and sequences in ${format}`, async () => {
      for (const text of [CIF, ENTRY, SDF]) {
        const entity = await readStructure(text);
        const back = (await rewrite(entity, { format })).structure;
        const view = (each) => [
          atomRows(each),
          bondLabels(each),
          each.name,
          each.title,
          each.cell,
          each.data.chains[0].fullSequence,
        ];
        assert.deepEqual(view(back), view(entity));
      }
    });
  }

  it("infers molecules from a PDB file, and gives copies one entity", async () => {
    const { structure: entity, cif } = await rewrite(await readStructure(ENTRY, { assembly: 1 }));
    assert.deepEqual(outline(entity).slice(0, 4), [
      "A polypeptide(L): CYS2 MSE3 CYS4",
      "A non-polymer: ZN101",
      "A water: HOH201",
      "A-2 polypeptide(L): CYS2 MSE3 CYS4",
    ]);
    assert.deepEqual(cif.values("_struct_asym.entity_id"), ["1", "1", "2", "2", "3", "3"]);
    assert.deepEqual(cif.values("_atom_site.label_seq_id").slice(0, 7), [
      "2",
      "2",
      "3",
      "3",
      "4",
      "4",
      undefined,
    ]);
  });

  it("insists on stated types and sequences only when asked", async () => {
    await assert.rejects(
      rewrite(await readStructure(ENTRY), { entities: "stated" }),
      /states no type/,
    );
    const { data } = await readStructure(CIF);
    const odd = new Entity({
      ...data,
      chains: [{ ...data.chains[0], type: "polyribonucleotide", fullSequence: ["A"] }],
    });
    await assert.rejects(rewrite(odd, { entities: "stated" }), /full sequence/);
    assert.match(outline((await rewrite(odd)).structure)[0], /polyribonucleotide/);
    assert.match(
      outline((await rewrite(odd, { entities: "inferred" })).structure)[0],
      /polypeptide/,
    );
  });

  it("keeps the different bonds of two ligands with one name", async () => {
    const ligand = (number) =>
      [" C1 ", " C2 "].map((name, at) => ({
        record: "HETATM",
        residue: "UNL",
        number,
        name,
        serial: 2 * number + at,
      }));
    const entity = await readStructure(pdbText(...ligand(1), ...ligand(2), "CONECT    2    3"));
    assert.deepEqual(bondLabels((await rewrite(entity)).structure), ["A/1/C1 A/1/C2 single"]);
  });

  it("places residues in their sequence by the gaps in their numbers", () => {
    const place = (residues, sequence) =>
      sequenceNumbers(
        residues.split(" ").map((each) => ({ name: each[0], number: Number(each.slice(1)) })),
        sequence.split(""),
      );
    assert.deepEqual(place("A21 G22 G25 K26", "AAGGGGK"), [2, 3, 6, 7]);
    assert.deepEqual(place("G1 G3", "GGG"), [1, 3]);
    assert.equal(place("K1 A2", "AK"), undefined);
  });
});
