/** Judges whether a run of words that a question shares with a file is a quotation or chance. */

import type { Alignment } from "./align.ts";
import { EXPLANATORY, INTERROGATIVE, subjectOf } from "./frame.ts";
import type { Phrase } from "./phrase.ts";

/** A `certain` match leads the answer. A `possible` one is only among its first three sources. */
export type Strength = "certain" | "possible";

type Run = Omit<Alignment, "offset">;

/** From these lengths on, a run is no accident: as a whole string, as all that is asked, and as neither. */
const MIN_WHOLE_WORDS = 4;
const MIN_SUBJECT_WORDS = 5;
const MIN_LOOSE_WORDS = 7;
/** A message's values may have this many more words than its own text. */
const MAX_EXCESS_FILLED_WORDS = 4;
const CLAUSE_END = /[:\]]\s|\n| - |["“”]/;

/** Returns a judge of the phrase's runs, which gives undefined for chance. */
export function judgeOf(phrase: Phrase, isQuoted: boolean): (run: Run) => Strength | undefined {
  const subject = isQuoted ? { first: 0, last: phrase.words.length - 1 } : subjectOf(phrase);
  const isExplanatory = !isQuoted && EXPLANATORY.test(phrase.text);
  const isAsking = !isQuoted && INTERROGATIVE.test(phrase.text);
  const hasOnlyNumbersBeside = ({ first, last }: Run): boolean =>
    phrase.words.every(
      ({ text }, at) => (at >= first && at <= last) || at < subject.first || at > subject.last || /^\d/.test(text),
    );
  return (run) => {
    const { first, last, words, weight, isWhole, isSameCase } = run;
    const [before, after] = [Math.max(0, first - subject.first), Math.max(0, subject.last - last)];
    const inner = last - first + 1 - words;
    if (inner > words + MAX_EXCESS_FILLED_WORDS || first > subject.last || last < subject.first) return undefined;
    // A logged message stands between colons, after a level or an exception's type and before its cause.
    const startsClause = before === 0 || (!isQuoted && CLAUSE_END.test(phrase.words[first]!.separator));
    const endsClause = after === 0 || (!isQuoted && CLAUSE_END.test(phrase.words[last + 1]!.separator));
    const isSubject = before + after === 0 || (startsClause && endsClause && isSameCase && weight >= 3);
    const fillsSubject =
      (startsClause || run.isOpenAtStart) &&
      (endsClause || run.isOpenAtEnd) &&
      before + inner + after <= words + MAX_EXCESS_FILLED_WORDS;
    const written = phrase.words.slice(first, last + 1);
    // Words with no space between them are an identifier.
    if (!isQuoted && weight === words && !written.slice(1).some(({ separator }) => /\s/.test(separator)))
      return undefined;
    const isMarked =
      isSameCase && hasCopiedCapitals(written.slice(first === 0 && isAsking ? 1 : 0).map(({ text }) => text));

    if (isQuoted && isSubject && (inner === 0 || isWhole || weight >= 3)) return "certain";
    if (weight >= MIN_LOOSE_WORDS) return "certain";
    if (isExplanatory)
      return isWhole && (weight >= MIN_WHOLE_WORDS || (isMarked && weight >= 3)) ? "possible" : undefined;
    if (isWhole) {
      if (weight >= MIN_WHOLE_WORDS || (isMarked && weight >= 3)) return "certain";
      if (isSubject) return isMarked || weight >= 3 ? "certain" : "possible";
      if (fillsSubject && (isMarked || isQuoted || hasOnlyNumbersBeside(run) || (weight >= 3 && isSameCase)))
        return "certain";
      return isMarked && weight >= 2 && (first > 0 || isQuoted) ? "possible" : undefined;
    }
    if (isSubject && (weight >= MIN_SUBJECT_WORDS || (isMarked && weight >= 3))) return "certain";
    if (isMarked && weight >= MIN_SUBJECT_WORDS) return "certain";
    // "the login page" is one word and two that any question has.
    const isTelling = subject.last > subject.first || words === phrase.words.length;
    if (isSubject && isTelling && inner === 0 && (weight >= 3 || isMarked)) return "possible";
    return isMarked && weight >= MIN_WHOLE_WORDS ? "possible" : undefined;
  };
}

/** Capitals mark a quotation, as does a script that has none. An acronym has its capitals in any sentence. */
function hasCopiedCapitals(words: string[]): boolean {
  return (
    words.some((word) => /^(?:\p{Lu}\p{Ll}+$|\p{Lo})/u.test(word)) || words.every((word) => /^\p{Lu}+$/u.test(word))
  );
}
