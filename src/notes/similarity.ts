/** Measures how similar two texts are, to find moved code, repeated documents and near-duplicate notes. */

import { significantTokens } from "./anchors/tokens.ts";

/** Returns the Dice coefficient of two texts' token bigrams, from 0 to 1. Formatting and comments are ignored. */
export function textSimilarity(left: string, right: string, language: string): number {
  const bigramsOf = (code: string): Set<string> =>
    new Set(significantTokens(code, language).map(({ text }, at, tokens) => `${tokens[at - 1]?.text} ${text}`));
  return diceCoefficient(bigramsOf(left), bigramsOf(right));
}

export function diceCoefficient(left: Set<string>, right: Set<string>): number {
  return (2 * [...left].filter((item) => right.has(item)).length) / (left.size + right.size || 1);
}
