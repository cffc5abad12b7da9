// Reads the manual and the commands' help.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { topsmith } from "./cli.js";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** Every page of a checkout or an installed package, as paths from its root. */
export function manualPages(root = ROOT) {
  const docs = readdirSync(join(root, "docs")).filter((name) => name.endsWith(".md"));
  return ["README.md", "forcefields/README.md", ...docs.map((name) => `docs/${name}`)];
}

export function readPage(page, root = ROOT) {
  return readFileSync(join(root, page), "utf8");
}

export function codeBlocks(page, language) {
  const blocks = readPage(page).matchAll(new RegExp(`^\`\`\`${language}\n([^]*?)^\`\`\``, "gm"));
  return Array.from(blocks, (match) => match[1]);
}

function prose(page, root) {
  return readPage(page, root).replace(/^```[^]*?^```/gm, "");
}

/** The links of a page to files of the project, each as a path from the root and an anchor. */
export function localLinks(page, root = ROOT) {
  const text = prose(page, root).replace(/`[^`\n]*`/g, "");
  return Array.from(text.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g), (match) => ({
    path: match[1] ? join(page, "..", match[1]) : page,
    anchor: match[2],
  }));
}

/** As GitHub makes them from headings. */
export function anchors(page) {
  return Array.from(prose(page).matchAll(/^#+ (.+)$/gm), ([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-"),
  );
}

const helps = new Map();

/** The help of the program and of each command and subcommand, by the words that name it. */
export function allHelp() {
  const visit = (words) => {
    const { stdout } = topsmith([...words, "--help"]);
    helps.set(words.join(" "), stdout);
    const list = /^Commands:\n((?: .*\n)+)/m.exec(stdout)?.[1] ?? "";
    for (const [, name] of list.matchAll(/^ {2}(?!help )(\S+)/gm)) visit([...words, name]);
  };
  if (helps.size === 0) visit([]);
  return helps;
}
