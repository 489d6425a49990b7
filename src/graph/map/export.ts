/** Converts the code graph to the plain nodes and edges that `formats.ts` writes. */

import type { IndexView } from "../../index/view.ts";
import { pluralise } from "../../util/format.ts";
import { EDGE_KINDS } from "../edge.ts";
import type { GraphFormat, PlainEdge, PlainGraph, PlainNode } from "../formats.ts";
import { type Community, codeMap, flatten, surveyOf } from "./map.ts";
import { forEachEdge } from "./network.ts";

/** A granularity says what each exported node represents. */
export const GRAPH_GRAINS = ["symbol", "file", "community"] as const;
export type GraphGrain = (typeof GRAPH_GRAINS)[number];

/** Mermaid refuses more than 500 edges or 50,000 characters, and no one can read that many. */
const MERMAID_NODES = 60;
const MERMAID_EDGES = 150;
/** Above this, Graphviz takes minutes to lay a graph out. */
const DOT_NODES = 1000;

/**
 * Returns the graph to export. By default JSON and GraphML get symbols, and DOT and Mermaid get files when there are
 * few and otherwise communities. Mermaid gets only the best-connected part of a large graph, and `notice` says so.
 */
export function exportCodeGraph(
  view: IndexView,
  format: GraphFormat,
  grain?: GraphGrain,
): PlainGraph & { notice?: string } {
  const mostFiles = format === "mermaid" ? MERMAID_NODES : DOT_NODES;
  const drawn = new Set(surveyOf(view).placeOfNode).size > mostFiles ? "community" : "file";
  const build = { symbol: bySymbol, file: byFile, community: byCommunity };
  const graph = build[grain ?? (format === "json" || format === "graphml" ? "symbol" : drawn)](view);
  return format === "mermaid" ? trimmed(graph) : graph;
}

function bySymbol(view: IndexView): PlainGraph {
  const { graph, places, placeOfNode, definitions } = surveyOf(view);
  const files = new Map(codeFiles(view).map((file) => [file.id, file]));
  const nodes = Array.from(placeOfNode, (number) => files.get(places[number]!.path)!);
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
  const { places, references } = surveyOf(view);
  const edges: PlainEdge[] = [];
  forEachEdge(references, (source, target, weight) => {
    const attributes = { references: Math.ceil(weight) };
    edges.push({ source: places[source]!.path, target: places[target]!.path, attributes });
  });
  return { nodes: codeFiles(view), edges };
}

function byCommunity(view: IndexView): PlainGraph {
  const product = codeMap(view).filter(({ role }) => role === "source");
  return {
    nodes: product.map(({ id, name, summary, fileCount, lines, rank }) => ({
      id,
      label: name,
      attributes: { kind: "community", summary, files: fileCount, lines, rank },
    })),
    edges: product.flatMap(({ id, dependsOn }) =>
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
  const input = surveyOf(view);
  const homes = new Map<string, { top: Community; id: string; rank: number }>();
  for (const top of codeMap(view)) {
    for (const { id, files } of flatten([top])) for (const { path, rank } of files) homes.set(path, { top, id, rank });
  }
  return [...new Set(input.placeOfNode)].map((number) => {
    const { path, language, role, lines } = input.places[number]!;
    const { top, id, rank } = homes.get(path)!;
    const attributes = { kind: "file", path, language, role, lines, rank, community: id };
    return { id: path, label: path, group: top.name, attributes };
  });
}

function trimmed({ nodes, edges }: PlainGraph): PlainGraph & { notice?: string } {
  const weightOf = ({ attributes }: PlainEdge): number => Number(attributes?.references ?? 1);
  const joins = new Map<string, { edge: PlainEdge; weight: number }>();
  const degrees = new Map<string, number>();
  for (const edge of edges) {
    const key = JSON.stringify([edge.source, edge.target, edge.label]);
    joins.set(key, { edge, weight: (joins.get(key)?.weight ?? 0) + weightOf(edge) });
    for (const end of [edge.source, edge.target]) degrees.set(end, (degrees.get(end) ?? 0) + weightOf(edge));
  }
  const isNonSource = ({ attributes }: PlainNode): number => Number((attributes?.role ?? "source") !== "source");
  const degreeOf = ({ id }: PlainNode): number => degrees.get(id) ?? 0;
  const kept = nodes
    .toSorted((left, right) => isNonSource(left) - isNonSource(right) || degreeOf(right) - degreeOf(left))
    .slice(0, MERMAID_NODES);
  const ids = new Set(kept.map(({ id }) => id));
  const among = [...joins.values()]
    .filter(({ edge }) => ids.has(edge.source) && ids.has(edge.target))
    .sort((left, right) => right.weight - left.weight)
    .slice(0, MERMAID_EDGES);
  const isWhole = kept.length === nodes.length && among.length === joins.size;
  const extent = `${kept.length} of ${pluralise(nodes.length, "node")} and ${among.length} of ${pluralise(joins.size, "edge")}`;
  const notice = isWhole ? undefined : `The diagram has the best-connected ${extent}. The other formats have them all.`;
  return { nodes: kept, edges: among.map(({ edge }) => edge), notice };
}
