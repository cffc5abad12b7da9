// Compares secondary structure with mkdssp's. Run on its own, it does so for every raw entry:
//   TOPSMITH_CORPUS=... npx tsx test/conformance/mkdssp.js
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { secondaryStructure } from "../../src/analysis/index.ts";
import { loadStructure } from "../../src/node/index.ts";
import { scratchFolder } from "../support/cli.js";
import { corpusPath, unpack } from "./corpus.js";

/** How many residues mkdssp assigns and where we differ; undefined if it cannot read the entry. */
export async function compareWithMkdssp(entry) {
  const path = unpack(corpusPath("structures/raw", entry), scratchFolder());
  const options = { encoding: "utf8", maxBuffer: 2 ** 28 };
  const { error, status, stdout } = spawnSync("mkdssp", ["--output-format", "dssp", path], options);
  if (error) throw error;
  if (status !== 0) return undefined;
  const entity = await loadStructure(path);
  const ours = new Map(secondaryStructure(entity).map((code, at) => [entity.residues[at], code]));
  const rows = stdout
    .slice(stdout.indexOf("  #  RESIDUE"))
    .split("\n")
    .slice(1)
    .filter((row) => row && row[13] !== "!");
  const differences = rows.flatMap((row) => {
    const residue = entity.findResidue(row[11], row.slice(5, 11).trim());
    // Version 4 marks some coil as polyproline helix, which is no part of the rules on hydrogen bonds.
    const theirs = row[16].replace(/[ P]/, "C");
    return ours.get(residue) === theirs
      ? []
      : `${row.slice(5, 12)}: ${ours.get(residue)}, not ${theirs}`;
  });
  return {
    count: rows.length,
    polyproline: rows.filter((row) => row[16] === "P").length,
    differences,
  };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const print = (line) => process.stdout.write(`${line}\n`);
  const total = { entries: 0, residues: 0, polyproline: 0, different: 0 };
  for (const entry of readdirSync(corpusPath("structures/raw"))) {
    const result = await compareWithMkdssp(entry);
    if (!result?.count) {
      print(`${entry}: mkdssp ${result ? "assigns nothing" : "fails"}`);
      continue;
    }
    const { count, polyproline, differences } = result;
    if (differences.length > 0)
      print(
        `${entry}: ${differences.length} of ${count}, such as ${differences.slice(0, 4).join(";")}`,
      );
    total.entries++;
    total.residues += count;
    total.polyproline += polyproline;
    total.different += differences.length;
  }
  print(JSON.stringify(total));
}
