/** Finds the call chains from the key files that reach the most code. Only certain calls count. */

import { codeGraph } from "../graph/graph.ts";
import { entityAt, entityKey, fileIdOf } from "../index/entity-table.ts";
import type { IndexedFile } from "../index/snapshot.ts";
import { getOrCreate } from "../util/collections.ts";
import type { Project } from "./project.ts";

const REACH_DEPTH = 4;
const LONGEST_TRUNK = 4;
const MOST_BRANCHES = 4;
const FEWEST_STEPS = 3;
const MOST_STARTS = 1500;

/** Returns chains that share no function. Each step is a list of qualified names, and only the last has several. */
export function callChains(project: Project, files: IndexedFile[], most: number): string[][][] {
  const graph = codeGraph(project.view);
  const own = new Set(project.code.map(({ id }) => id));
  const calleesOf = remembered((key) => {
    const calls = graph.outgoing(key).filter(({ kind, certain }) => kind === "call" && certain);
    return [...new Set(calls.map(({ to }) => to))].filter((to) => to !== key && own.has(fileIdOf(to)));
  });
  const reachOf = remembered((key) => {
    const reached = new Set([key]);
    for (let depth = 0; depth < REACH_DEPTH; depth++) {
      for (const callee of [...reached].flatMap(calleesOf)) reached.add(callee);
    }
    return reached.size;
  });
  const nameAt = (key: number): string | undefined => entityAt(project.view.database, key)?.qualifiedName;
  const byReach = (keys: number[]): number[] => keys.toSorted((left, right) => reachOf(right) - reachOf(left));

  const starts = files.flatMap((file) =>
    project
      .entitiesOf(file)
      .flatMap(({ kind, name, exported }, position) =>
        exported && !name.startsWith("_") && (kind === "function" || kind === "method")
          ? [entityKey(file.id, position)]
          : [],
      ),
  );
  const chainFrom = (start: number): number[][] => {
    const trunk = [start];
    for (;;) {
      const callees = calleesOf(trunk.at(-1)!).filter((callee) => !trunk.includes(callee));
      const widest = byReach(callees).slice(0, MOST_BRANCHES);
      // Past the point where the work divides, any single path would only be a detail.
      const isEnd = trunk.length === LONGEST_TRUNK || callees.length === 0 || (trunk.length > 1 && callees.length > 1);
      if (isEnd) return [...trunk.map((key) => [key]), callees.filter((callee) => widest.includes(callee))];
      trunk.push(widest[0]!);
    }
  };

  const chains: string[][][] = [];
  const shown = new Set<number>();
  for (const start of byReach(starts.slice(0, MOST_STARTS))) {
    const chain = chainFrom(start).filter((step) => step.length > 0);
    if (chain.length < FEWEST_STEPS || chain.flat().some((key) => shown.has(key))) continue;
    for (const key of chain.flat()) shown.add(key);
    // Overloads share a name.
    const names = chain.map((step) => [...new Set(step.flatMap((key) => nameAt(key) ?? []))]);
    if (chains.push(names.filter((step, at) => `${step}` !== `${names[at - 1]}`)) === most) break;
  }
  return chains;
}

function remembered<Value>(compute: (key: number) => Value): (key: number) => Value {
  const values = new Map<number, Value>();
  return (key) => getOrCreate(values, key, () => compute(key));
}
