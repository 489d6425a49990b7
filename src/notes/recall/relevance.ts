/** Scores passages for relevance. Unlike code, which is only ranked, a note must pass a threshold to be shown. */

import { STOP_WORDS } from "../../documents/stop-words.ts";
import { builtinModel } from "../../embed/builtin.ts";
import { dot } from "../../embed/vector.ts";
import type { Question } from "../../search/question.ts";
import { countTerms } from "../../terms/terms.ts";
import { getOrCreate } from "../../util/collections.ts";
import type { Notebook } from "../note.ts";
import { type Candidate, findCandidates } from "./candidates.ts";
import { passagesOf } from "./passages.ts";
import { termWeight, weightiest } from "./weights.ts";

export interface Inquiry {
  question: Question;
  /** The only category to search, if there is one. */
  category?: string;
  /** The keys of the notes that are anchored to the code that answers the question best. */
  anchoredNotes?: number[];
}

export interface Match extends Candidate {
  /** The relevance to the question, from 0 to 1. */
  relevance: number;
}

const CANDIDATES = 10;
/** `npm run bench:notes` measures what these thresholds let through. */
const BAR = 0.33;
/** This applies when the question asks for a reason or a rule, or a category is given. */
const BAR_WHEN_ASKED = 0.25;
const BAR_ON_ANSWER = 0.2;
const SHARE_OF_BEST = 0.8;
const COSINE_SHARE = 0.15;
/** The weight of an extra term that never matches, so that one shared word proves less in a short question. */
const DOUBT = 1.2;
/** The cosines from which two terms count as slightly related, and as synonyms. */
const [RELATED, SYNONYMOUS] = [0.35, 0.65];
/** Gives partial credit for a prefix, as in `postgres` and `postgresql`, or `admin` and `administrator`. */
const PREFIX = { shortest: 5, credit: 0.8 };

const ASKS_FOR_NOTE =
  /\b(?:why|reasons?|rationale|decided?|decisions?|cho[os]+en?|agreed?|policy|rules? (?:for|on|about)|conventions?|should|allowed|safe(?:ly)?|(?:can|may|do|did|don't) (?:i|we)|our|caused|notes? (?:on|about)|remember|gotchas?|pitfalls?)\b/i;
/** These words say that a note is wanted, but not which one. */
const ASKING_WORD =
  /^(?:decided?|decisions?|cho[os]+en?|choice|picked|reasons?|rationale|notes|remember|know|agreed?|happen(?:s|ed)?|caused|long|safely|no|up|ok)$/;

/** Returns the passages that pass the relevance threshold, best first. */
export function relevantPassages(book: Notebook, query: Inquiry): Match[] {
  const { question, category, anchoredNotes = [] } = query;
  const subject = subjectOf(question);
  const coverageOf = coverageMeter(weightiest(subject.keys()));
  const bar = category !== undefined || ASKS_FOR_NOTE.test(question.text) ? BAR_WHEN_ASKED : BAR;
  const name = category === undefined ? soughtName(question) : "";
  const candidates = findCandidates(book, subject, CANDIDATES, { category, including: anchoredNotes });
  const scored = candidates.map((candidate) => {
    const [passage] = passagesOf(book, candidate.note, candidate.position);
    const text = passage ? `${passage.text} ${passage.context}` : "";
    const coverage = text.includes(name) ? coverageOf(text) : 0;
    return { ...candidate, relevance: coverage * (1 - COSINE_SHARE) + Math.max(0, candidate.cosine) * COSINE_SHARE };
  });
  const least = Math.max(bar, ...scored.map(({ relevance }) => relevance * SHARE_OF_BEST));
  const cutoffFor = (key: number): number => (anchoredNotes.includes(key) ? BAR_ON_ANSWER : least);
  // Between notes that match about equally, the more important and then the newer comes first.
  const standing = ({ relevance, note }: Match): number => relevance * (1 + note.importance / 100);
  return scored
    .filter(({ note, relevance }) => relevance >= cutoffFor(note.key))
    .sort((left, right) => standing(right) - standing(left) || right.note.key - left.note.key);
}

/** Returns the identifier if the question is only that, or else "". It asks about that code, not about its words. */
function soughtName({ isSymbol, words }: Question): string {
  return isSymbol && /[\p{Lu}_]/u.test(words.at(-1) ?? "") ? words.at(-1)! : "";
}

function subjectOf({ words }: Question): Map<string, number> {
  const subject = words.filter((word) => !STOP_WORDS.has(word.toLowerCase()) && !ASKING_WORD.test(word.toLowerCase()));
  return countTerms((subject.length > 0 ? subject : words).join(" "));
}

/** The returned function gives the weighted fraction of the terms that a text holds, exactly or as near synonyms. */
function coverageMeter(terms: string[]): (text: string) => number {
  const model = builtinModel();
  const vectorOf = (term: string): Float32Array => model.embed(new Map([[term, 1]]));
  const asked = terms.map((term) => ({ term, weight: termWeight(term), vector: vectorOf(term) }));
  const total = asked.reduce((sum, { weight }) => sum + weight, DOUBT);

  const credits = new Map<string, number[]>();
  const creditsOf = (term: string): number[] =>
    getOrCreate(credits, term, () => {
      const vector = vectorOf(term);
      const nearness = (other: Float32Array): number =>
        Math.min(1, (dot(vector, other) - RELATED) / (SYNONYMOUS - RELATED));
      return asked.map((one) => Math.max(spellingCredit(term, one.term), nearness(one.vector)));
    });
  return (text) => {
    const rows = [...countTerms(text).keys()].map(creditsOf);
    return asked.reduce((sum, { weight }, at) => sum + weight * Math.max(0, ...rows.map((row) => row[at]!)), 0) / total;
  };
}

function spellingCredit(left: string, right: string): number {
  if (left === right) return 1;
  const [shorter, longer] = left.length < right.length ? [left, right] : [right, left];
  return shorter.length >= PREFIX.shortest && longer.startsWith(shorter) ? PREFIX.credit : 0;
}
