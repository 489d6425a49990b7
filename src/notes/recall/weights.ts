/** Weights terms by how much they say. A workspace has too few notes for idf, so the embedder's weights serve. */

import { builtinModel } from "../../embed/builtin.ts";
import { sortByWeight } from "../../util/collections.ts";

const MAX_KEYWORDS = 12;
const SAMPLE_SIZE = 200;

let medianWeight: number | undefined;

/** Returns the weight relative to the model's median term, which is a rare one. An unknown term gets 1. */
export function termWeight(term: string): number {
  const { weight, terms } = builtinModel();
  if (medianWeight === undefined) {
    const sample = Array.from({ length: SAMPLE_SIZE }, (_, at) =>
      weight(terms[Math.floor((at * terms.length) / SAMPLE_SIZE)]!),
    );
    medianWeight = sample.sort((left, right) => left - right)[SAMPLE_SIZE / 2]!;
  }
  return weight(term) / medianWeight || 1;
}

export function topWeightedTerms(terms: Iterable<string>): string[] {
  return sortByWeight([...new Set(terms)], termWeight).slice(0, MAX_KEYWORDS);
}
