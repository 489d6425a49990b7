/** Compares the test files that `impact` names for a function with those that really run it. */

import { type ExportedGraph, type GraphNode, isWithin } from "./exported-graph.ts";
import type { Product } from "./product.ts";
import type { MissLog, Share } from "./share.ts";
import type { TestsTruth } from "./truth.ts";

export interface TestsScore {
  /** Of the pairs of a function and a test file that runs it, those that are named. */
  named: Share;
  /** Of the pairs that are named, those whose test file runs the function. */
  right: Share;
  /** Of the functions, those for which no test file that runs them is named. */
  noneNamed: Share;
}

export async function scoreTests({ graph, trace }: Product, { ranBy }: TestsTruth, log: MissLog): Promise<TestsScore> {
  const totals = { ran: 0, named: 0, right: 0, noneNamed: 0 };
  for (const [definition, ran] of Object.entries(ranBy)) {
    const node = nodeOf(graph, definition);
    const named = (node && (await trace(node, "impact")).tests) ?? [];
    const missed = ran.filter((test) => !named.includes(test));
    const wrong = named.filter((test) => !ran.includes(test));
    totals.ran += ran.length;
    totals.named += named.length;
    totals.right += ran.length - missed.length;
    if (missed.length === ran.length) totals.noneNamed++;
    if (missed.length > 0) log("missed", "tests", definition, ...missed);
    if (wrong.length > 0) log("wrong", "tests", definition, ...wrong);
  }
  return {
    named: { passed: totals.right, total: totals.ran },
    right: { passed: totals.right, total: totals.named },
    noneNamed: { passed: totals.noneNamed, total: Object.keys(ranBy).length },
  };
}

/** Returns the function's node or, if it has none, the innermost one that an edit of it would touch. */
function nodeOf(graph: ExportedGraph, definition: string): GraphNode | undefined {
  const [, path, digits, name] = /^(.*):(\d+):(?:.*\.)?(.*)$/.exec(definition)!;
  const definitions = graph.definitionsIn(path!).toSorted((left, right) => left.line - right.line);
  const line = Number(digits);
  const holder = definitions.findLast((node) => isWithin(line, node.line, node.endLine));
  if (holder?.name === name) return holder;
  // A decorator's line comes before the node's.
  const next = definitions.find((node) => node.line > line);
  return next?.name === name ? next : holder;
}
