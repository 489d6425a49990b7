/** Cuts off the loop in which a small model can repeat itself until it is stopped. */

const SENTENCE_END = /(?<=\n)|(?<=[^\d\s][.!?] )|(?<=。)/;
const LIST_NUMBER = /^\d+[.)] */;
const MIN_REPEATS = 5;

/** Returns an unfinished text up to its last new sentence, or undefined if it does not end in a loop. */
export function textBeforeLoop(text: string): string | undefined {
  // The last sentence is cut short, so it would count as new.
  const sentences = text.split(SENTENCE_END).slice(0, -1);
  const keys = sentences.map((sentence) => sentence.trim().replace(LIST_NUMBER, ""));
  const end = keys.findLastIndex((key, at) => key !== "" && keys.indexOf(key) === at) + 1;
  return keys.slice(end).filter(Boolean).length >= MIN_REPEATS ? sentences.slice(0, end).join("").trim() : undefined;
}
