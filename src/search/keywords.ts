/** Turns a question into keywords: its terms, each with the variants that this index has and their postings. */

import { builtinModel } from "../embed/builtin.ts";
import type { Snapshot } from "../index/snapshot.ts";
import { splitIdentifier, termsOfWord } from "../terms/terms.ts";
import type { Question } from "./question.ts";
import { abbreviationsOf, findCorrections } from "./variants.ts";
import { type PostingRange, postingsOf } from "./vocabulary.ts";

export interface Keyword {
  /** The term as the question has it, or as corrected. */
  term: string;
  variants: Variant[];
}

interface Variant {
  term: string;
  /** How much an occurrence counts, from 0 to 1. */
  weight: number;
  postings: PostingRange[];
}

/** A passage's matches are the bits of one 32-bit number. */
const MAX_KEYWORDS = 31;
const MAX_CORRECTED_WORDS = 6;
const CORRECTION_WEIGHT = 0.8;
const ABBREVIATION_WEIGHT = 0.6;

export function keywordsOf(snapshot: Snapshot, question: Question): Keyword[] {
  const variant = (term: string, weight: number): Variant => ({ term, weight, postings: postingsOf(snapshot, term) });
  const written = surfaceForms(question);
  const own = keepRarest([...written.keys()].map((term) => variant(term, 1)));
  const joins = joinedNeighbours(question);
  let correctable = MAX_CORRECTED_WORDS;

  return own.map((first) => {
    const word = written.get(first.term);
    const isTypo = word && first.postings.length === 0 && !builtinModel().hasTerm(first.term) && correctable-- > 0;
    const corrected = isTypo ? findCorrections(snapshot, word, first.term) : [];
    const others = [
      ...corrected.map((term) => variant(term, CORRECTION_WEIGHT)),
      ...abbreviationsOf(first.term).map(({ term, similarity }) => variant(term, ABBREVIATION_WEIGHT * similarity)),
      ...(joins.get(first.term) ?? []).map((term) => variant(term, 1)),
    ].filter(({ term }) => !written.has(term));
    return {
      term: corrected[0] ?? first.term,
      variants: [first, ...others].filter(({ postings }) => postings.length > 0),
    };
  });
}

/** Maps each term to the word or part of a word that it is the stem of; a join of parts has none. */
function surfaceForms(question: Question): Map<string, string | undefined> {
  const forms = new Map<string, string | undefined>();
  for (const word of question.words) {
    const parts = new Map(splitIdentifier(word).map((part) => [termsOfWord(part)[0], part]));
    for (const term of termsOfWord(word)) forms.set(term, parts.get(term));
  }
  return forms;
}

/** "thread pool" may be written `threadpool` or `ThreadPool`, which then stands for both words. */
function joinedNeighbours({ words }: Question): Map<string, string[]> {
  const joins = new Map<string, string[]>();
  for (let at = 1; at < words.length; at++) {
    const pair = [words[at - 1]!, words[at]!];
    const [joined] = termsOfWord(pair.flatMap(splitIdentifier).join(""));
    if (joined === undefined) continue;
    for (const term of pair.flatMap(termsOfWord)) joins.set(term, [...new Set(joins.get(term)).add(joined)]);
  }
  return joins;
}

function keepRarest(variants: Variant[]): Variant[] {
  if (variants.length <= MAX_KEYWORDS) return variants;
  const frequency = ({ postings }: Variant): number => postings.reduce((sum, { start, end }) => sum + end - start, 0);
  return variants
    .filter(({ postings }) => postings.length > 0)
    .sort((left, right) => frequency(left) - frequency(right))
    .slice(0, MAX_KEYWORDS);
}
