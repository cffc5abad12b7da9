// What a package exports, read from its declaration files, which are what a user's compiler sees.
import { dirname, resolve } from "node:path";
import { SyntaxKind, type Node } from "typescript/ast";
import { API, SymbolFlags, type Checker, type Symbol } from "typescript/sync";

export interface Export {
  readonly name: string;
  /** As the compiler wrote it, with its members' comments. */
  readonly declaration: string;
  readonly comment: string;
}

export interface Surface {
  /** Each entry point's exports, by name. */
  readonly entries: ReadonlyMap<string, readonly Export[]>;
  /** Exports with no doc comment, and types that a signature names but no entry point exports. */
  readonly faults: readonly string[];
}

function declarationsOf(symbol: Symbol): Node[] {
  return symbol.declarations.flatMap((handle) => handle.resolve() ?? []);
}

function targetOf(symbol: Symbol, checker: Checker): Symbol {
  return symbol.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

function describe(name: string, symbol: Symbol): Export {
  // A constant's comment and keyword belong to the statement around it.
  const nodes = declarationsOf(symbol).map((node) =>
    node.kind === SyntaxKind.VariableDeclaration ? node.parent.parent : node,
  );
  return {
    name,
    declaration: nodes
      .map((node) => node.getText().replace(/^(export )?(declare )?/, ""))
      .join("\n"),
    comment: nodes[0].getFullText().slice(0, -nodes[0].getText().length).trim(),
  };
}

function identifiersIn(node: Node): Node[] {
  const found: Node[] = [];
  const visit = (child: Node): void => {
    if (child.kind === SyntaxKind.Identifier) found.push(child);
    else child.forEachChild(visit);
  };
  visit(node);
  return found;
}

const NAMED =
  SymbolFlags.Class |
  SymbolFlags.Interface |
  SymbolFlags.TypeAlias |
  SymbolFlags.BlockScopedVariable;

/** The types and constants under `root` that a symbol's declarations name. */
function namedBy(symbol: Symbol, checker: Checker, root: string): Symbol[] {
  const named = checker
    .getSymbolAtLocation(declarationsOf(symbol).flatMap(identifiersIn))
    .flatMap((found) => (found ? [targetOf(found, checker)] : []))
    .filter(({ flags, declarations }) => flags & NAMED && declarations[0].path.startsWith(root));
  return [...new Set(named)];
}

/** `files` gives each entry point's declaration file. The first is in the folder that holds the rest. */
export function readSurface(files: ReadonlyMap<string, string>): Surface {
  const paths = [...files.values()].map((file) => resolve(file));
  const api = new API({ cwd: process.cwd() });
  try {
    const program = api.createProgram(paths, { types: ["node"], noEmit: true });
    const { checker } = program.getProject();
    const exported = new Map<Symbol, Export>();
    const entries = new Map<string, Export[]>();
    for (const [entry, file] of files) {
      const source = program.getSourceFile(resolve(file));
      const module = source && checker.getSymbolAtLocation(source);
      if (!module) throw new Error(`${file} declares no module`);
      const exports = checker.getExportsOfModule(module).map((alias) => {
        const symbol = targetOf(alias, checker);
        if (symbol.declarations.length === 0)
          throw new Error(`${entry} exports ${alias.name}, which is marked @internal`);
        const described = describe(alias.name, symbol);
        exported.set(symbol, described);
        return described;
      });
      entries.set(
        entry,
        exports.sort((a, b) => (a.name < b.name ? -1 : 1)),
      );
    }
    const faults = [...exported].flatMap(([symbol, { name, comment }]) => [
      ...(comment.includes("/**") ? [] : [`${name} has no doc comment`]),
      ...namedBy(symbol, checker, dirname(paths[0]))
        .filter((named) => !exported.has(named))
        .map((named) => `${name} names ${named.name}, which no entry point exports`),
    ]);
    return { entries, faults };
  } finally {
    api.close();
  }
}
