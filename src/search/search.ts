/** Finds the entities that answer a question. */

import fitted from "../../model/ranker.json" with { type: "json" };
import type { Settings } from "../config/settings.ts";
import { distanceOf } from "../embed/vector.ts";
import type { IndexView } from "../index/view.ts";
import { arrangeHits, type RankedHit } from "./arrange.ts";
import { confidenceSignals, isWeak } from "./confidence.ts";
import type { ExactMatch } from "./exact/finder.ts";
import { type EntityFeatures, extractFeatures } from "./features.ts";
import { createQueryContext, type QueryContext, type SearchRequest } from "./query-context.ts";
import { rank, signalShares, withLexicalWeight } from "./rank.ts";
import { type SignalName, signalsOf } from "./signals.ts";

export interface Hit extends ExactMatch {
  /** The lines that match best, which in a long entity are only a part of it. */
  lines: { start: number; end: number };
  /** The L2 distance between the unit vectors of the question and those lines. */
  distance: number;
  score: number;
  explain(): Partial<Record<SignalName | "exactMatch", number>>;
}

export interface SearchResult {
  hits: Hit[];
  /** Whether even the best hits are probably irrelevant. */
  isWeak: boolean;
  /** Says what the search for literal text left out. */
  notice?: string;
}

interface Candidates {
  context: QueryContext;
  /** Each file's candidates. */
  files: { features: EntityFeatures; signals: number[] }[][];
}

/** A passage that shares no word with the question is a match only when it is at least this near in meaning. */
const MIN_COSINE = 0.2;

export function searchCode(view: IndexView, request: SearchRequest, limit: number, settings: Settings): SearchResult {
  const { context, files } = candidatesFor(view, request, limit, settings);
  const candidates = files.flat();
  const weights = withLexicalWeight(fitted, settings.LEXICAL_RERANK_WEIGHT);
  const ranked = rank(files, weights);
  if (!settings.ENABLE_LEXICAL_RERANK)
    ranked.sort((left, right) => right.item.features.rawCosine - left.item.features.rawCosine);
  const hits = ranked.map((hit): RankedHit => {
    const { features } = hit.item;
    return {
      features,
      entity: features.entity,
      lines: features.lines,
      distance: distanceOf(features.rawCosine),
      score: hit.score,
      explain: () => signalShares(hit, candidates, weights),
    };
  });
  const allFeatures = candidates.map(({ features }) => features);
  return arrangeHits(context, hits, isWeak(confidenceSignals(context, allFeatures), fitted.confidence), limit);
}

export function candidatesFor(view: IndexView, request: SearchRequest, limit: number, settings: Settings): Candidates {
  const threshold = settings.QUERY_DISTANCE_THRESHOLD ?? Number.POSITIVE_INFINITY;
  const isMatch = (features: EntityFeatures): boolean =>
    distanceOf(features.rawCosine) <= threshold && isRelated(features);
  const context = createQueryContext(view, request);
  const files = extractFeatures(context, limit)
    .map(({ entities }) => entities.filter(isMatch))
    .filter((entities) => entities.length > 0)
    .map((entities) => entities.map((features) => ({ features, signals: signalsOf(features, request.question) })));
  return { context, files };
}

function isRelated({ keywords, exactNameScore, cosine, file }: EntityFeatures): boolean {
  return keywords > 0 || exactNameScore > 0 || cosine >= MIN_COSINE || file.isMentioned || file.name.nameShare > 0;
}
