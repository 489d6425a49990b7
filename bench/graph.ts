/** Checks the graph's calls against the TypeScript compiler and Pyright. docs/graph.md gives the method. */

import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { Command } from "commander";
import { ParserPool } from "../src/analysis/parser-pool.ts";
import { loadSettings } from "../src/config/settings.ts";
import { EDGE_KINDS } from "../src/graph/edge.ts";
import { codeGraph } from "../src/graph/graph.ts";
import { entityAt, fileIdOf, type IndexedEntity } from "../src/index/entity-table.ts";
import type { IndexView } from "../src/index/view.ts";
import { WorkspaceIndex } from "../src/scan/workspace-index.ts";
import type { Declaration, OracleCall } from "./graph/oracle.ts";
import { pythonCalls } from "./graph/python-oracle.ts";
import { typescriptCalls } from "./graph/typescript-oracle.ts";
import { readJson } from "./repositories.ts";
import { groupBy, printTable } from "./stats.ts";

interface CallEdge {
  path: string;
  line: number;
  to: IndexedEntity;
  certain: boolean;
}

const TYPESCRIPT = { files: /^packages\/.*\.tsx?$/, oracle: typescriptCalls };
const PYTHON = { files: /\.py$/, oracle: pythonCalls };
const REPOSITORIES: Record<string, typeof TYPESCRIPT | typeof PYTHON> = {
  trpc: TYPESCRIPT,
  zod: TYPESCRIPT,
  flask: PYTHON,
};

await new Command("bench:graph")
  .argument("<checkouts>", "the folder that holds a checkout of each repository")
  .argument("<oracles>", "the folder in which typescript@5 and pyright are installed; their answers are kept there")
  .option("--repository <names...>", "only these; another one is taken for Python unless it has a packages folder")
  .option("--misses", "list the wrong edges and the missed calls")
  .action(run)
  .parseAsync();

async function run(
  checkouts: string,
  oracles: string,
  options: { repository?: string[]; misses?: boolean },
): Promise<void> {
  const rows: string[][] = [];
  for (const name of options.repository ?? Object.keys(REPOSITORIES)) {
    const root = resolve(checkouts, name);
    const { files, oracle } = REPOSITORIES[name] ?? (existsSync(join(root, "packages")) ? TYPESCRIPT : PYTHON);
    const { paths, sources, calls } = await scanRepository(root, files);
    const cachePath = resolve(oracles, "answers", `${name}.json`);
    mkdirSync(resolve(oracles, "answers"), { recursive: true });
    if (!existsSync(cachePath)) writeFileSync(cachePath, JSON.stringify(await oracle(root, paths, resolve(oracles))));
    const truth = readJson<OracleCall[]>(cachePath);
    const isSource = ({ path }: { path: string }): boolean => sources.has(path);
    rows.push([name, "all", ...compare(calls, truth, options.misses)]);
    rows.push([name, "without tests", ...compare(calls.filter(isSource), truth.filter(isSource))]);
  }
  const measures = ["Calls", "Found", "Found as certain", "Certain edges right", "Likely edges right"];
  printTable(["Repository", "Code", ...measures, "Not judged", "Calls of values"], rows);
}

async function scanRepository(
  root: string,
  files: RegExp,
): Promise<{ paths: string[]; sources: Set<string>; calls: CallEdge[] }> {
  const home = mkdtempSync(join(tmpdir(), "code-memory-bench-"));
  const settings = loadSettings({ CODE_MEMORY_HOME: home, MEMORY_MODE: "off" });
  const parsers = new ParserPool();
  const index = new WorkspaceIndex(home, {
    root,
    parsers,
    settings: () => settings,
    serverMode: false,
    onSynced: () => {},
  });
  try {
    await index.catchUp();
    return index.read((view) => {
      const chosen = [...view.snapshot.files.values()].filter(({ path }) => files.test(path));
      const sources = new Set(chosen.filter(({ role }) => role === "source").map(({ path }) => path));
      return {
        paths: chosen.map(({ path }) => path).sort(),
        sources,
        calls: callsIn(view).filter(({ path }) => files.test(path)),
      };
    });
  } finally {
    await index.close();
    parsers.close();
    rmSync(home, { recursive: true });
  }
}

function callsIn(view: IndexView): CallEdge[] {
  const { keys, edges } = codeGraph(view);
  return [...edges.kinds.keys()]
    .filter((edge) => EDGE_KINDS[edges.kinds[edge]!] === "call")
    .map((edge) => ({
      path: view.snapshot.files.get(fileIdOf(keys[edges.from[edge]!]!))!.path,
      line: edges.lines[edge]!,
      to: entityAt(view.database, keys[edges.to[edge]!]!)!,
      certain: edges.certain[edge] === 1,
    }));
}

function compare(calls: CallEdge[], truth: OracleCall[], listsMisses = false): string[] {
  const [ours, theirs] = [byLine(calls), byLine(truth)];
  const agrees = (call: CallEdge, { declarations }: OracleCall): boolean =>
    declarations.some((each) => isAt(call.to, each));
  const judged = calls.flatMap((call) => {
    const onLine = theirs(call);
    const isRight = onLine.some((each) => agrees(call, each));
    const isUnresolved = onLine.some(({ target, name }) => target === "unknown" && name === call.to.name);
    return isRight || !isUnresolved ? [{ ...call, isRight }] : [];
  });
  const wanted = truth.filter(({ target }) => target === "definition");
  const edgesOf = (call: OracleCall): CallEdge[] => ours(call).filter((each) => agrees(each, call));
  if (listsMisses) {
    for (const { path, line, to, certain } of judged.filter(({ isRight }) => !isRight)) {
      console.error(
        `wrong ${certain ? "certain" : "likely"} ${to.qualifiedName} ${path}:${line} -> ${to.path}:${to.startLine}`,
      );
    }
    for (const { path, line, name, declarations } of wanted.filter((call) => edgesOf(call).length === 0)) {
      console.error(`missed ${name} ${path}:${line} -> ${declarations[0]!.path}:${declarations[0]!.line}`);
    }
  }
  const precision = (certain: boolean): string => {
    const edges = judged.filter((call) => call.certain === certain);
    return `${share(edges, ({ isRight }) => isRight)} of ${edges.length}`;
  };
  return [
    wanted.length,
    share(wanted, (call) => edgesOf(call).length > 0),
    share(wanted, (call) => edgesOf(call).some(({ certain }) => certain)),
    precision(true),
    precision(false),
    calls.length - judged.length,
    truth.filter(({ target }) => target === "value").length,
  ].map(String);
}

/** Constructing an object calls its class and its constructor, whichever of the two the oracle names. */
function isAt(entity: IndexedEntity, { path, line, name }: Declaration): boolean {
  if (entity.path !== path) return false;
  if (/^(?:constructor|__init__)$/.test(entity.name) && entity.qualifiedName.split(".").at(-2) === name) return true;
  return entity.name === name && entity.leadLine <= line && line <= entity.endLine;
}

function byLine<Item extends { path: string; line: number }>(
  items: Item[],
): (site: { path: string; line: number }) => Item[] {
  const groups = groupBy(items, ({ path, line }) => `${path}:${line}`);
  return ({ path, line }) => groups.get(`${path}:${line}`) ?? [];
}

function share<Item>(items: Item[], test: (item: Item) => boolean): string {
  return `${((100 * items.filter(test).length) / Math.max(1, items.length)).toFixed(1)}%`;
}
