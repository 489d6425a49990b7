/** Builds the view models from operations' results, for both the local page and the MCP Apps views. */

import { languageTotals } from "../index/file-table.ts";
import { reportUsage, type UsageReport } from "../llm/usage.ts";
import type { Call } from "../operations/core/call.ts";
import { checkInput } from "../operations/core/input.ts";
import type { Operation } from "../operations/core/operation.ts";
import { getBrief } from "../operations/get-brief.ts";
import { getMap } from "../operations/get-map.ts";
import type { QueryResult } from "../operations/query/answer.ts";
import { search } from "../operations/query.ts";
import { type StatusResult, status } from "../operations/status.ts";
import { traceSymbol } from "../operations/trace.ts";
import { groupBy, type JsonObject } from "../util/collections.ts";
import { buildMapViewModel } from "./map-view-model.ts";

/** A defined operation has two signatures of `run`: its own, and then that of any operation. */
type ResultOf<Op> = Op extends { run(...own: never[]): infer Result; run(...any: never[]): unknown } ? Result : never;
type TraceResult = Awaited<ResultOf<typeof traceSymbol>>;

export interface SearchViewModel
  extends Pick<QueryResult, "answer" | "model" | "overview" | "sources" | "notes" | "notices"> {
  /** The workspace's languages, for the filter. */
  languages: string[];
}

export interface StatusViewModel extends StatusResult {
  /** The skipped and unparsed files and unresolved imports by reason, commonest first, in place of the whole lists. */
  skipGroups: { reason: string; count: number; paths: string[] }[];
  history: UsageReport;
}

/** The budget is large enough for every card to have its code. */
const CARD_ARGUMENTS = { explain: true, max_tokens: 100_000 };
const MAX_CARD_LINES = 60;
const MAX_LINE_LENGTH = 400;
const TRACE_TOKENS = 2400;
const MAX_NODES = 300;
const MAX_PATHS_PER_REASON = 100;

/** These answer a view's own requests. None of them calls a model or changes what is saved. */
export const VIEW_MODELS = {
  async search(args: JsonObject, call: Call): Promise<SearchViewModel> {
    if (String(args.user_query ?? "").trim() !== "") {
      return buildSearchViewModel(await runOperation(search, { ...args, ...CARD_ARGUMENTS }, call), call);
    }
    await call.openSynced();
    return buildSearchViewModel({ sources: [], notes: [], notices: [] }, call);
  },
  map: async (args: JsonObject, call: Call) => buildMapViewModel(await runOperation(getMap, args, call), args, call),
  trace: async (args: JsonObject, call: Call) =>
    buildTraceViewModel(await runOperation(traceSymbol, { max_tokens: TRACE_TOKENS, ...args }, call)),
  brief: (args: JsonObject, call: Call) => runOperation(getBrief, args, call),
  status: async (args: JsonObject, call: Call) =>
    buildStatusViewModel(await runOperation(status, args, call), args, call),
};

export type ViewModelName = keyof typeof VIEW_MODELS;

type ToolView = { view: ViewModelName; build(result: never, args: JsonObject, call: Call): unknown };

/** Maps each tool to the view of its result, which shows just what the model was told of, in more detail. */
export const TOOL_VIEWS: Record<string, ToolView> = {
  query_memory: { view: "search", build: buildAnswerViewModel },
  get_map: { view: "map", build: buildMapViewModel },
  trace_symbol: { view: "trace", build: buildTraceViewModel },
  get_brief: { view: "brief", build: (brief) => brief },
  get_status: { view: "status", build: buildStatusViewModel },
};

export function runOperation<Op extends Operation>(operation: Op, args: JsonObject, call: Call): ResultOf<Op> {
  return operation.run(checkInput(operation.input, args), call) as ResultOf<Op>;
}

async function buildAnswerViewModel(answer: QueryResult, args: JsonObject, call: Call): Promise<SearchViewModel> {
  // A second search would wait for an unfinished scan all over again.
  const isScanning = (await call.open()).index.caveat() !== undefined;
  const skipsSearch = isScanning || answer.sources.length === 0;
  const detailed = skipsSearch ? answer : await runOperation(search, { ...args, ...CARD_ARGUMENTS }, call);
  const sources = answer.sources.map(
    (source) => detailed.sources.find(({ id, line }) => id === source.id && line === source.line) ?? source,
  );
  return buildSearchViewModel({ ...answer, sources }, call);
}

async function buildSearchViewModel(found: Omit<SearchViewModel, "languages">, call: Call): Promise<SearchViewModel> {
  const { answer, model, overview, notes, notices } = found;
  const { index } = await call.open();
  const languages = index.read(({ database }) => languageTotals(database)).map(({ language }) => language);
  const truncate = (line: string): string =>
    line.length > MAX_LINE_LENGTH ? `${line.slice(0, MAX_LINE_LENGTH)}…` : line;
  const sources = found.sources.map((source) => ({
    ...source,
    body: source.body?.split("\n", MAX_CARD_LINES).map(truncate).join("\n"),
  }));
  return { answer, model, overview, sources, notes, notices, languages };
}

/** Keeps the nearest nodes, since a budget for a model's text can hold more than a layout can place at once. */
function buildTraceViewModel(trace: TraceResult): TraceResult {
  // A trace counts both ends of a chain as subjects, but a drawing must put one after the other.
  const steps = new Map(trace.chains?.flatMap((ids) => ids.map((id, step) => [id, step])));
  const ordered = trace.nodes.map((node) =>
    steps.get(node.id) ? { ...node, relation: "callee" as const, depth: steps.get(node.id)! } : node,
  );
  const nodes = ordered.sort((left, right) => left.depth - right.depth).slice(0, MAX_NODES);
  const drawn = new Set(nodes.map(({ id }) => id));
  const edges = trace.edges.filter(({ from, to }) => drawn.has(from) && drawn.has(to));
  return { ...trace, nodes, edges, leftOut: trace.leftOut + trace.nodes.length - nodes.length };
}

function buildStatusViewModel(result: StatusResult, args: JsonObject, { memory }: Call): StatusViewModel {
  const period = args.period === "week" || args.period === "all" ? args.period : "month";
  const { skipped = [], unparsed = [], unresolvedImports = [] } = result.index ?? {};
  const skips = [
    ...skipped,
    ...unparsed.map(({ path, reason }) => ({ path, reason: `plain text only: ${reason}` })),
    ...unresolvedImports.map(({ path, line, specifier }) => ({
      path: `${path}:${line} ${specifier}`,
      reason: "imports that could not be resolved",
    })),
  ];
  const skipGroups = [...groupBy(skips, ({ reason }) => reason)].map(([reason, group]) => ({
    reason,
    count: group.length,
    paths: group.slice(0, MAX_PATHS_PER_REASON).map(({ path }) => path),
  }));
  return {
    ...result,
    index: result.index && { ...result.index, skipped: [], unparsed: [], unresolvedImports: [] },
    skipGroups: skipGroups.sort((left, right) => right.count - left.count),
    history: reportUsage(memory, { workspaceId: result.workspace?.id, period }),
  };
}
