/** Extracts a document's keywords and summary from its own words. */

import { splitSentences } from "../parse/chunking/boundaries.ts";
import { STOP_WORDS } from "../terms/stop-words.ts";
import { termsOf, termsOfWord, wordsOf } from "../terms/terms.ts";
import { getOrCreate } from "../util/collections.ts";
import { oneLine } from "../util/format.ts";
import type { ParsedDocument } from "./document.ts";
import type { Outline } from "./outline.ts";
import type { OutlineSection, SectionSpan } from "./sections.ts";

interface TermCount {
  count: number;
  /** The most frequent of the spellings that share the term. */
  word: string;
  spellings: Map<string, number>;
}

const MAX_KEYWORDS = 10;
const MAX_SUMMARY_SENTENCES = 3;
const MAX_SUMMARY_LENGTH = 600;
const SENTENCE_WORDS = { min: 5, max: 60 };
const MIN_LETTER_RATIO = 0.85;
/** A long document is sampled down to this many characters, taken from the start of each section. */
const SAMPLE_LENGTH = 200_000;
const MIN_SAMPLE_LENGTH = 1000;
const HEADING_WEIGHT = 2;
const TITLE_WEIGHT = 3;

export function summariseDocument(
  outline: Outline,
  title: string,
  sections: OutlineSection[],
  spans: SectionSpan[],
): Pick<ParsedDocument, "keywords" | "summary"> {
  const paragraphs = sampleProse(outline, spans);
  const counts = new Map<string, TermCount>();
  addTerms(counts, title, TITLE_WEIGHT);
  for (const heading of new Set(sections.map((section) => section.title))) addTerms(counts, heading, HEADING_WEIGHT);
  for (const paragraph of paragraphs) addTerms(counts, paragraph, 1);
  if (paragraphs.length === 0) addTerms(counts, outline.text.slice(0, SAMPLE_LENGTH), 1);
  const frequent = [...counts.values()].sort((left, right) => right.count - left.count).slice(0, MAX_KEYWORDS);
  const declared = (outline.keywords ?? []).map((keyword) => oneLine(keyword, 60).toLowerCase()).filter(Boolean);
  return {
    keywords: [...new Set([...declared, ...frequent.map(({ word }) => word)])].slice(0, MAX_KEYWORDS),
    summary: oneLine(outline.summary?.trim() || pickSentences(paragraphs, counts), MAX_SUMMARY_LENGTH),
  };
}

function sampleProse({ text, blocksIn, stripMarkup }: Outline, spans: SectionSpan[]): string[] {
  const perSection =
    text.length <= SAMPLE_LENGTH ? text.length : Math.max(MIN_SAMPLE_LENGTH, SAMPLE_LENGTH / spans.length);
  const step = Math.ceil(Math.min(text.length, perSection * spans.length) / SAMPLE_LENGTH);
  return spans
    .filter((_, at) => at % step === 0)
    .flatMap(({ start, end }) => [...blocksIn({ start, end: Math.min(end, start + Math.ceil(perSection)) })])
    .filter(({ kind }) => kind === "prose")
    .map(({ start, end }) => stripMarkup(text.slice(start, end)))
    .filter((paragraph) => paragraph.trim() !== "");
}

function addTerms(counts: Map<string, TermCount>, text: string, weight: number): void {
  const add = (term: string, word: string): void => {
    const entry = getOrCreate(counts, term, () => ({ count: 0, word, spellings: new Map<string, number>() }));
    const uses = (entry.spellings.get(word) ?? 0) + weight;
    if (uses > (entry.spellings.get(entry.word) ?? 0)) entry.word = word;
    entry.spellings.set(word, uses);
    entry.count += weight;
  };
  for (const original of wordsOf(text)) {
    const word = original.toLowerCase();
    const terms = termsOfWord(original);
    // Scripts without spaces have no words to pick, so character bigrams stand in for them.
    if (/^[\p{Script=Han}\p{Script=Hiragana}]/u.test(word)) {
      for (const bigram of terms) if (/^\p{Script=Han}{2}/u.test(bigram)) add(bigram, bigram);
    } else if (terms.length > 0 && word.length > 2 && /^\p{L}/u.test(word) && !STOP_WORDS.has(word)) {
      add(terms.at(-1)!, word);
    }
  }
}

/** SumBasic: take the sentence richest in the document's frequent words, discount those words, and repeat. */
function pickSentences(paragraphs: string[], counts: Map<string, TermCount>): string {
  const sentences = paragraphs.flatMap((paragraph) =>
    [...splitSentences(paragraph, { start: 0, end: paragraph.length })].map(({ start, end }) =>
      paragraph.slice(start, end).trim(),
    ),
  );
  const candidates = [...new Set(sentences)]
    .filter(isWholeSentence)
    .map((text) => ({ text, terms: new Set(termsOf(text)) }));
  if (candidates.length === 0) return paragraphs[0] ?? "";
  const covered = new Set<string>();
  const chosen: number[] = [];
  let remaining = MAX_SUMMARY_LENGTH;
  while (chosen.length < MAX_SUMMARY_SENTENCES) {
    const scores = candidates.map(({ text, terms }, at) => {
      if (chosen.includes(at) || text.length > remaining) return 0;
      const weights = [...terms].map((term) => (covered.has(term) ? 0 : Math.log1p(counts.get(term)?.count ?? 0)));
      // Authors say what a document is about at its start.
      const positionBoost = 1 + 2 / Math.sqrt(1 + at);
      return (positionBoost * weights.reduce((sum, weight) => sum + weight, 0)) / Math.sqrt(terms.size + 1);
    });
    const best = scores.reduce((best, score, at) => (score > scores[best]! ? at : best), 0);
    if (scores[best] === 0) break;
    chosen.push(best);
    remaining -= candidates[best]!.text.length + 1;
    for (const term of candidates[best]!.terms) covered.add(term);
  }
  return chosen
    .sort((left, right) => left - right)
    .map((at) => candidates[at]!.text)
    .join(" ");
}

function isWholeSentence(text: string): boolean {
  if (/[。！？]$/.test(text)) return text.length > 2 * SENTENCE_WORDS.min;
  // Signatures, formulas and captions may end in a full stop too.
  if (!/^["“]?\p{L}/u.test(text) || (text.match(/[\p{L}\p{M}\s]/gu)?.length ?? 0) < text.length * MIN_LETTER_RATIO)
    return false;
  const words = text.split(/\s+/).length;
  return /\p{Sentence_Terminal}["”')]?$/u.test(text) && words >= SENTENCE_WORDS.min && words <= SENTENCE_WORDS.max;
}
