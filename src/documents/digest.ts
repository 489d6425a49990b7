/** Extracts a document's keywords and summary from its own words. */

import { sentencesOf } from "../parse/chunking/boundaries.ts";
import { termsOf, termsOfWord, wordsOf } from "../terms/terms.ts";
import { getOrCreate } from "../util/collections.ts";
import { oneLine } from "../util/format.ts";
import type { ParsedDocument } from "./document.ts";
import type { Outline } from "./outline.ts";
import type { Section, Stretch } from "./sections.ts";
import { STOP_WORDS } from "./stop-words.ts";

interface Tally {
  count: number;
  /** The most frequent of the spellings that share the term. */
  word: string;
  spellings: Map<string, number>;
}

const KEYWORDS = 10;
const SUMMARY_SENTENCES = 3;
const SUMMARY_LENGTH = 600;
const SENTENCE_WORDS = { least: 5, most: 60 };
const LEAST_LETTERS = 0.85;
/** A long document is sampled down to this many characters, taken from the start of each section. */
const SAMPLE_LENGTH = 200_000;
const SHORTEST_SAMPLE = 1000;
const HEADING_WEIGHT = 2;
const TITLE_WEIGHT = 3;

export function digestOf(
  outline: Outline,
  title: string,
  sections: Section[],
  stretches: Stretch[],
): Pick<ParsedDocument, "keywords" | "summary"> {
  const paragraphs = sampledProse(outline, stretches);
  const tallies = new Map<string, Tally>();
  tally(tallies, title, TITLE_WEIGHT);
  for (const heading of new Set(sections.map((section) => section.title))) tally(tallies, heading, HEADING_WEIGHT);
  for (const paragraph of paragraphs) tally(tallies, paragraph, 1);
  if (paragraphs.length === 0) tally(tallies, outline.text.slice(0, SAMPLE_LENGTH), 1);
  const frequent = [...tallies.values()].sort((left, right) => right.count - left.count).slice(0, KEYWORDS);
  const declared = (outline.keywords ?? []).map((keyword) => oneLine(keyword, 60).toLowerCase()).filter(Boolean);
  return {
    keywords: [...new Set([...declared, ...frequent.map(({ word }) => word)])].slice(0, KEYWORDS),
    summary: oneLine(outline.summary?.trim() || summarise(paragraphs, tallies), SUMMARY_LENGTH),
  };
}

function sampledProse({ text, blocksIn, plain }: Outline, stretches: Stretch[]): string[] {
  const share =
    text.length <= SAMPLE_LENGTH ? text.length : Math.max(SHORTEST_SAMPLE, SAMPLE_LENGTH / stretches.length);
  const step = Math.ceil(Math.min(text.length, share * stretches.length) / SAMPLE_LENGTH);
  return stretches
    .filter((_, at) => at % step === 0)
    .flatMap(({ start, end }) => [...blocksIn({ start, end: Math.min(end, start + Math.ceil(share)) })])
    .filter(({ kind }) => kind === "prose")
    .map(({ start, end }) => plain(text.slice(start, end)))
    .filter((paragraph) => paragraph.trim() !== "");
}

function tally(tallies: Map<string, Tally>, text: string, weight: number): void {
  const add = (term: string, word: string): void => {
    const known = getOrCreate(tallies, term, () => ({ count: 0, word, spellings: new Map<string, number>() }));
    const uses = (known.spellings.get(word) ?? 0) + weight;
    if (uses > (known.spellings.get(known.word) ?? 0)) known.word = word;
    known.spellings.set(word, uses);
    known.count += weight;
  };
  for (const written of wordsOf(text)) {
    const word = written.toLowerCase();
    const terms = termsOfWord(written);
    // Scripts without spaces have no words to pick, so character bigrams stand in for them.
    if (/^[\p{Script=Han}\p{Script=Hiragana}]/u.test(word)) {
      for (const pair of terms) if (/^\p{Script=Han}{2}/u.test(pair)) add(pair, pair);
    } else if (terms.length > 0 && word.length > 2 && /^\p{L}/u.test(word) && !STOP_WORDS.has(word)) {
      add(terms.at(-1)!, word);
    }
  }
}

/** SumBasic: take the sentence richest in the document's frequent words, discount those words, and repeat. */
function summarise(paragraphs: string[], tallies: Map<string, Tally>): string {
  const all = paragraphs.flatMap((paragraph) =>
    [...sentencesOf(paragraph, { start: 0, end: paragraph.length })].map(({ start, end }) =>
      paragraph.slice(start, end).trim(),
    ),
  );
  const candidates = [...new Set(all)].filter(isWholeSentence).map((text) => ({ text, terms: new Set(termsOf(text)) }));
  if (candidates.length === 0) return paragraphs[0] ?? "";
  const covered = new Set<string>();
  const chosen: number[] = [];
  let room = SUMMARY_LENGTH;
  while (chosen.length < SUMMARY_SENTENCES) {
    const scores = candidates.map(({ text, terms }, at) => {
      if (chosen.includes(at) || text.length > room) return 0;
      const weights = [...terms].map((term) => (covered.has(term) ? 0 : Math.log1p(tallies.get(term)?.count ?? 0)));
      // Authors say what a document is about at its start.
      const prominence = 1 + 2 / Math.sqrt(1 + at);
      return (prominence * weights.reduce((sum, weight) => sum + weight, 0)) / Math.sqrt(terms.size + 1);
    });
    const best = scores.reduce((best, score, at) => (score > scores[best]! ? at : best), 0);
    if (scores[best] === 0) break;
    chosen.push(best);
    room -= candidates[best]!.text.length + 1;
    for (const term of candidates[best]!.terms) covered.add(term);
  }
  return chosen
    .sort((left, right) => left - right)
    .map((at) => candidates[at]!.text)
    .join(" ");
}

function isWholeSentence(text: string): boolean {
  if (/[。！？]$/.test(text)) return text.length > 2 * SENTENCE_WORDS.least;
  // Signatures, formulas and captions may end in a full stop too.
  if (!/^["“]?\p{L}/u.test(text) || (text.match(/[\p{L}\p{M}\s]/gu)?.length ?? 0) < text.length * LEAST_LETTERS)
    return false;
  const words = text.split(/\s+/).length;
  return /\p{Sentence_Terminal}["”')]?$/u.test(text) && words >= SENTENCE_WORDS.least && words <= SENTENCE_WORDS.most;
}
