/** Finds a question's sources, and checks them against the disk. */

import { answerBroadQuestion, isBroadQuestion } from "../../graph/map/overview.ts";
import type { MapText } from "../../graph/map/text.ts";
import type { IndexView } from "../../index/view.ts";
import type { Recalled } from "../../notes/recall/recall.ts";
import type { SearchRequest } from "../../search/inquiry.ts";
import { hasFilters } from "../../search/scope.ts";
import { type Hit, searchCode } from "../../search/search.ts";
import type { Call } from "../core/call.ts";
import type { OpenWorkspace } from "../core/open-workspace.ts";
import { type EntityReport, reportEntity } from "../reports/entity.ts";
import { explainEmptiness, reportIndex } from "../reports/index-contents.ts";
import { neighboursOf } from "./neighbours.ts";
import { findNotes, NOTES_SHARE, wantsCode } from "./notes.ts";

export interface Query extends Pick<SearchRequest, "question" | "filters"> {
  limit: number;
  budget: number;
  /** Whether the graph may add sources beyond the limit. */
  withNeighbours: boolean;
  withBodies: boolean;
  explain: boolean;
  category?: string;
}

export interface CodeSource extends EntityReport {
  /** The L2 distance between the unit vectors of the question and the source. */
  distance: number;
  score: number;
  /** The source's relation to a hit, if the code graph added it. */
  via?: string;
  /** Each signal's share of the score, which is negative when it counts against the source. */
  signals?: Record<string, number>;
}

export interface Found {
  sources: { source: CodeSource; body?: { text: string; firstLine: number } }[];
  /** The map that replaces the sources when the question is about the whole project. */
  overview?: MapText;
  notes: Recalled[];
  isWeak: boolean;
  notices: string[];
  /** Returns whether the cited files are unchanged on disk. */
  isStillTrue(): boolean;
}

/** For a longer entity, the matching passage says more than its start. */
const LONGEST_WHOLE_BODY = 120;
const ROOM_FOR_NOTICES = 60;

export async function findSources(opened: OpenWorkspace, query: Query, call: Call): Promise<Found> {
  const { index } = opened;
  const vectors = await opened.searchVectors(query, call.signal);
  const readCode = (budget: number): Promise<Omit<Found, "notes" | "notices">> =>
    index.readVerified(call, (view) => ({
      ...findCode(view, { ...query, budget, ...vectors.on(view.snapshot) }, call),
      isStillTrue: () => view.staleFiles(true).length === 0,
    }));
  let found = await readCode(query.budget);
  // The code is searched first, since notes anchored to it are more likely to be relevant.
  const notes = await findNotes(opened, query, call, found.isWeak ? [] : found.sources.map(({ source }) => source));
  if (found.overview && notes.length > 0) found = await readCode(query.budget * (1 - NOTES_SHARE));
  const withinLimit = found.sources.filter(({ source }, at) => source.via || at < query.limit - notes.length);
  // When a note answers the question, weak code matches keep one slot, since the weak verdict may be wrong.
  const sources = found.isWeak && notes.length > 0 ? withinLimit.slice(0, 1) : withinLimit;
  const isWeak = found.isWeak && notes.length === 0;
  const verdict =
    sources.length + notes.length === 0 && !found.overview
      ? explainNoMatch(opened, query)
      : isWeak && "Weak matches: this codebase may not have what you ask about.";
  return {
    ...found,
    ...{ sources, notes, isWeak },
    notices: [verdict, index.caveat(), vectors.problem].filter((notice) => typeof notice === "string"),
  };
}

function findCode(
  view: IndexView,
  query: Query & SearchRequest,
  call: Call,
): Pick<Found, "sources" | "overview" | "isWeak"> {
  if (!wantsCode(query)) return { sources: [], isWeak: false };
  if (isBroadQuestion(query.question.text) && !hasFilters(query.filters)) {
    const overview = answerBroadQuestion(view, query.budget - ROOM_FOR_NOTICES);
    if (overview.cited.length > 0) return { sources: [], overview, isWeak: false };
  }
  const { hits, isWeak } = searchCode(view, query, query.limit, call.settings);
  const neighbours = query.withNeighbours && !isWeak ? neighboursOf(view, hits, query) : [];
  const sources = [...hits, ...neighbours].map((hit) => {
    const detail = "via" in hit ? { via: hit.via } : { signals: query.explain ? hit.explain() : undefined };
    const source = { ...reportEntity(view, hit.entity), distance: hit.distance, score: hit.score, ...detail };
    return { source, body: query.withBodies ? bodyOf(view, hit) : undefined };
  });
  return { sources, isWeak };
}

function bodyOf(
  view: IndexView,
  { entity, lines }: Pick<Hit, "entity" | "lines">,
): { text: string; firstLine: number } {
  const isLong = entity.endLine - entity.leadLine > LONGEST_WHOLE_BODY;
  const [firstLine, lastLine] = isLong
    ? [lines.start, Math.min(lines.end, lines.start + LONGEST_WHOLE_BODY)]
    : [entity.leadLine, entity.endLine];
  return { text: view.lines(entity.path, firstLine, lastLine).join("\n"), firstLine };
}

function explainNoMatch({ index, workspace }: OpenWorkspace, { filters, category }: Query): string {
  const report = reportIndex(index);
  if (report.complete && report.files === 0) return explainEmptiness(report, workspace.path);
  return `Nothing in ${workspace.name} matches. Try other words${hasFilters(filters) || category ? ", or drop the filters" : ""}.`;
}
