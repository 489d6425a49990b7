/** Judges whether a codebase has what a question asks about. A ranking is relative, so it cannot tell. */

import type { Evidence } from "./evidence.ts";
import type { Inquiry } from "./inquiry.ts";
import { shareOf } from "./matches.ts";
import { weighted } from "./rank.ts";

type Sign = (candidates: Evidence[], inquiry: Inquiry) => number;

const SIGNS = {
  nearestMeaning: best(({ cosine }) => cosine),
  questionInAnEntity: best(({ coverage }) => coverage),
  questionInAFile: best(({ file }) => file.coverage),
  questionInAFilesNames: best(({ file }) => file.namesCoverage),
  aFileNameInQuestion: best(({ file }) => file.name.ofName),
  definesTheSymbol: (candidates, inquiry) =>
    inquiry.question.isSymbol ? best(({ named }) => named)(candidates, inquiry) : 0,
  mentionsUndefined: (candidates, inquiry) =>
    inquiry.question.symbols.length > 0 ? 1 - best(({ named }) => named)(candidates, inquiry) : 0,
  unknownWords: (_, { keywords, matches }) =>
    shareOf(
      keywords.reduce((bits, { spellings }, at) => (spellings.length === 0 ? bits | (1 << at) : bits), 0),
      matches,
    ),
  questionLength: (_, { keywords }) => Math.log1p(Math.min(keywords.length, 12)),
  codebaseSize: (_, { view }) => Math.log(Math.min(Math.max(view.snapshot.livePassages, 200), 20_000)) / 5,
} satisfies Record<string, Sign>;

export const ASSURANCE_NAMES = Object.keys(SIGNS) as (keyof typeof SIGNS)[];

export interface AssuranceWeights {
  weights: Partial<Record<keyof typeof SIGNS, number>>;
  /** The weighted sum below which matches are weak. */
  least: number;
}

/** Returns the signals that the answer is among the candidates, in the order of `CONFIDENCE_SIGNAL_NAMES`. */
export function assuranceOf(inquiry: Inquiry, candidates: Evidence[]): number[] {
  return Object.values<Sign>(SIGNS).map((sign) => sign(candidates, inquiry));
}

export function isWeak(assurance: number[], { weights, least }: AssuranceWeights): boolean {
  // One entity that has every word of the question is a match, whatever else speaks against it.
  if (assurance[ASSURANCE_NAMES.indexOf("questionInAnEntity")] === 1) return false;
  return (
    weighted(
      assurance,
      ASSURANCE_NAMES.map((name) => weights[name] ?? 0),
    ) < least
  );
}

function best(measure: (evidence: Evidence) => number): Sign {
  return (candidates) => candidates.reduce((most, evidence) => Math.max(most, measure(evidence)), 0);
}
