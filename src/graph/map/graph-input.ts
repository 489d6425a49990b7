/** Reads the map's input from the index and the code graph, in an order that depends only on paths. */

import { fileIdOf } from "../../index/entity-table.ts";
import type { IndexedFile } from "../../index/snapshot.ts";
import type { IndexView } from "../../index/view.ts";
import { ENTITY_KINDS, type EntityKind } from "../../parse/entity.ts";
import { categoryOf } from "../../parse/languages.ts";
import { sql } from "../../store/sqlite.ts";
import type { FileRole } from "../../workspace/file-role.ts";
import { EDGE_KINDS, type EdgeKind } from "../edge.ts";
import type { CodeGraph } from "../graph.ts";
import { type InputFile, totalSize } from "./folders.ts";
import { type Network, NetworkBuilder } from "./network.ts";

export interface InputDefinition {
  key: number;
  node: number;
  kind: EntityKind;
  name: string;
  line: number;
  lines: number;
  exported: boolean;
  /** The outermost class or function that it is a member of. */
  owner?: InputDefinition;
}

export interface GraphInput {
  graph: CodeGraph;
  files: InputFile[];
  /** The ordinal of each graph node's file. */
  fileOfNode: Int32Array;
  /** Each file's definitions, by file ordinal. */
  definitions: InputDefinition[][];
  /** The weight of the references from each file to each other file, in units of one certain call. */
  references: Network;
}

export const LIKELY_WEIGHT = 0.25;

/** A subclass belongs with its base. Imports weigh little: a used name has other edges, and the rest are re-exports. */
const KIND_WEIGHTS: Record<EdgeKind, number> = {
  call: 1,
  uses: 1,
  routes: 1,
  inherits: 8,
  implements: 2,
  import: 0.25,
  contains: 1,
};

/** A long table or a generated file says less about a project than its length suggests. */
const MAX_COUNTED_LINES = 3000;
const NON_CODE_WEIGHT = 0.1;
/** Matches build scripts and tool configuration, which the map groups with the data. */
const TOOLING =
  /(^|\/)(\.[^/]+(\/|$)|(Makefile|Dockerfile|CMakeLists\.txt|Rakefile|Gemfile|gradlew(\.bat)?|noxfile\.py)$)|\.(config\.[cm]?[jt]s|gradle(\.kts)?|cmake)$|^(setup\.py$|scripts\/)/;

export function readGraphInput({ database }: IndexView, graph: CodeGraph): GraphInput {
  const files = sql<IndexedFile>(database, "SELECT id, path, hash, language, role, lines FROM files ORDER BY path")
    .all()
    .map((file, ordinal): InputFile => {
      const isAuthoredCode = file.role !== "generated" && categoryOf(file.language) === "code";
      const size = 1 + Math.min(file.lines, MAX_COUNTED_LINES) * (isAuthoredCode ? 1 : NON_CODE_WEIGHT);
      return { ...file, ordinal, size };
    });
  const tooling = files.filter((file) => file.role === "source" && TOOLING.test(file.path));
  // In a collection of scripts or dotfiles, these are the production code.
  if (totalSize(tooling) < totalSize(files.filter(isProduction)) / 2) for (const file of tooling) file.role = "data";
  const ordinals = new Map(files.map(({ id, ordinal }) => [id, ordinal]));
  const fileOfNode = Int32Array.from(graph.keys, (key) => ordinals.get(fileIdOf(key))!);

  const definitions = files.map((): InputDefinition[] => []);
  const rows = sql<[number, number | null, number, string, number, number, number]>(
    database,
    "SELECT key, parent, kind, coalesce(qualified_name, name), start_line, end_line, exported FROM entities ORDER BY key",
  );
  let byName = new Map<string, InputDefinition>();
  for (const [key, parent, kind, name, line, endLine, exported] of rows.raw().iterate()) {
    const node = graph.nodeOf(key);
    if (node === undefined) continue;
    const siblings = definitions[fileOfNode[node]!]!;
    if (siblings.length === 0) byName = new Map();
    // Go and Rust define methods outside their types, so only the qualified name shows the owner.
    const enclosing = byName.get(name.slice(0, Math.max(0, name.lastIndexOf(".")))) ?? siblings[parent ?? -1];
    const owner = enclosing?.kind === "module" ? undefined : (enclosing?.owner ?? enclosing);
    const lines = endLine - line + 1;
    const definition = { key, node, kind: ENTITY_KINDS[kind]!, name, line, lines, exported: exported === 1, owner };
    siblings.push(definition);
    if (!byName.has(name)) byName.set(name, definition);
  }

  const references = new NetworkBuilder();
  const { from, to, kinds, certain } = graph.edges;
  for (const edge of weighedEdges(graph)) {
    const [source, target] = [fileOfNode[from[edge]!]!, fileOfNode[to[edge]!]!];
    if (source !== target)
      references.add(source, target, KIND_WEIGHTS[EDGE_KINDS[kinds[edge]!]!] * (certain[edge] ? 1 : LIKELY_WEIGHT));
  }
  return { graph, files, fileOfNode, definitions, references: references.build(files.length) };
}

/** Yields the number of each edge that counts towards the map. Using one name many times says no more than once. */
export function* weighedEdges({ edges: { from, to, kinds }, keys }: CodeGraph): Generator<number> {
  const uses = EDGE_KINDS.indexOf("uses");
  const lastUser = new Int32Array(keys.length).fill(-1);
  for (let edge = 0; edge < from.length; edge++) {
    if (kinds[edge] !== uses || lastUser[to[edge]!] !== from[edge]) yield edge;
    if (kinds[edge] === uses) lastUser[to[edge]!] = from[edge]!;
  }
}

/** Returns whether the file is production code, which the map clusters. Other files are grouped by their role. */
export function isProduction({ role }: { role: FileRole }): boolean {
  return role === "source" || role === "generated";
}
