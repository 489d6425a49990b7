/** Finds the functions that a judge sees used and that the product would call unused. */

import { groupBy } from "../stats.ts";
import type { ExportedGraph, GraphNode } from "./exported-graph.ts";
import type { Product } from "./product.ts";
import type { MissLog, Share } from "./share.ts";
import type { GraphTruth, Reference } from "./truth.ts";

const TEST_PATH = /(^|\/)(tests?|_?examples?|__tests__|benchmarks)\/|_test\.go$|\.(test|spec)\./;

export async function scoreUnused(
  { graph, trace }: Product,
  truth: GraphTruth,
  log: MissLog,
): Promise<{ noEdge: Share; noMention: number }> {
  const used = usedFunctions(graph, truth);
  const hasEdge = edgeTest(graph);
  const withoutEdge = used.filter(({ nodes }) => !nodes.some(hasEdge));
  let noMention = 0;
  for (const { nodes, reference } of withoutEdge) {
    const [node] = nodes as [GraphNode];
    const isMentioned = ((await trace(node, "callers")).mentions ?? []).length > 0;
    if (!isMentioned) noMention++;
    const [path, line] = reference;
    log(
      "unused",
      isMentioned ? "mentioned" : "no-mention",
      node.name,
      `${path}:${line}`,
      "->",
      `${node.path}:${node.line}`,
    );
  }
  return { noEdge: { passed: withoutEdge.length, total: used.length }, noMention };
}

/** Returns the functions outside tests that are called or named. One may have several nodes, such as its overloads. */
function usedFunctions(graph: ExportedGraph, truth: GraphTruth): { nodes: GraphNode[]; reference: Reference }[] {
  const byTarget = groupBy([...truth.refs, ...truth.calls], (reference) => reference.slice(2).join(":"));
  const used = [...byTarget.values()].flatMap(([first]) => {
    const reference = first!;
    const nodes = graph
      .nodesOf(reference)
      .filter(({ kind, name }) => (kind === "function" || kind === "method") && name === reference[4]);
    return nodes.length === 0 || TEST_PATH.test(nodes[0]!.path) ? [] : [{ nodes, reference }];
  });
  return [...new Map(used.map((each) => [each.nodes.map(({ id }) => id).join("\n"), each])).values()];
}

/** A call of the method that a function overrides counts too, since a trace follows it. */
function edgeTest({ edges }: ExportedGraph): (node: GraphNode) => boolean {
  const targets = new Set(edges.map(({ to }) => to));
  const called = new Set(edges.filter(({ kind }) => kind === "call").map(({ to }) => to));
  const overridesOf = groupBy(
    edges.filter(({ kind }) => kind === "implements"),
    ({ to }) => to,
  );
  // A set's iterator also visits what is added on the way.
  for (const node of called) for (const { from } of overridesOf.get(node) ?? []) called.add(from);
  return (node) => targets.has(node) || called.has(node);
}
