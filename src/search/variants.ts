/** Finds the other ways in which a codebase may spell a question's words: corrected, abbreviated or written out. */

import { builtinModel } from "../embed/builtin.ts";
import type { Snapshot } from "../index/snapshot.ts";
import { memoise } from "../util/collections.ts";
import { termsStartingWith } from "./vocabulary.ts";

const MIN_TYPO_LENGTH = 4;
const MIN_TRUSTED_STEM_LENGTH = 5;
const MAX_SUFFIX_LENGTH = 9;
const MAX_CORRECTIONS = 3;
const MAX_ABBREVIATIONS = 3;
/** The model's rarer terms are mostly joined identifiers, which a short word only happens to be spelled within. */
const COMMON_TERMS = 8000;
/** Below this, one word only happens to be spelled within another. */
const MIN_ABBREVIATION_SIMILARITY = 0.3;

interface Abbreviation {
  term: string;
  similarity: number;
}

const cachedAbbreviations = memoise(findAbbreviations);

/** Returns the indexed terms that a misspelled word may have been meant as. `stem` is the word's own term. */
export function findCorrections(snapshot: Snapshot, word: string, stem: string): string[] {
  if (word.length < MIN_TYPO_LENGTH || /[^a-z]/.test(word)) return [];
  const allowed = word.length >= 8 ? 2 : 1;
  const scored = [
    ...termsStartingWith(snapshot, word[0]!, Math.max(3, stem.length - MAX_SUFFIX_LENGTH), word.length + allowed),
  ]
    .map((term) => ({ term, cost: correctionCost(word, stem, term, allowed) }))
    .filter(({ cost }) => cost <= allowed);
  const minCost = Math.min(...scored.map(({ cost }) => cost));
  const model = builtinModel();
  return scored
    .filter(({ cost }) => cost === minCost)
    .map(({ term }) => term)
    .sort((left, right) => Number(model.hasTerm(right)) - Number(model.hasTerm(left)) || right.length - left.length)
    .slice(0, MAX_CORRECTIONS);
}

/** Returns the terms that abbreviate or expand this one (`cfg`, `config`, `configur`), and that mean the same. */
export function abbreviationsOf(term: string): Abbreviation[] {
  return builtinModel().hasTerm(term) ? cachedAbbreviations(term) : [];
}

function findAbbreviations(term: string): Abbreviation[] {
  const model = builtinModel();
  const { terms, letters } = termsByInitial(term[0]!);
  const own = lettersOf(term);
  const related: string[] = [];
  for (let at = 0; at < terms.length; at++) {
    const shared = own & letters[at]!;
    if (
      (shared === letters[at] && isSubsequence(terms[at]!, term)) ||
      (shared === own && isSubsequence(term, terms[at]!))
    )
      related.push(terms[at]!);
  }
  return related
    .map((other) => ({ term: other, similarity: model.similarity(term, other) }))
    .filter(({ similarity }) => similarity >= MIN_ABBREVIATION_SIMILARITY)
    .sort((left, right) => right.similarity - left.similarity)
    .slice(0, MAX_ABBREVIATIONS);
}

/** The index holds stems, and a typo in a word's ending keeps the stemmer from removing it. */
function correctionCost(word: string, stem: string, term: string, allowed: number): number {
  const whole = Math.min(editDistance(word, term, allowed), editDistance(stem, term, allowed));
  if (term.length < MIN_TRUSTED_STEM_LENGTH || term.length >= word.length || !builtinModel().hasTerm(term))
    return whole;
  return Math.min(whole, 1 + editDistance(word.slice(0, term.length), term, allowed));
}

/** Counts insertions, deletions, substitutions and transpositions. Past `limit`, it returns any larger number. */
export function editDistance(left: string, right: string, limit: number): number {
  if (Math.abs(left.length - right.length) > limit) return limit + 1;
  let same = 0;
  while (same < left.length && left[same] === right[same]) same++;
  const [a, b] = [left.slice(same), right.slice(same)];
  if (a === "" || b === "") return a.length + b.length;
  if (limit === 0) return 1;
  const isSwap = a[0] === b[1] && a[1] === b[0];
  return (
    1 +
    Math.min(
      editDistance(a.slice(1), b, limit - 1),
      editDistance(a, b.slice(1), limit - 1),
      editDistance(a.slice(1), b.slice(1), limit - 1),
      isSwap ? editDistance(a.slice(2), b.slice(2), limit - 1) : limit,
    )
  );
}

function isSubsequence(short: string, long: string): boolean {
  if (short.length >= long.length) return false;
  let matched = 0;
  for (let at = 0; at < long.length; at++)
    if (matched < short.length && long.charCodeAt(at) === short.charCodeAt(matched)) matched++;
  return matched === short.length;
}

const termsByInitial = memoise((initial: string): { terms: string[]; letters: Int32Array } => {
  const terms = builtinModel()
    .terms.slice(0, COMMON_TERMS)
    .filter((term) => term.startsWith(initial));
  return { terms, letters: new Int32Array(terms.map(lettersOf)) };
});

/** Returns a term's letters as bits, which quickly rule out most pairs of terms. */
function lettersOf(term: string): number {
  let letters = 0;
  for (let at = 0; at < term.length; at++) letters |= 1 << term.charCodeAt(at);
  return letters;
}
