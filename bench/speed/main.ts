/** Times code-memory and codegraph in turn on the same trees, on Linux. `docs/speed.md` has the method. */

import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { Command } from "commander";
import { packagePath } from "../../src/process/package.ts";
import { printTable } from "../stats.ts";
import {
  measureCommands,
  measureFirstScans,
  measureLiveServer,
  measureServerScan,
  measureWarmQueries,
  median,
  type Row,
} from "./measurements.ts";
import { millisecondsOf, type Program, repeat, startSession } from "./programs.ts";
import { type Store, Tree } from "./tree.ts";

const LAUNCHES = 15;
const GROWTH = 10;

const command = new Command("bench:speed")
  .argument("<codegraph>", "a folder in which `npm install @colbymchenry/codegraph@1.6.1` was run")
  .argument("<tree...>", "source trees")
  .option("--runs <n>", "first scans of each tree", Number, 3)
  .option("--grow <tree>", `also scan ${GROWTH} copies of this tree`)
  .option("--no-chroma", "measure with VECTOR_STORE=sqlite alone")
  .parse();
const [installation, ...sources] = command.args.map((path) => resolve(path));
const { runs, grow, chroma } = command.opts<{ runs: number; grow?: string; chroma: boolean }>();
const codegraph = join(installation!, "node_modules", "@colbymchenry", "codegraph", "npm-shim.js");
const stores: Store[] = chroma ? ["sqlite", "chroma"] : ["sqlite"];

const scratch = mkdtempSync(join(tmpdir(), "code-memory-speed-"));
try {
  for (const source of sources) await measureTree(new Tree(source, scratch, codegraph));
  if (grow) await measureGrowth(resolve(grow));
} finally {
  rmSync(scratch, { recursive: true, force: true });
}

async function measureTree(tree: Tree): Promise<void> {
  const scans = await measureFirstScans(tree, runs, stores);
  const sample = await tree.sample();
  print(tree.name, [
    ...scans,
    ...(await measureCommands(tree, sample, stores)),
    ...(await measureWarmQueries(tree, sample, stores)),
    await measureLaunch(tree.ours(stores.at(-1)!)),
    ...(await measureLiveServer(tree, sample)),
  ]);
}

async function measureLaunch(ours: Program): Promise<Row> {
  const empty = { args: [packagePath("bench", "speed", "empty-server.mjs")] };
  const timeOf = async (program: Program): Promise<number> => {
    const session = startSession(program);
    const milliseconds = await millisecondsOf(() => session);
    await (await session).close();
    return milliseconds;
  };
  const rounds = await repeat(LAUNCHES, async () => ({ own: await timeOf(ours), baseline: await timeOf(empty) }));
  return [
    "Launch until tools are listed, against an empty server (ms)",
    median(rounds.map(({ own }) => own)),
    median(rounds.map(({ baseline }) => baseline)),
  ];
}

async function measureGrowth(source: string): Promise<void> {
  const [large, small] = [new Tree(source, scratch, codegraph, GROWTH), new Tree(source, scratch, codegraph)];
  const seconds = async (tree: Tree): Promise<number> => (await measureServerScan(tree, "sqlite")).searchable;
  print(small.name, [
    [
      `${GROWTH} copies until searchable, against one (s)`,
      await seconds(large),
      median(await repeat(3, () => seconds(small))),
    ],
  ]);
}

function print(title: string, rows: Row[]): void {
  const format = (value: number): string => (value >= 100 ? value.toFixed(0) : String(Number(value.toPrecision(3))));
  printTable(
    [title, "code-memory", "codegraph, or as named", "ratio"],
    rows.map(([measure, ours, baseline]) => [
      measure,
      format(ours),
      ...(baseline ? [format(baseline), (ours / baseline).toFixed(2)] : ["", ""]),
    ]),
  );
}
