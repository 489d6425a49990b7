/** Finds the direct callers and callees of some definitions, for questions about how something works. */

import type { IndexView } from "../index/view.ts";
import { getOrCreate } from "../util/collections.ts";
import { isFileNodeKey } from "./edge.ts";
import { codeGraph } from "./graph.ts";
import { isGraphInSync } from "./linking.ts";
import { walk, withDescendants } from "./trace/walk.ts";

export interface Neighbour {
  key: number;
  /** The key of the first given entity that it calls or is called by. `relation` says which. */
  origin: number;
  relation: "caller" | "callee";
  weight: number;
}

const LIKELY_WEIGHT = 0.5;

/**
 * Returns the neighbours of `keys` by descending weight. Earlier keys contribute more. A node of high degree explains
 * little, so it weighs less. The list is empty while the graph is out of sync, since a query must not wait for it.
 */
export function nearestNeighbours(view: IndexView, keys: number[], limit: number): Neighbour[] {
  if (!isGraphInSync(view.database)) return [];
  const graph = codeGraph(view);
  const found = new Map<number, Neighbour>();
  keys.forEach((origin, rank) => {
    for (const relation of ["callee", "caller"] as const) {
      const roots = relation === "callee" ? withDescendants(graph, origin) : [origin];
      for (const { key, certain } of walk(view, roots, `${relation}s`, 1, { callsOnly: true })) {
        if (isFileNodeKey(key) || keys.includes(key)) continue;
        const degree = (relation === "callee" ? graph.incoming(key) : graph.outgoing(key)).length;
        const neighbour = getOrCreate(found, key, (): Neighbour => ({ key, origin, relation, weight: 0 }));
        neighbour.weight += (certain ? 1 : LIKELY_WEIGHT) / (rank + 1) / Math.log2(2 + degree);
      }
    }
  });
  return [...found.values()].sort((a, b) => b.weight - a.weight).slice(0, limit);
}
