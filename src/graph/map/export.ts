/** Converts the code graph to the plain nodes and edges that `formats.ts` writes. */

import type { IndexView } from "../../index/view.ts";
import { pluralise } from "../../util/format.ts";
import { EDGE_KINDS } from "../edge.ts";
import type { GraphFormat, PlainEdge, PlainGraph, PlainNode } from "../formats.ts";
import { type Community, codeMap, flatten, graphInputOf } from "./map.ts";
import { forEachEdge } from "./network.ts";

/** A granularity says what each exported node represents. */
export const GRAPH_GRANULARITIES = ["symbol", "file", "community"] as const;
export type GraphGranularity = (typeof GRAPH_GRANULARITIES)[number];

/** Mermaid refuses more than 500 edges or 50,000 characters, and no one can read that many. */
const MAX_MERMAID_NODES = 60;
const MAX_MERMAID_EDGES = 150;
/** Above this, Graphviz takes minutes to lay a graph out. */
const MAX_DOT_NODES = 1000;

/**
 * Returns the graph to export. By default JSON and GraphML get symbols, and DOT and Mermaid get files when there are
 * few and otherwise communities. Mermaid gets only the best-connected part of a large graph, and `notice` says so.
 */
export function exportCodeGraph(
  view: IndexView,
  format: GraphFormat,
  granularity?: GraphGranularity,
): PlainGraph & { notice?: string } {
  const maxFiles = format === "mermaid" ? MAX_MERMAID_NODES : MAX_DOT_NODES;
  const forDiagram = new Set(graphInputOf(view).fileOfNode).size > maxFiles ? "community" : "file";
  const build = { symbol: bySymbol, file: byFile, community: byCommunity };
  const graph = build[granularity ?? (format === "json" || format === "graphml" ? "symbol" : forDiagram)](view);
  return format === "mermaid" ? trimForMermaid(graph) : graph;
}

function bySymbol(view: IndexView): PlainGraph {
  const { graph, files, fileOfNode, definitions } = graphInputOf(view);
  const fileNodes = new Map(codeFiles(view).map((file) => [file.id, file]));
  const nodes = Array.from(fileOfNode, (ordinal) => fileNodes.get(files[ordinal]!.path)!);
  const seen = new Map<string, number>();
  for (const { node, name, kind, line, lines, exported } of definitions.flat()) {
    const { id: path, group, attributes } = nodes[node]!;
    const id = `${path}#${name}`;
    seen.set(id, (seen.get(id) ?? 0) + 1);
    const unique = seen.get(id) === 1 ? id : `${id}#${seen.get(id)}`;
    const overrides = { kind, line, lines, exported, rank: undefined };
    nodes[node] = { id: unique, label: name, group, attributes: { ...attributes, ...overrides } };
  }
  const { from, to, kinds, certain, lines } = graph.edges;
  const edges = Array.from(from, (source, edge) => ({
    source: nodes[source]!.id,
    target: nodes[to[edge]!]!.id,
    label: EDGE_KINDS[kinds[edge]!]!,
    attributes: { certain: certain[edge] === 1, line: lines[edge]! },
  }));
  return { nodes, edges };
}

function byFile(view: IndexView): PlainGraph {
  const { files, references } = graphInputOf(view);
  const edges: PlainEdge[] = [];
  forEachEdge(references, (source, target, weight) => {
    const attributes = { references: Math.ceil(weight) };
    edges.push({ source: files[source]!.path, target: files[target]!.path, attributes });
  });
  return { nodes: codeFiles(view), edges };
}

function byCommunity(view: IndexView): PlainGraph {
  const production = codeMap(view).filter(({ role }) => role === "source");
  return {
    nodes: production.map(({ id, name, summary, fileCount, lines, rank }) => ({
      id,
      label: name,
      attributes: { kind: "community", summary, files: fileCount, lines, rank },
    })),
    edges: production.flatMap(({ id, dependsOn }) =>
      dependsOn.map(({ id: target, references }) => ({
        source: id,
        target,
        label: `${references}`,
        attributes: { references },
      })),
    ),
  };
}

/** Groups each file by its top-level community, and gives the id of its leaf community as an attribute. */
function codeFiles(view: IndexView): PlainNode[] {
  const input = graphInputOf(view);
  const byPath = new Map<string, { top: Community; id: string; rank: number }>();
  for (const top of codeMap(view)) {
    for (const { id, files } of flatten([top])) for (const { path, rank } of files) byPath.set(path, { top, id, rank });
  }
  return [...new Set(input.fileOfNode)].map((ordinal) => {
    const { path, language, role, lines } = input.files[ordinal]!;
    const { top, id, rank } = byPath.get(path)!;
    const attributes = { kind: "file", path, language, role, lines, rank, community: id };
    return { id: path, label: path, group: top.name, attributes };
  });
}

function trimForMermaid({ nodes, edges }: PlainGraph): PlainGraph & { notice?: string } {
  const weightOf = ({ attributes }: PlainEdge): number => Number(attributes?.references ?? 1);
  const merged = new Map<string, { edge: PlainEdge; weight: number }>();
  const degrees = new Map<string, number>();
  for (const edge of edges) {
    const key = JSON.stringify([edge.source, edge.target, edge.label]);
    merged.set(key, { edge, weight: (merged.get(key)?.weight ?? 0) + weightOf(edge) });
    for (const end of [edge.source, edge.target]) degrees.set(end, (degrees.get(end) ?? 0) + weightOf(edge));
  }
  const isNonSource = ({ attributes }: PlainNode): number => Number((attributes?.role ?? "source") !== "source");
  const degreeOf = ({ id }: PlainNode): number => degrees.get(id) ?? 0;
  const kept = nodes
    .toSorted((left, right) => isNonSource(left) - isNonSource(right) || degreeOf(right) - degreeOf(left))
    .slice(0, MAX_MERMAID_NODES);
  const ids = new Set(kept.map(({ id }) => id));
  const keptEdges = [...merged.values()]
    .filter(({ edge }) => ids.has(edge.source) && ids.has(edge.target))
    .sort((left, right) => right.weight - left.weight)
    .slice(0, MAX_MERMAID_EDGES);
  const isUncut = kept.length === nodes.length && keptEdges.length === merged.size;
  const extent = `${kept.length} of ${pluralise(nodes.length, "node")} and ${keptEdges.length} of ${pluralise(merged.size, "edge")}`;
  const notice = isUncut ? undefined : `The diagram has the best-connected ${extent}. The other formats have them all.`;
  return { nodes: kept, edges: keptEdges.map(({ edge }) => edge), notice };
}
