/** Searches the graph breadth-first from some definitions: to their callers, their callees or their dependents. */

import type { IndexView } from "../../index/view.ts";
import { isCallable } from "../../parse/entity.ts";
import { isTypeKind } from "../../parse/nesting.ts";
import { getOrCreate } from "../../util/collections.ts";
import { type Edge, isFileNodeKey } from "../edge.ts";
import { type CodeGraph, codeGraph } from "../graph.ts";
import { kindOf } from "./nodes.ts";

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

interface WalkOptions {
  callsOnly?: boolean;
  /** Chooses the edges at the roots. */
  startsWith?: (edge: Edge) => boolean;
}

export const MAX_TRACE_DEPTH = 10;

/** Returns the nodes within `depth` of the roots, but not the roots: nearest first, and certain before likely. */
export function walk(
  view: IndexView,
  roots: number[],
  direction: TraceDirection,
  depth: number,
  options: WalkOptions = {},
): ReachedNode[] {
  return [...walkByDepth(view, roots, direction, depth, options)].flat();
}

/** Yields the nodes at each depth from 1 to `maxDepth`, certain before likely. */
function* walkByDepth(
  view: IndexView,
  roots: number[],
  direction: TraceDirection,
  maxDepth: number,
  { callsOnly, startsWith }: WalkOptions,
): Generator<ReachedNode[]> {
  const graph = codeGraph(view);
  let level = roots.map((key): ReachedNode => ({ key, depth: 0, certain: true, steps: [] }));
  const seen = new Map(level.map((each) => [each.key, each]));
  const bases = new Set<number>();
  for (let depth = 1; depth <= maxDepth && level.length > 0; depth++) {
    const next: ReachedNode[] = [];
    // A file's top-level code being affected says nothing about files that import something else from it.
    for (const { key: origin, certain } of level.filter(({ key }) => depth === 1 || !isFileNodeKey(key))) {
      const follows = (edge: Edge): boolean =>
        startsWith && depth === 1
          ? startsWith(edge)
          : edge.kind === "call" || edge.kind === "routes" || (!callsOnly && isFollowed(view, edge, direction, depth));
      const steps =
        direction === "callees"
          ? forwardSteps(view, graph, origin, follows)
          : backwardSteps(view, graph, origin, follows, bases);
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
  for (const each of found) for (const to of graph.targetsOf(each, "contains")) found.add(to);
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
  for (const level of walkByDepth(view, roots, "callees", depth, { callsOnly: true })) {
    for (const each of level) reached.set(each.key, each);
    const ends = level.filter(({ key }) => wanted.has(key)).slice(0, maxChains);
    if (ends.length > 0) return ends.flatMap(({ key }) => chainsTo(key)).slice(0, maxChains);
  }
  return [];
}

/** Returns the methods that a method overrides, directly or not. */
export function overriddenBy(graph: CodeGraph, key: number): number[] {
  const overridden = new Set([key]);
  for (const each of overridden) for (const to of graph.targetsOf(each, "implements")) overridden.add(to);
  return [...overridden].slice(1);
}

/**
 * Tells whether a trace follows an edge that is not a call. Every use of the subject is shown, since none of them is
 * listed as a mention. Further out, and among callees, the names of types would bury the calls.
 */
function isFollowed(view: IndexView, { kind, to }: Edge, direction: TraceDirection, depth: number): boolean {
  if (kind === "contains") return false;
  const target = kindOf(view, to);
  if (direction === "callees") return kind === "uses" && (isCallable(target) || (depth === 1 && !isTypeKind(target)));
  if (direction === "impact") return depth === 1 || kind !== "uses" || target !== "class";
  return depth === 1 ? kind !== "implements" || !isCallable(target) : kind === "uses" && !isTypeKind(target);
}

/** Calls in nested functions count as the outer function's, and a method call may dispatch to any override. */
function forwardSteps(
  view: IndexView,
  graph: CodeGraph,
  origin: number,
  follows: (edge: Edge) => boolean,
): TraceStep[] {
  const isFunction = isCallable(kindOf(view, origin));
  const overrides = isFunction ? graph.incoming(origin).filter(({ kind }) => kind === "implements") : [];
  const calls = (isFunction ? withDescendants(graph, origin) : [origin])
    .flatMap((key) => graph.outgoing(key))
    .filter(follows);
  return [
    ...calls.map((edge) => ({ origin, destination: edge.to, edge })),
    ...overrides.map((edge) => stepBack(origin, asLikely(edge))),
  ];
}

/**
 * A call of a method that this one overrides may dispatch to this one, so it counts as a likely call. `bases` collects
 * the overridden methods, whose callers need to be reached only once.
 */
function backwardSteps(
  view: IndexView,
  graph: CodeGraph,
  origin: number,
  follows: (edge: Edge) => boolean,
  bases: Set<number>,
): TraceStep[] {
  const overridden = isTypeKind(kindOf(view, origin))
    ? []
    : overriddenBy(graph, origin).filter((key) => !bases.has(key));
  for (const key of overridden) bases.add(key);
  const dispatched = overridden
    .flatMap((key) => graph.incoming(key))
    .filter((edge) => (edge.kind === "call" || edge.kind === "uses") && follows(edge));
  const direct = graph.incoming(origin).filter(follows);
  return [...direct, ...dispatched.map(asLikely)].map((edge) => stepBack(origin, edge));
}

function stepBack(origin: number, edge: Edge): TraceStep {
  return { origin, destination: edge.from, edge };
}

function asLikely(edge: Edge): Edge {
  return { ...edge, certain: false };
}
