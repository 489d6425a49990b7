/** Loads tree-sitter and each grammar on first use, and runs a grammar's query over a text. */

import { existsSync, readFileSync } from "node:fs";
import { setFlagsFromString } from "node:v8";
import { gunzipSync } from "node:zlib";
import type { Node, Parser, Query, QueryMatch, Tree } from "web-tree-sitter";
import { packagePath } from "../process/package.ts";
import { getOrCreate } from "../util/collections.ts";
import { builtGrammarPath, type Descriptor, descriptors } from "./descriptor.ts";
import type { RewrittenSource } from "./rewrite.ts";

export interface Grammar {
  parser: Parser;
  query: Query;
  /** The index of the query's first pattern from `references.scm`. Those before it are from `entities.scm`. */
  firstReferencePattern: number;
}

let runtime: Promise<typeof import("web-tree-sitter")> | undefined;
const byLanguage = new Map<string, Promise<Grammar>>();
const bySources = new Map<string, Promise<Grammar>>();

/** Loads and caches a language's parser and query. Returns undefined when the language has no grammar. */
export function loadGrammar({ name, grammar, queryFolders }: Descriptor): Promise<Grammar> | undefined {
  if (!grammar) return undefined;
  return getOrCreate(byLanguage, name, () => {
    const entities = readQueries(queryFolders, "entities.scm");
    const references = readQueries(queryFolders, "references.scm");
    const sources = [builtGrammarPath(grammar.file), entities, references] as const;
    // Dialects that differ only in name, such as JavaScript and JSX, share the work.
    return getOrCreate(bySources, sources.join("\n"), () => compile(...sources));
  });
}

/** Parses the source and passes the query's matches to `read`. Their nodes are freed when `read` returns. */
export function withMatches<Result>(
  grammar: Grammar,
  source: RewrittenSource,
  maxStartDepth: number | undefined,
  read: (entityMatches: QueryMatch[], referenceMatches: QueryMatch[], root: Node) => Result,
): Result {
  const tree = parseTree(grammar, source);
  if (!tree) throw new Error("The grammar produced no syntax tree.");
  try {
    const matches = grammar.query.matches(tree.rootNode, { maxStartDepth });
    const isReference = (match: QueryMatch): boolean => match.patternIndex >= grammar.firstReferencePattern;
    return read(
      matches.filter((match) => !isReference(match)),
      matches.filter(isReference),
      tree.rootNode,
    );
  } finally {
    tree.delete();
  }
}

/** Parses text as it is, and passes the tree's root to `read`. Returns undefined when the language has no grammar. */
export async function withSyntaxTree<Result>(
  language: string,
  text: string,
  read: (root: Node) => Result,
): Promise<Result | undefined> {
  const descriptor = descriptors().get(language);
  const tree = descriptor && (await loadGrammar(descriptor))?.parser.parse(text);
  try {
    return tree ? read(tree.rootNode) : undefined;
  } finally {
    tree?.delete();
  }
}

/** Only the parser sees the rewrites: the nodes' text, and so the query's predicates, come from the true source. */
function parseTree({ parser }: Grammar, { text, parserInput }: RewrittenSource): Tree | null {
  let current = parserInput;
  const tree = parser.parse((offset) => current.slice(offset));
  current = text;
  return tree;
}

function readQueries(queryFolders: string[], file: string): string {
  const paths = queryFolders.map((folder) => packagePath("grammars", folder, file)).filter(existsSync);
  return paths.map((path) => `${readFileSync(path, "utf8")}\n`).join("");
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
