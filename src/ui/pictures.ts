/** What each view draws, made from its operation's result. The page and the MCP Apps views both take it from here. */

import { languageTotals } from "../index/file-table.ts";
import { reportUsage, type UsageReport } from "../llm/usage.ts";
import type { Call } from "../operations/core/call.ts";
import { checkInput } from "../operations/core/input.ts";
import type { Operation } from "../operations/core/operation.ts";
import { getBrief } from "../operations/get-brief.ts";
import { getMap } from "../operations/get-map.ts";
import type { Answer } from "../operations/query/answer.ts";
import { search } from "../operations/query.ts";
import { type Status, status } from "../operations/status.ts";
import { traceSymbol } from "../operations/trace.ts";
import { groupBy } from "../util/collections.ts";
import { mapPicture } from "./map-picture.ts";

type Given = Record<string, unknown>;
/** A defined operation has two signatures of `run`: its own, and then that of any operation. */
type ResultOf<Of> = Of extends { run(...own: never[]): infer Result; run(...any: never[]): unknown } ? Result : never;
type TraceResult = Awaited<ResultOf<typeof traceSymbol>>;

export interface SearchPicture extends Pick<Answer, "answer" | "model" | "overview" | "sources" | "notes" | "notices"> {
  /** Those that the workspace has, to filter by. */
  languages: string[];
}

export interface StatusPicture extends Status {
  /** Takes the place of the index's two lists, which have no bound. The commonest reason comes first. */
  omissions: { reason: string; count: number; paths: string[] }[];
  history: UsageReport;
}

/** Enough that every card has its code. */
const CARD_DETAIL = { explain: true, max_tokens: 100_000 };
const CARD_LINES = 60;
const LONGEST_LINE = 400;
const TRACE_TOKENS = 2400;
const MOST_NODES = 300;
const PATHS_OF_A_REASON = 100;

/** For a view that asks on its own. None of these calls a model or changes what is saved. */
export const PICTURES = {
  async search(given: Given, call: Call): Promise<SearchPicture> {
    if (String(given.user_query ?? "").trim() !== "") {
      return searchPicture(await run(search, { ...given, ...CARD_DETAIL }, call), call);
    }
    await call.current();
    return searchPicture({ sources: [], notes: [], notices: [] }, call);
  },
  map: async (given: Given, call: Call) => mapPicture(await run(getMap, given, call), given, call),
  trace: async (given: Given, call: Call) =>
    tracePicture(await run(traceSymbol, { max_tokens: TRACE_TOKENS, ...given }, call)),
  brief: (given: Given, call: Call) => run(getBrief, given, call),
  status: async (given: Given, call: Call) => statusPicture(await run(status, given, call), given, call),
};

export type PictureName = keyof typeof PICTURES;

/** For a tool's result: the view shows just what the model was told of, in more detail. */
export const TOOL_PICTURES: Record<
  string,
  { view: PictureName; draw(result: never, given: Given, call: Call): unknown }
> = {
  query_memory: { view: "search", draw: answerPicture },
  get_map: { view: "map", draw: mapPicture },
  trace_symbol: { view: "trace", draw: tracePicture },
  get_brief: { view: "brief", draw: (brief) => brief },
  get_status: { view: "status", draw: statusPicture },
};

export function run<Of extends Operation>(operation: Of, given: Given, call: Call): ResultOf<Of> {
  return operation.run(checkInput(operation.input, given), call) as ResultOf<Of>;
}

async function answerPicture(answer: Answer, given: Given, call: Call): Promise<SearchPicture> {
  // A second search would wait for an unfinished scan all over again.
  const isScanning = (await call.open()).index.caveat() !== undefined;
  const detailed =
    isScanning || answer.sources.length === 0 ? answer : await run(search, { ...given, ...CARD_DETAIL }, call);
  const sources = answer.sources.map(
    (source) => detailed.sources.find(({ id, line }) => id === source.id && line === source.line) ?? source,
  );
  return searchPicture({ ...answer, sources }, call);
}

async function searchPicture(found: Omit<SearchPicture, "languages">, call: Call): Promise<SearchPicture> {
  const { answer, model, overview, notes, notices } = found;
  const { index } = await call.open();
  const languages = index.read(({ database }) => languageTotals(database)).map(({ language }) => language);
  const cut = (line: string): string => (line.length > LONGEST_LINE ? `${line.slice(0, LONGEST_LINE)}…` : line);
  const sources = found.sources.map((source) => ({
    ...source,
    body: source.body?.split("\n", CARD_LINES).map(cut).join("\n"),
  }));
  return { answer, model, overview, sources, notes, notices, languages };
}

/** The nearest nodes. A budget for a model's text can hold more than a layout can place at once. */
function tracePicture(trace: TraceResult): TraceResult {
  // A trace counts both ends of a chain as subjects, where a drawing must put one after the other.
  const steps = new Map(trace.chains?.flatMap((ids) => ids.map((id, step) => [id, step])));
  const placed = trace.nodes.map((node) =>
    steps.get(node.id) ? { ...node, relation: "callee" as const, depth: steps.get(node.id)! } : node,
  );
  const nodes = placed.sort((left, right) => left.depth - right.depth).slice(0, MOST_NODES);
  const drawn = new Set(nodes.map(({ id }) => id));
  const edges = trace.edges.filter(({ from, to }) => drawn.has(from) && drawn.has(to));
  return { ...trace, nodes, edges, leftOut: trace.leftOut + trace.nodes.length - nodes.length };
}

function statusPicture(result: Status, given: Given, { memory }: Call): StatusPicture {
  const period = given.period === "week" || given.period === "all" ? given.period : "month";
  const { skipped = [], unparsed = [] } = result.index ?? {};
  const skips = [...skipped, ...unparsed.map(({ path, reason }) => ({ path, reason: `plain text only: ${reason}` }))];
  const omissions = [...groupBy(skips, ({ reason }) => reason)].map(([reason, some]) => ({
    reason,
    count: some.length,
    paths: some.slice(0, PATHS_OF_A_REASON).map(({ path }) => path),
  }));
  return {
    ...result,
    index: result.index && { ...result.index, skipped: [], unparsed: [] },
    omissions: omissions.sort((left, right) => right.count - left.count),
    history: reportUsage(memory, { workspaceId: result.workspace?.id, period }),
  };
}
