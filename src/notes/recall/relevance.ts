/** Scores passages for relevance. Unlike code, which is only ranked, a note must pass a threshold to be shown. */

import { builtinModel } from "../../embed/builtin.ts";
import { dot } from "../../embed/vector.ts";
import type { Question } from "../../search/question.ts";
import { STOP_WORDS } from "../../terms/stop-words.ts";
import { countTerms } from "../../terms/terms.ts";
import { memoise } from "../../util/collections.ts";
import type { NoteStore } from "../note.ts";
import { findPassages, type PassageCandidate } from "./candidates.ts";
import { passagesOf } from "./passages.ts";
import { termWeight, topWeightedTerms } from "./weights.ts";

export interface RecallQuery {
  question: Question;
  /** The only category to search, if there is one. */
  category?: string;
  /** The keys of the notes that are anchored to the code that answers the question best. */
  anchoredNotes?: number[];
}

export interface PassageMatch extends PassageCandidate {
  /** The relevance to the question, from 0 to 1. */
  relevance: number;
}

const CANDIDATE_COUNT = 10;
/** `npm run bench:notes` measures what these thresholds let through. */
const MIN_RELEVANCE = 0.33;
/** This applies when the question asks for a reason or a rule, or a category is given. */
const MIN_RELEVANCE_IF_ASKED = 0.25;
const MIN_RELEVANCE_IF_ANCHORED = 0.2;
const MIN_RATIO_TO_BEST = 0.8;
const COSINE_WEIGHT = 0.15;
/** The weight of an extra term that never matches, so that one shared word proves less in a short question. */
const SMOOTHING = 1.2;
/** The cosines from which two terms count as slightly related, and as synonyms. */
const [RELATED_COSINE, SYNONYM_COSINE] = [0.35, 0.65];
/** Gives partial credit for a prefix, as in `postgres` and `postgresql`, or `admin` and `administrator`. */
const PREFIX = { minLength: 5, credit: 0.8 };

const NOTE_INTENT =
  /\b(?:why|reasons?|rationale|decided?|decisions?|cho[os]+en?|agreed?|policy|rules? (?:for|on|about)|conventions?|should|allowed|safe(?:ly)?|(?:can|may|do|did|don't) (?:i|we)|our|caused|notes? (?:on|about)|remember|gotchas?|pitfalls?)\b/i;
/** These words say that a note is wanted, but not which one. */
const INTENT_WORD =
  /^(?:decided?|decisions?|cho[os]+en?|choice|picked|reasons?|rationale|notes|remember|know|agreed?|happen(?:s|ed)?|caused|long|safely|no|up|ok)$/;

/** Returns the passages that pass the relevance threshold, best first. */
export function relevantPassages(store: NoteStore, query: RecallQuery): PassageMatch[] {
  const { question, category, anchoredNotes = [] } = query;
  const terms = queryTermsOf(question);
  const coverageOf = coverageScorer(topWeightedTerms(terms.keys()));
  const threshold = category !== undefined || NOTE_INTENT.test(question.text) ? MIN_RELEVANCE_IF_ASKED : MIN_RELEVANCE;
  const name = category === undefined ? queriedIdentifier(question) : "";
  const candidates = findPassages(store, terms, CANDIDATE_COUNT, { category, including: anchoredNotes });
  const scored = candidates.map((candidate) => {
    const [passage] = passagesOf(store, candidate.note, candidate.position);
    const text = passage ? `${passage.text} ${passage.context}` : "";
    const coverage = text.includes(name) ? coverageOf(text) : 0;
    return { ...candidate, relevance: coverage * (1 - COSINE_WEIGHT) + Math.max(0, candidate.cosine) * COSINE_WEIGHT };
  });
  const cutoff = Math.max(threshold, ...scored.map(({ relevance }) => relevance * MIN_RATIO_TO_BEST));
  const cutoffFor = (key: number): number => (anchoredNotes.includes(key) ? MIN_RELEVANCE_IF_ANCHORED : cutoff);
  // Between notes that match about equally, the more important and then the newer comes first.
  const sortScore = ({ relevance, note }: PassageMatch): number => relevance * (1 + note.importance / 100);
  return scored
    .filter(({ note, relevance }) => relevance >= cutoffFor(note.key))
    .sort((left, right) => sortScore(right) - sortScore(left) || right.note.key - left.note.key);
}

/** Returns the identifier if the question is only that, or else "". It asks about that code, not about its words. */
function queriedIdentifier({ isSymbol, words }: Question): string {
  return isSymbol && /[\p{Lu}_]/u.test(words.at(-1) ?? "") ? words.at(-1)! : "";
}

function queryTermsOf({ words }: Question): Map<string, number> {
  const kept = words.filter((word) => !STOP_WORDS.has(word.toLowerCase()) && !INTENT_WORD.test(word.toLowerCase()));
  return countTerms((kept.length > 0 ? kept : words).join(" "));
}

/** The returned function gives the weighted fraction of the terms that a text holds, exactly or as near synonyms. */
function coverageScorer(terms: string[]): (text: string) => number {
  const model = builtinModel();
  const vectorOf = (term: string): Float32Array => model.embed(new Map([[term, 1]]));
  const weighted = terms.map((term) => ({ term, weight: termWeight(term), vector: vectorOf(term) }));
  const total = weighted.reduce((sum, { weight }) => sum + weight, SMOOTHING);

  const creditsOf = memoise((term: string): number[] => {
    const vector = vectorOf(term);
    const similarity = (other: Float32Array): number =>
      Math.min(1, (dot(vector, other) - RELATED_COSINE) / (SYNONYM_COSINE - RELATED_COSINE));
    return weighted.map((other) => Math.max(spellingCredit(term, other.term), similarity(other.vector)));
  });
  return (text) => {
    const rows = [...countTerms(text).keys()].map(creditsOf);
    return (
      weighted.reduce((sum, { weight }, at) => sum + weight * Math.max(0, ...rows.map((row) => row[at]!)), 0) / total
    );
  };
}

function spellingCredit(left: string, right: string): number {
  if (left === right) return 1;
  const [shorter, longer] = left.length < right.length ? [left, right] : [right, left];
  return shorter.length >= PREFIX.minLength && longer.startsWith(shorter) ? PREFIX.credit : 0;
}
