/** Finds what serves a route. */

import type { CodeGraph } from "../graph.ts";

/** Returns the keys of a route's handlers. There is none when the handler is written in the route, or is a library's. */
export function handlersOf(graph: CodeGraph, route: number): number[] {
  return graph.targetsOf(route, "routes");
}
