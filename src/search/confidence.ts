/** Judges whether a codebase has what a question asks about. A ranking is relative, so it cannot tell. */

import { idfShare } from "./bm25.ts";
import type { EntityFeatures } from "./features.ts";
import type { QueryContext } from "./query-context.ts";
import { weightedSum } from "./rank.ts";

type ConfidenceSignal = (candidates: EntityFeatures[], context: QueryContext) => number;

const SIGNALS = {
  nearestMeaning: best(({ cosine }) => cosine),
  questionInAnEntity: best(({ coverage }) => coverage),
  questionInAFile: best(({ file }) => file.coverage),
  questionInAFilesNames: best(({ file }) => file.namesCoverage),
  aFileNameInQuestion: best(({ file }) => file.name.nameShare),
  definesTheSymbol: (candidates, context) =>
    context.question.isSymbol ? best(({ exactNameScore }) => exactNameScore)(candidates, context) : 0,
  mentionsUndefined: (candidates, context) =>
    context.question.symbols.length > 0 ? 1 - best(({ exactNameScore }) => exactNameScore)(candidates, context) : 0,
  unknownWords: (_, { keywords, matches }) =>
    idfShare(
      keywords.reduce((bits, { variants }, at) => (variants.length === 0 ? bits | (1 << at) : bits), 0),
      matches,
    ),
  questionLength: (_, { keywords }) => Math.log1p(Math.min(keywords.length, 12)),
  codebaseSize: (_, { view }) => Math.log(Math.min(Math.max(view.snapshot.livePassages, 200), 20_000)) / 5,
} satisfies Record<string, ConfidenceSignal>;

export const CONFIDENCE_SIGNAL_NAMES = Object.keys(SIGNALS) as (keyof typeof SIGNALS)[];

export interface ConfidenceWeights {
  weights: Partial<Record<keyof typeof SIGNALS, number>>;
  /** The weighted sum below which matches are weak. */
  threshold: number;
}

/** Returns the signals that the answer is among the candidates, in the order of `CONFIDENCE_SIGNAL_NAMES`. */
export function confidenceSignals(context: QueryContext, candidates: EntityFeatures[]): number[] {
  return Object.values<ConfidenceSignal>(SIGNALS).map((signal) => signal(candidates, context));
}

export function isWeak(signals: number[], { weights, threshold }: ConfidenceWeights): boolean {
  // One entity that has every word of the question is a match, whatever else speaks against it.
  if (signals[CONFIDENCE_SIGNAL_NAMES.indexOf("questionInAnEntity")] === 1) return false;
  const orderedWeights = CONFIDENCE_SIGNAL_NAMES.map((name) => weights[name] ?? 0);
  return weightedSum(signals, orderedWeights) < threshold;
}

function best(measure: (features: EntityFeatures) => number): ConfidenceSignal {
  return (candidates) => candidates.reduce((max, features) => Math.max(max, measure(features)), 0);
}
