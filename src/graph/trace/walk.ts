/** Searches the graph breadth-first from some definitions: to their callers, their callees or their dependents. */

import { entityAt } from "../../index/entity-table.ts";
import type { IndexView } from "../../index/view.ts";
import { isCallable } from "../../parse/entity.ts";
import { getOrCreate } from "../../util/collections.ts";
import { type Edge, isFileNodeKey } from "../edge.ts";
import { type CodeGraph, codeGraph } from "../graph.ts";

export type TraceDirection = "callers" | "callees" | "impact";

export interface ReachedNode {
  key: number;
  depth: number;
  /** Whether some shortest path to it has only certain edges. */
  certain: boolean;
  /** The steps that reach it from the previous depth. The first is on a certain path, if there is one. */
  steps: TraceStep[];
}

export interface TraceStep {
  origin: number;
  destination: number;
  edge: Edge;
}

export const MAX_TRACE_DEPTH = 10;

/** Returns the nodes within `depth` of the roots, but not the roots: nearest first, and certain before likely. */
export function walk(view: IndexView, roots: number[], direction: TraceDirection, depth: number): ReachedNode[] {
  return [...walkByDepth(view, roots, direction, depth)].flat();
}

/** Yields the nodes at each depth from 1 to `maxDepth`, certain before likely. */
export function* walkByDepth(
  view: IndexView,
  roots: number[],
  direction: TraceDirection,
  maxDepth: number,
): Generator<ReachedNode[]> {
  const graph = codeGraph(view);
  let level = roots.map((key): ReachedNode => ({ key, depth: 0, certain: true, steps: [] }));
  const seen = new Map(level.map((each) => [each.key, each]));
  for (let depth = 1; depth <= maxDepth && level.length > 0; depth++) {
    const next: ReachedNode[] = [];
    // A file's top-level code being affected says nothing about files that import something else from it.
    for (const { key: origin, certain } of level.filter(({ key }) => depth === 1 || !isFileNodeKey(key))) {
      const isForward = direction === "callees";
      const steps = isForward ? forwardSteps(view, graph, origin) : backwardSteps(graph, origin, direction);
      for (const step of steps) {
        const key = step.destination;
        const reached = getOrCreate(seen, key, () => ({ key, depth, certain: false, steps: [] }));
        if (reached.depth !== depth) continue;
        if (reached.steps.length === 0) next.push(reached);
        const becomesCertain = certain && step.edge.certain && !reached.certain;
        reached.certain ||= becomesCertain;
        if (becomesCertain) reached.steps.unshift(step);
        else reached.steps.push(step);
      }
    }
    level = next.sort((a, b) => Number(b.certain) - Number(a.certain));
    yield level;
  }
}

/** Returns the key of a definition or a file, and the keys of everything that is defined inside it. */
export function withDescendants(graph: CodeGraph, key: number): number[] {
  const found = new Set([key]);
  for (const each of found) for (const { kind, to } of graph.outgoing(each)) if (kind === "contains") found.add(to);
  return [...found];
}

/** Returns up to `maxChains` shortest call chains from one of `sources` to one of `targets`, each as its steps. */
export function shortestChains(
  view: IndexView,
  sources: number[],
  targets: number[],
  depth: number,
  maxChains: number,
): TraceStep[][] {
  const wanted = new Set(targets);
  const reached = new Map<number, ReachedNode>();
  const chainsTo = (key: number): TraceStep[][] => {
    const steps = reached.get(key)?.steps;
    if (!steps) return [[]];
    const chains: TraceStep[][] = [];
    for (const step of steps.filter(({ origin }, i) => steps.findIndex((each) => each.origin === origin) === i)) {
      if (chains.length < maxChains) chains.push(...chainsTo(step.origin).map((chain) => [...chain, step]));
    }
    return chains.slice(0, maxChains);
  };
  const roots = sources.filter((key) => !wanted.has(key));
  for (const level of walkByDepth(view, roots, "callees", depth)) {
    for (const each of level) reached.set(each.key, each);
    const ends = level.filter(({ key }) => wanted.has(key)).slice(0, maxChains);
    if (ends.length > 0) return ends.flatMap(({ key }) => chainsTo(key)).slice(0, maxChains);
  }
  return [];
}

/** Calls in nested functions count as the outer function's, and a method call may dispatch to any override. */
function forwardSteps(view: IndexView, graph: CodeGraph, origin: number): TraceStep[] {
  const hasInner = graph.outgoing(origin).some(({ kind }) => kind === "contains");
  const overrides = graph.incoming(origin).filter(({ kind }) => kind === "implements");
  const isFunction = (hasInner || overrides.length > 0) && isCallable(entityAt(view.database, origin)?.kind ?? "");
  const calls = (isFunction ? withDescendants(graph, origin) : [origin])
    .flatMap((key) => graph.outgoing(key))
    .filter(({ kind }) => kind === "call");
  return [
    ...calls.map((edge) => ({ origin, destination: edge.to, edge })),
    ...(isFunction ? overrides : []).map((edge) => stepBack(origin, asLikely(edge))),
  ];
}

/** A call of a method that this one overrides may dispatch to this one, so it counts as a likely call. */
function backwardSteps(graph: CodeGraph, origin: number, direction: TraceDirection): TraceStep[] {
  const overridden = new Set([origin]);
  for (const each of overridden)
    for (const { kind, to } of graph.outgoing(each)) if (kind === "implements") overridden.add(to);
  overridden.delete(origin);
  const dispatched = [...overridden].flatMap((key) => graph.incoming(key)).filter(({ kind }) => kind === "call");
  const direct = graph
    .incoming(origin)
    .filter(({ kind }) => (direction === "impact" ? kind !== "contains" : kind === "call"));
  return [...direct, ...dispatched.map(asLikely)].map((edge) => stepBack(origin, edge));
}

function stepBack(origin: number, edge: Edge): TraceStep {
  return { origin, destination: edge.from, edge };
}

function asLikely(edge: Edge): Edge {
  return { ...edge, certain: false };
}
