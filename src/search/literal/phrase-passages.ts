/** Picks the passages that may hold a phrase or a long part of it. The index knows their words, but not in what order. */

import { DELETED, type Snapshot } from "../../index/snapshot.ts";
import type { SearchScope } from "../scope.ts";
import { postingsOf } from "../vocabulary.ts";
import type { Phrase } from "./phrase.ts";

export interface PhrasePassages {
  /** The passages that have every word of the subject. */
  complete: number[];
  /** Others, with the rarest runs of words first. */
  partial: number[];
}

/** A passage's words are the bits of one 32-bit number. */
const MAX_TERMS = 31;

export function phrasePassages(
  snapshot: Snapshot,
  scope: SearchScope,
  { words }: Phrase,
  subject: { first: number; last: number },
): PhrasePassages {
  const live = snapshot.fileOfPassage;
  const known = words
    .map(({ term }, position) => ({ position, postings: term === undefined ? undefined : postingsOf(snapshot, term) }))
    .filter(({ postings }) => postings !== undefined);
  const isInSubject = ({ position }: { position: number }): boolean =>
    position >= subject.first && position <= subject.last;
  const hasUnknown = known.some((each) => isInSubject(each) && each.postings!.length === 0);
  const terms = known.filter(({ postings }) => postings!.length > 0).slice(0, MAX_TERMS);

  const bits = new Int32Array(live.length);
  const rarities = terms.map(({ postings }, bit) => {
    let count = 0;
    for (const { segment, firstPassage, start, end } of postings!) {
      for (let at = start; at < end; at++) bits[firstPassage + segment.postingPassages[at]!]! |= 1 << bit;
      count += end - start;
    }
    return Math.log(1 + live.length / count);
  });
  const required = terms.reduce((all, term, bit) => (isInSubject(term) ? all | (1 << bit) : all), 0);

  const complete: number[] = [];
  const partial: { passage: number; score: number }[] = [];
  for (let passage = 0; passage < live.length; passage++) {
    const own = bits[passage]!;
    const isComplete = !hasUnknown && (own & required) === required;
    // These are the words that the passage has together with a neighbour of theirs.
    const paired = own & ((own << 1) | (own >>> 1));
    if (!(isComplete || paired & required) || live[passage] === DELETED || !scope.hasPassage(passage)) continue;
    if (isComplete) complete.push(passage);
    else
      partial.push({
        passage,
        score: rarities.reduce(
          (sum, rarity, bit) => sum + ((paired >>> bit) & 1) * rarity + ((own >>> bit) & 1) * rarity,
          0,
        ),
      });
  }
  return { complete, partial: partial.sort((left, right) => right.score - left.score).map(({ passage }) => passage) };
}
