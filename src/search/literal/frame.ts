/** Tells the words with which a user asks about a text from the text itself. */

import { wordsOf } from "../../terms/terms.ts";
import type { Phrase } from "./phrase.ts";

const FRAME_WORDS = new Set(
  `a about alert all an and any app appear appears are at banner button called can caption check checked checks click
   code codebase come comes coming comment component configured contain contains declared defined definition did display
   displayed displays do docs does emit emits emitted env environment error exception file files find for from get gets
   getting give got grep happen happens heading here i in is it item key label line link literal locate log logged logs
   look me mean means mention mentioned mentions menu message notification occur occurs of on our page placeholder
   please print printed prints produce produced produces raise raised raises read reads reference referenced references
   render rendered renders return returned returns s say saying says screen search see seeing sees sent set sets show
   showing shown shows source string test tests text that the there this throw thrown throws title to toast tooltip
   translated translation trigger triggered triggers ui up usage usages use used user users uses value var variable
   warning we what when where which who why with word words written`.split(/\s+/),
);

/** Matches a question about how something works, in which a run of words is rarely a quotation. */
export const EXPLANATORY = /^\W*(?:how|explain|describe)\b/i;
export const INTERROGATIVE = /^\W*(?:wh(?:at|ere|ich|o|y|en)|how|explain|describe|find|show)\b/i;

/** Returns the positions of the first and last words that do not just frame the question. If all do, that is all. */
export function subjectOf({ words }: Phrase): { first: number; last: number } {
  const first = words.findIndex(({ key }) => !FRAME_WORDS.has(key));
  if (first < 0) return { first: 0, last: words.length - 1 };
  return { first, last: words.findLastIndex(({ key }) => !FRAME_WORDS.has(key)) };
}

/** Counts the words of a text that do more than frame a question. */
export function countSubjectWords(text: string): number {
  return wordsOf(text).filter((word) => !FRAME_WORDS.has(word.toLowerCase())).length;
}
