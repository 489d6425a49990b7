/** Finds a question's sources, and checks them against the disk. */

import { summariseApplication } from "../../brief/application/summary.ts";
import { answerBroadQuestion, isBroadQuestion } from "../../graph/map/overview.ts";
import type { MapText } from "../../graph/map/text.ts";
import type { IndexView } from "../../index/view.ts";
import type { RecalledNote } from "../../notes/recall/recall.ts";
import type { SearchRequest } from "../../search/query-context.ts";
import { hasFilters, matchesAnyFile } from "../../search/scope.ts";
import { type Hit, searchCode } from "../../search/search.ts";
import { excerpt, oneLine } from "../../util/format.ts";
import type { Call } from "../core/call.ts";
import type { OpenWorkspace } from "../core/open-workspace.ts";
import { type EntityReport, reportEntity } from "../reports/entity.ts";
import { explainEmptyIndex, reportIndex } from "../reports/index-contents.ts";
import { withHandlers } from "./handlers.ts";
import { findNeighbourHits } from "./neighbours.ts";
import { findNotes, MAX_NOTES_SHARE, wantsCode } from "./notes.ts";

export interface SourceQuery extends Pick<SearchRequest, "question" | "filters"> {
  limit: number;
  budget: number;
  /** Whether the graph may add sources beyond the limit. */
  withNeighbours: boolean;
  withBodies: boolean;
  explain: boolean;
  category?: string;
}

export interface RankedSource extends EntityReport {
  /** The L2 distance between the unit vectors of the question and the source. */
  distance: number;
  score: number;
  /** Why the source is listed, if the code graph or an exact match added it. */
  via?: string;
  /** The line that decides the match, with secrets masked. A long one is cut around the match. */
  match?: { line: number; text: string };
  /** Each signal's share of the score, which is negative when it counts against the source. */
  signals?: Record<string, number>;
}

export interface FoundSources {
  sources: { source: RankedSource; body?: { text: string; firstLine: number }; isNeighbour: boolean }[];
  /** The map that replaces the sources when the question is about the whole project. */
  overview?: MapText;
  notes: RecalledNote[];
  isWeak: boolean;
  notices: string[];
  /** Returns whether the cited files are unchanged on disk. */
  isFresh(): boolean;
}

/** For a longer entity, the matching passage says more than its start. */
const MAX_BODY_LINES = 120;
const MAX_MATCH_LENGTH = 160;
const RESERVED_NOTICE_TOKENS = 60;

export async function findSources(opened: OpenWorkspace, query: SourceQuery, call: Call): Promise<FoundSources> {
  const { index } = opened;
  const vectors = await opened.searchVectors(query, call.signal);
  const readCode = (budget: number): Promise<Omit<FoundSources, "notes">> =>
    index.readVerified(call, (view) => ({
      ...findCode(view, { ...query, budget, ...vectors.forSnapshot(view.snapshot) }, call),
      isFresh: () => view.staleFiles(true).length === 0,
    }));
  let found = await readCode(query.budget);
  // The code is searched first, since notes anchored to it are more likely to be relevant.
  const notes = await findNotes(opened, query, call, found.isWeak ? [] : found.sources.map(({ source }) => source));
  if (found.overview && notes.length > 0) found = await readCode(query.budget * (1 - MAX_NOTES_SHARE));
  const withinLimit = found.sources.filter(({ isNeighbour }, at) => isNeighbour || at < query.limit - notes.length);
  // When a note answers the question, weak code matches keep one slot, since the weak verdict may be wrong.
  const sources = found.isWeak && notes.length > 0 ? withinLimit.slice(0, 1) : withinLimit;
  const isWeak = found.isWeak && notes.length === 0;
  const matchNotice =
    sources.length + notes.length === 0 && !found.overview
      ? explainNoMatch(opened, query)
      : isWeak && "Weak matches: this codebase may not have what you ask about.";
  return {
    ...found,
    ...{ sources, notes, isWeak },
    notices: [matchNotice, ...found.notices, index.caveat(), vectors.problem].filter(
      (notice) => typeof notice === "string",
    ),
  };
}

function findCode(
  view: IndexView,
  query: SourceQuery & SearchRequest,
  call: Call,
): Pick<FoundSources, "sources" | "overview" | "isWeak" | "notices"> {
  if (!wantsCode(query)) return { sources: [], isWeak: false, notices: [] };
  if (isBroadQuestion(query.question.text) && !hasFilters(query.filters)) {
    const preface = summariseApplication(view, call.settings.MAX_FILE_BYTES);
    const overview = answerBroadQuestion(view, query.budget - RESERVED_NOTICE_TOKENS, preface);
    if (overview.cited.length > 0) return { sources: [], overview, isWeak: false, notices: [] };
  }
  const { hits: ranked, isWeak, notice } = searchCode(view, query, query.limit, call.settings);
  const hits = withHandlers(view, ranked, query).slice(0, query.limit);
  const neighbours = query.withNeighbours && !isWeak ? findNeighbourHits(view, hits, query) : [];
  const sources = [...hits, ...neighbours].map((hit) => {
    const { entity, line, column, distance, score, via } = hit;
    const signals = query.explain && "explain" in hit ? hit.explain() : undefined;
    const match =
      line === undefined
        ? undefined
        : { line, text: excerpt(view.lines(entity.path, line, line).join(""), column ?? 0, MAX_MATCH_LENGTH) };
    const source = { ...reportEntity(view, entity), distance, score, via, match, signals };
    return { source, body: query.withBodies ? readBody(view, hit) : undefined, isNeighbour: !("explain" in hit) };
  });
  return { sources, isWeak, notices: notice ? [notice] : [] };
}

function readBody(
  view: IndexView,
  { entity, lines }: Pick<Hit, "entity" | "lines">,
): { text: string; firstLine: number } {
  const isLong = entity.endLine - entity.leadLine > MAX_BODY_LINES;
  const [firstLine, lastLine] = isLong
    ? [lines.start, Math.min(lines.end, lines.start + MAX_BODY_LINES)]
    : [entity.leadLine, entity.endLine];
  return { text: view.lines(entity.path, firstLine, lastLine).join("\n"), firstLine };
}

function explainNoMatch({ index, workspace }: OpenWorkspace, { filters, category }: SourceQuery): string {
  const report = reportIndex(index);
  if (report.complete && report.files === 0) return explainEmptyIndex(report, workspace.path);
  const { path } = filters;
  if (path && !index.read((view) => matchesAnyFile(view, path)))
    return `No indexed file matches the path "${oneLine(path, 200)}". Give a folder, a file or a glob from the root of ${workspace.name}.`;
  return `Nothing in ${workspace.name} matches. Try other words${hasFilters(filters) || category ? ", or drop the filters" : ""}.`;
}
