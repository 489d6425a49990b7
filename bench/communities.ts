/** Compares our Leiden with graphology's Louvain on the code graphs of the given projects, and times their maps. */

import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { Command } from "commander";
import { UndirectedGraph } from "graphology";
import louvainModule from "graphology-communities-louvain";
import { codeGraph } from "../src/graph/graph.ts";
import { syncGraph } from "../src/graph/linking.ts";
import { leiden, modularity, seededRandom } from "../src/graph/map/leiden.ts";
import { codeMap } from "../src/graph/map/map.ts";
import { forEachEdge, type Network, NetworkBuilder } from "../src/graph/map/network.ts";
import type { IndexView } from "../src/index/view.ts";
import { Call } from "../src/operations/core/call.ts";
import { Runtime } from "../src/operations/core/runtime.ts";
import { mean, printTable } from "./stats.ts";

/** The package is CommonJS, but its types describe an ES module. */
const louvain = louvainModule as unknown as typeof louvainModule.default;
const SEEDS = [1, 2, 3, 4, 5];

const folders = new Command().argument("<folders...>", "projects to scan").parse().args;
const home = mkdtempSync(join(tmpdir(), "code-memory-bench-"));
const environment = { CODE_MEMORY_HOME: home, MEMORY_MODE: "off", VECTOR_STORE: "sqlite" };
const runtime = new Runtime({ serverMode: false, environment });
try {
  console.log(`Means over ${SEEDS.length} seeds, one run each: modularity, disconnected communities, CPU time.\n`);
  const rows: string[][] = [];
  for (const folder of folders.map((path) => resolve(path))) {
    const { index } = await new Call(runtime, { frontend: "cli" }, folder).openSynced();
    await syncGraph(index);
    rows.push([basename(folder), ...index.read(compare)]);
  }
  printTable(["Project", "Nodes", "Edges", "Leiden", "Louvain", "First map"], rows);
} finally {
  await runtime.close();
  rmSync(home, { recursive: true, force: true });
}

function compare(view: IndexView): string[] {
  const firstMap = timed(() => codeMap(view)).milliseconds;
  const { keys, edges } = codeGraph(view);
  const builder = new NetworkBuilder();
  edges.from.forEach((source, edge) => {
    if (source !== edges.to[edge]) builder.addUndirected(source, edges.to[edge]!, 1);
  });
  const network = builder.build(keys.length);
  const graph = new UndirectedGraph();
  for (let node = 0; node < network.size; node++) graph.addNode(node);
  forEachEdge(network, (source, target, weight) => source < target && graph.addEdge(source, target, { weight }));
  const byLouvain = (seed: number): number[] => Object.values(louvain(graph, { rng: seededRandom(seed) }));
  const scores = [(seed: number) => leiden(network, { seed, runs: 1 }), byLouvain].map((find) => score(network, find));
  return [String(graph.order), String(graph.size), ...scores, `${Math.round(firstMap)} ms`];
}

function score(network: Network, find: (seed: number) => ArrayLike<number>): string {
  const runs = SEEDS.map((seed) => timed(() => find(seed)));
  return [
    mean(runs.map(({ result }) => modularity(network, result))).toFixed(4),
    mean(runs.map(({ result }) => countDisconnected(network, result))).toFixed(1),
    `${mean(runs.map(({ milliseconds }) => milliseconds)).toFixed(0)} ms`,
  ].join(", ");
}

function countDisconnected({ size, starts, targets }: Network, communities: ArrayLike<number>): number {
  const isReached = new Uint8Array(size);
  const [entered, disconnected] = [new Set<number>(), new Set<number>()];
  for (let first = 0; first < size; first++) {
    if (isReached[first]) continue;
    const community = communities[first]!;
    (entered.has(community) ? disconnected : entered).add(community);
    const reached = new Set([first]);
    for (const node of reached) {
      isReached[node] = 1;
      for (const next of targets.subarray(starts[node], starts[node + 1])) {
        if (communities[next] === community) reached.add(next);
      }
    }
  }
  return disconnected.size;
}

function timed<Result>(work: () => Result): { result: Result; milliseconds: number } {
  const before = process.cpuUsage();
  const result = work();
  const { user, system } = process.cpuUsage(before);
  return { result, milliseconds: (user + system) / 1000 };
}
