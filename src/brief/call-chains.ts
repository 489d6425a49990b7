/** Finds the call chains from the key files that reach the most code. Only certain calls count. */

import { codeGraph } from "../graph/graph.ts";
import { entityAt, entityKey, fileIdOf } from "../index/entity-table.ts";
import type { IndexedFile } from "../index/snapshot.ts";
import { isCallable } from "../parse/entity.ts";
import { memoise, sortByWeight } from "../util/collections.ts";
import type { IndexedProject } from "./project.ts";

const MAX_REACH_DEPTH = 4;
const MAX_PATH_LENGTH = 4;
const MAX_BRANCHES = 4;
const MIN_STEPS = 3;
const MAX_STARTS = 1500;

/** Returns chains that share no function. Each step is a list of qualified names, and only the last has several. */
export function findCallChains(project: IndexedProject, files: IndexedFile[], maxChains: number): string[][][] {
  const graph = codeGraph(project.view);
  const own = new Set(project.code.map(({ id }) => id));
  const calleesOf = memoise((key: number) => {
    const calls = graph.outgoing(key).filter(({ kind, certain }) => kind === "call" && certain);
    return [...new Set(calls.map(({ to }) => to))].filter((to) => to !== key && own.has(fileIdOf(to)));
  });
  const reachOf = memoise((key: number) => {
    const reached = new Set([key]);
    for (let depth = 0; depth < MAX_REACH_DEPTH; depth++) {
      for (const callee of [...reached].flatMap(calleesOf)) reached.add(callee);
    }
    return reached.size;
  });
  const nameAt = (key: number): string | undefined => entityAt(project.view.database, key)?.qualifiedName;

  const starts = files.flatMap((file) =>
    project
      .entitiesOf(file)
      .flatMap(({ kind, name, exported }, position) =>
        exported && !name.startsWith("_") && isCallable(kind) ? [entityKey(file.id, position)] : [],
      ),
  );
  const chainFrom = (start: number): number[][] => {
    const path = [start];
    for (;;) {
      const callees = calleesOf(path.at(-1)!).filter((callee) => !path.includes(callee));
      const topCallees = sortByWeight(callees, reachOf).slice(0, MAX_BRANCHES);
      // Past the point where the work divides, any single path would only be a detail.
      const isEnd = path.length === MAX_PATH_LENGTH || callees.length === 0 || (path.length > 1 && callees.length > 1);
      if (isEnd) return [...path.map((key) => [key]), callees.filter((callee) => topCallees.includes(callee))];
      path.push(topCallees[0]!);
    }
  };

  const chains: string[][][] = [];
  const shown = new Set<number>();
  for (const start of sortByWeight(starts.slice(0, MAX_STARTS), reachOf)) {
    const chain = chainFrom(start).filter((step) => step.length > 0);
    if (chain.length < MIN_STEPS || chain.flat().some((key) => shown.has(key))) continue;
    for (const key of chain.flat()) shown.add(key);
    // Overloads share a name.
    const names = chain.map((step) => [...new Set(step.flatMap((key) => nameAt(key) ?? []))]);
    if (chains.push(names.filter((step, at) => `${step}` !== `${names[at - 1]}`)) === maxChains) break;
  }
  return chains;
}
