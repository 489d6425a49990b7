/** Loads tree-sitter and each grammar on first use, and runs a grammar's query over a text. */

import { existsSync, readFileSync } from "node:fs";
import { setFlagsFromString } from "node:v8";
import { gunzipSync } from "node:zlib";
import type { Parser, Query, QueryMatch, Tree } from "web-tree-sitter";
import { packagePath } from "../process/package.ts";
import { builtGrammarPath, type Descriptor } from "./descriptor.ts";
import type { Rewritten } from "./rewrite.ts";

export interface Grammar {
  parser: Parser;
  query: Query;
  /** The query's patterns from this one on are those of `references.scm`. */
  firstReferencePattern: number;
}

let runtime: Promise<typeof import("web-tree-sitter")> | undefined;
const byLanguage = new Map<string, Promise<Grammar>>();
const bySources = new Map<string, Promise<Grammar>>();

/** Undefined for a language that has no grammar. */
export function loadGrammar({ name, grammar, queryFolders }: Descriptor): Promise<Grammar> | undefined {
  if (grammar && !byLanguage.has(name)) {
    const [entities, references] = [queryText(queryFolders, "entities.scm"), queryText(queryFolders, "references.scm")];
    byLanguage.set(name, compileOnce(builtGrammarPath(grammar.file), entities, references));
  }
  return byLanguage.get(name);
}

/** The matches' nodes are valid only inside `read`: the tree is freed when it returns. */
export function withMatches<Result>(
  grammar: Grammar,
  source: Rewritten,
  maxStartDepth: number | undefined,
  read: (ofEntities: QueryMatch[], ofReferences: QueryMatch[]) => Result,
): Result {
  const tree = treeOf(grammar, source);
  if (!tree) throw new Error("The grammar produced no syntax tree.");
  try {
    const matches = grammar.query.matches(tree.rootNode, { maxStartDepth });
    const isReference = (match: QueryMatch): boolean => match.patternIndex >= grammar.firstReferencePattern;
    return read(
      matches.filter((match) => !isReference(match)),
      matches.filter(isReference),
    );
  } finally {
    tree.delete();
  }
}

/** Only the parser sees the rewrites: the nodes' text, and so the query's predicates, come from the true source. */
function treeOf({ parser }: Grammar, { text, shown }: Rewritten): Tree | null {
  let current = shown;
  const tree = parser.parse((offset) => current.slice(offset));
  current = text;
  return tree;
}

function queryText(queryFolders: string[], file: string): string {
  const paths = queryFolders.map((folder) => packagePath("grammars", folder, file)).filter(existsSync);
  return paths.map((path) => `${readFileSync(path, "utf8")}\n`).join("");
}

/** Dialects that differ only in name, such as JavaScript and JSX, share the work. */
function compileOnce(wasmPath: string, entities: string, references: string): Promise<Grammar> {
  const key = [wasmPath, entities, references].join("\n");
  if (!bySources.has(key)) bySources.set(key, compile(wasmPath, entities, references));
  return bySources.get(key)!;
}

/** Both sets of patterns become one query, so that a tree is walked once. */
async function compile(wasmPath: string, entities: string, references: string): Promise<Grammar> {
  runtime ??= startRuntime();
  const { Language, Parser, Query } = await runtime;
  const language = await Language.load(gunzipSync(readFileSync(wasmPath)));
  const query = new Query(language, entities + references);
  const starts = Array.from({ length: query.patternCount() }, (_, pattern) => query.startIndexForPattern(pattern));
  const firstReferencePattern = starts.filter((start) => start < Buffer.byteLength(entities)).length;
  return { parser: new Parser().setLanguage(language), query, firstReferencePattern };
}

async function startRuntime(): Promise<typeof import("web-tree-sitter")> {
  const treeSitter = await import("web-tree-sitter");
  await treeSitter.Parser.init();
  // The runtime is worth optimising. A grammar's lexer is one huge function, and optimising that can take minutes and
  // gigabytes. A module keeps the flags that it was compiled under, and `--liftoff-only` works only on a command line.
  for (const flag of ["--no-wasm-dynamic-tiering", "--no-wasm-tier-up"]) setFlagsFromString(flag);
  return treeSitter;
}
