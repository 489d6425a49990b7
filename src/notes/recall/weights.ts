/** Weights terms by how much they say. A workspace has too few notes for idf, so the embedder's weights serve. */

import { builtinModel } from "../../embed/builtin.ts";

const MOST_KEYWORDS = 12;
const SAMPLED_TERMS = 200;

let typicalWeight: number | undefined;

/** Returns the weight relative to the model's median term, which is a rare one. An unknown term gets 1. */
export function termWeight(term: string): number {
  const { weight, terms } = builtinModel();
  if (typicalWeight === undefined) {
    const sample = Array.from({ length: SAMPLED_TERMS }, (_, at) =>
      weight(terms[Math.floor((at * terms.length) / SAMPLED_TERMS)]!),
    );
    typicalWeight = sample.sort((left, right) => left - right)[SAMPLED_TERMS / 2]!;
  }
  return weight(term) / typicalWeight || 1;
}

export function weightiest(terms: Iterable<string>): string[] {
  const weights = new Map([...terms].map((term) => [term, termWeight(term)]));
  return [...weights.keys()].sort((left, right) => weights.get(right)! - weights.get(left)!).slice(0, MOST_KEYWORDS);
}
