/** Picks tags for a note that was given none. */

import { maskSecrets } from "../secrets/mask.ts";
import { STOP_WORDS } from "../terms/stop-words.ts";
import { splitIdentifier, termsOfWord, wordsOf } from "../terms/terms.ts";
import { getOrCreate } from "../util/collections.ts";
import { termWeight } from "./recall/weights.ts";

const MAX_INFERRED_TAGS = 4;
/** A tag must be short enough for the length limit, and not an adverb or a participle, which names no subject. */
const TAG_CANDIDATE = /^(?!.*(?:ly|[^e]ed)$)\p{L}[\p{L}\p{N}]{2,23}$/u;

/** Returns the text's most informative words, favouring those that recur or come early. */
export function inferTags(content: string): string[] {
  const words = wordsOf(maskSecrets(content))
    .flatMap(splitIdentifier)
    .filter((word) => TAG_CANDIDATE.test(word) && !STOP_WORDS.has(word) && word !== "masked");
  const scored = new Map<string, { word: string; score: number }>();
  words.forEach((word, at) => {
    const term = termsOfWord(word)[0]!;
    getOrCreate(scored, term, () => ({ word, score: 0 })).score += termWeight(term) * (1 + 4 / (8 + at));
  });
  return [...scored.values()]
    .sort((left, right) => right.score - left.score)
    .slice(0, MAX_INFERRED_TAGS)
    .map(({ word }) => word);
}
