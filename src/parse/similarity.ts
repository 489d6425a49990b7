/** Measures how similar two texts are, to find moved code, repeated documents and near-duplicate notes. */

import { significantTokens } from "./tokens.ts";

/** Returns the Dice coefficient of two texts' token bigrams, from 0 to 1. Formatting and comments are ignored. */
export function textSimilarity(left: string, right: string, language: string): number {
  return diceCoefficient(tokenBigrams(left, language), tokenBigrams(right, language));
}

export function tokenBigrams(code: string, language: string): Set<string> {
  return new Set(significantTokens(code, language).map(({ text }, at, tokens) => `${tokens[at - 1]?.text} ${text}`));
}

export function diceCoefficient(left: Set<string>, right: Set<string>): number {
  return (2 * [...left].filter((item) => right.has(item)).length) / (left.size + right.size || 1);
}
