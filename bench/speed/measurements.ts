/** Takes the measurements of one tree. Each row has our figure and, if there is one, its baseline. */

import { appendFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { commandLineOf, cpuSecondsOf, megabytesOf, processTree, watchPeak } from "../processes.ts";
import { quantile } from "../stats.ts";
import { millisecondsOf, repeat, runCommand, SAMPLE_MS, type Session, startSession } from "./programs.ts";
import type { Sample, Store, Tree } from "./tree.ts";

export type Row = [measure: string, ours: number, baseline?: number];

const COMMAND_RUNS = 7;
const SAVES = 5;
/** Parsers stop after five idle seconds. */
const IDLE_WAIT_MS = 8000;
const IDLE_SAMPLE_MS = 3000;
const QUESTION_INTERVAL_MS = 50;

export const median = (values: number[]): number => quantile(values, 0.5);

/** Times first scans, and leaves the tree indexed by every program. */
export async function measureFirstScans(tree: Tree, runs: number, stores: Store[]): Promise<Row[]> {
  const rounds = await repeat(runs, async () => {
    for (const program of [...stores, "codegraph"] as const) tree.deleteData(program);
    const command = await runCommand(tree.ours("sqlite"), "scan");
    const bare = await tree.secondsOfBareParse(await tree.sample());
    const served = await repeat(stores.length, (at) => measureServerScan(tree, stores[at]!));
    return { command, bare, served, theirs: await runCommand(tree.codegraph, "init") };
  });
  const medianOf = (figure: (round: (typeof rounds)[number]) => number): number => median(rounds.map(figure));
  const [init, peak, size] = [
    medianOf(({ theirs }) => theirs.seconds),
    medianOf(({ theirs }) => theirs.megabytes),
    tree.megabytesOnDisk("codegraph"),
  ];
  return [
    ...stores.flatMap((store, at): Row[] => [
      [`Launch until searchable with the graph, ${store} (s)`, medianOf(({ served }) => served[at]!.searchable), init],
      ...(store === "chroma"
        ? [["Launch until the collection is in sync (s)", medianOf(({ served }) => served[at]!.inSync), init] as Row]
        : []),
      [`Peak memory, ${store} (MB)`, medianOf(({ served }) => served[at]!.megabytes), peak],
      [`On disk, ${store} (MB)`, tree.megabytesOnDisk(store), size],
    ]),
    [
      "Until searchable, sqlite, against the bare parse (s)",
      medianOf(({ served }) => served[0]!.searchable),
      medianOf(({ bare }) => bare),
    ],
    ["The whole `scan` command with the brief, sqlite (s)", medianOf(({ command }) => command.seconds), init],
  ];
}

export async function measureServerScan(
  tree: Tree,
  store: Store,
): Promise<{ searchable: number; inSync: number; megabytes: number }> {
  tree.deleteData(store);
  const start = performance.now();
  const elapsed = (): number => (performance.now() - start) / 1000;
  const server = await startSession(tree.ours(store));
  const peak = watchPeak(server.pid, "Rss", SAMPLE_MS);
  await scanToCompletion(server);
  const searchable = elapsed();
  if (store === "chroma") await waitUntilInSync(server);
  const inSync = elapsed();
  await server.call("get_brief");
  const megabytes = peak();
  await server.close();
  return { searchable, inSync, megabytes };
}

export async function measureCommands(tree: Tree, { names }: Sample, stores: Store[]): Promise<Row[]> {
  const pair = async (
    title: string,
    ours: (name: string) => string[],
    theirs: (name: string) => string[],
  ): Promise<Row[]> => {
    const rounds = await repeat(COMMAND_RUNS, async (round) => {
      const name = names[round * 25]!;
      const own = await repeat(stores.length, (at) => runCommand(tree.ours(stores[at]!), ...ours(name)));
      return [...own, await runCommand(tree.codegraph, ...theirs(name))].map(({ seconds }) => seconds);
    });
    return stores.map((store, at) => [
      `${title}, ${store} (s)`,
      median(rounds.map((round) => round[at]!)),
      median(rounds.map((round) => round.at(-1)!)),
    ]);
  };
  return [
    ...(await pair(
      "Rescan with nothing changed",
      () => ["scan"],
      () => ["sync"],
    )),
    ...(await pair(
      "One search command",
      (name) => ["search", name],
      (name) => ["query", name],
    )),
  ];
}

export async function measureWarmQueries(tree: Tree, { names, sentences }: Sample, stores: Store[]): Promise<Row[]> {
  const peer = await startSession(tree.codegraph, "serve", "--mcp");
  const theirs = await repeat(2, (kind) =>
    measureLatencies((query) => peer.call("codegraph_search", { query }), [names, sentences][kind]!),
  );
  await peer.close();
  const rows: Row[] = [];
  for (const store of stores) {
    const server = await startSession(tree.ours(store));
    await scanToCompletion(server);
    if (store === "chroma") await waitUntilInSync(server);
    for (const [kind, title] of ["a name", "a sentence"].entries()) {
      const ours = await measureLatencies(
        (user_query) => server.call("query_memory", { user_query }),
        [names, sentences][kind]!,
      );
      rows.push([`Warm query for ${title}, median, ${store} (ms)`, median(ours), median(theirs[kind]!)]);
      rows.push([
        `Warm query for ${title}, 95th percentile, ${store} (ms)`,
        quantile(ours, 0.95),
        quantile(theirs[kind]!, 0.95),
      ]);
    }
    await server.close();
  }
  return rows;
}

/** Measures a server's idle cost and its latency during edits. This changes the tree, so it must run last. */
export async function measureLiveServer(tree: Tree, { names, sentences, typicalFile }: Sample): Promise<Row[]> {
  const server = await startSession(tree.ours("sqlite"));
  const ask = (user_query: string): Promise<string> => server.call("query_memory", { user_query });
  await ask(sentences[0]!);
  await sleep(IDLE_WAIT_MS);
  const busyBefore = cpuSecondsOf(server.pid);
  await sleep(IDLE_SAMPLE_MS);
  const pids = processTree(server.pid);
  const rows: Row[] = [
    ["Idle after a query (MB)", megabytesOf(pids, "Rss")],
    ["Idle, parsers left", pids.filter((pid) => commandLineOf(pid).includes("parser")).length],
    ["Idle, processor use (%)", ((cpuSecondsOf(server.pid) - busyBefore) * 100 * 1000) / IDLE_SAMPLE_MS],
  ];

  const trace = await measureLatencies(
    (symbol) => server.call("trace_symbol", { symbol, depth: 3 }).catch(String),
    names,
  );
  rows.push(["Trace of depth 3, 95th percentile (ms)", quantile(trace, 0.95)]);
  rows.push(["A first map (s)", (await millisecondsOf(() => server.call("get_map"))) / 1000]);

  const save = (word: string): Promise<number> =>
    millisecondsOf(async () => {
      appendFileSync(typicalFile, `\n${typicalFile.endsWith(".py") ? "#" : "//"} ${word} was just saved\n`);
      while (
        !(await server.call("query_memory", { user_query: word, limit: 1, max_tokens: 5000 })).includes(`${word} was`)
      );
    });
  const afterIdle = await repeat(SAVES, (round) => sleep(IDLE_WAIT_MS).then(() => save(`restedxq${round}`)));
  rows.push(["A saved file until searchable, after idling (ms)", median(afterIdle)]);
  rows.push([
    "A saved file until searchable, while editing (ms)",
    median(await repeat(SAVES, (round) => sleep(500).then(() => save(`editingxq${round}`)))),
  ]);

  let isScanning = true;
  const scanned = scanToCompletion(server, { force: true }).finally(() => {
    isScanning = false;
  });
  const during: number[] = [];
  while (isScanning) {
    during.push(await millisecondsOf(() => ask(sentences[during.length % sentences.length]!)));
    await sleep(QUESTION_INTERVAL_MS);
  }
  await scanned;
  await server.close();
  return [...rows, ["Query during a scan, 95th percentile (ms)", quantile(during, 0.95)]];
}

/** Asks the first quarter to warm up, and times the rest, none of which has been asked before. */
async function measureLatencies(ask: (question: string) => Promise<unknown>, questions: string[]): Promise<number[]> {
  const times = await repeat(questions.length, (at) =>
    millisecondsOf(() => ask(questions[(at * 7) % questions.length]!)),
  );
  return times.slice(questions.length / 4);
}

async function scanToCompletion(server: Session, args = {}): Promise<void> {
  let report = await server.call("scan_workspace", args);
  while (!report.startsWith("Scanned")) report = await server.call("scan_workspace");
}

async function waitUntilInSync(server: Session): Promise<void> {
  while (!(await server.call("get_status")).includes("in sync with")) await sleep(250);
}
