/** Finds the boundaries at which text may be cut: after a paragraph, a line, a sentence or a word. */

import type { TextSpan } from "./span.ts";

const ABBREVIATION = String.raw`(?:\b(?:e\.g|i\.e|etc|vs|cf|al|approx|Mrs?|Ms|Dr|Prof|St|Fig|Eq|Sec|\p{Lu})|^ {0,8}\d{1,3})\.`;
const CLOSERS = String.raw`["'”’»」』)\]*_]{0,4}`;
const NEXT_ITEM = String.raw`\n(?=[ \t]{0,40}(?:\n|[-*+•] |\d{1,3}[.)] ))`;

/** Each pattern's match ends at the boundary. A line break alone ends no sentence, since much prose is wrapped. */
export const PARAGRAPH = /\n[ \t]{0,40}\n/g;
export const LINE = /\n/g;
export const SENTENCE = new RegExp(
  String.raw`[.!?](?<!${ABBREVIATION})${CLOSERS}(?=\s)|[。！？।؟۔።]${CLOSERS}|${NEXT_ITEM}`,
  "gmu",
);
export const WORD = /\s|[，、；]/g;
/** This is the last resort for minified data, which has no spaces. */
export const PUNCTUATION = /[,;>/]/g;

/** This many characters past the span are enough to recognise a boundary at its very end. */
const LOOKAHEAD = 48;

/** Returns the span's last boundary of the first kind that occurs in it, or the span's end if none does. */
export function lastBoundary(text: string, { start, end }: TextSpan, kinds: RegExp[]): number {
  const window = text.slice(start, end + LOOKAHEAD);
  const firstVisible = start + window.search(/\S/);
  for (const kind of kinds) {
    let cut = start;
    for (const { 0: found, index } of window.matchAll(kind)) {
      const offset = start + index + found.trimEnd().length;
      if (offset > end) break;
      cut = offset;
    }
    if (cut > Math.max(start, firstVisible)) return cut;
  }
  return end;
}

/** Yields the sentences of a span, which cover it with no gap. */
export function* splitSentences(text: string, { start, end }: TextSpan): Generator<TextSpan> {
  let from = start;
  for (const { 0: found, index } of text.slice(start, end).matchAll(SENTENCE)) {
    const cut = start + index + found.length;
    yield { start: from, end: cut };
    from = cut;
  }
  if (from < end) yield { start: from, end };
}
