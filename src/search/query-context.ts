/** Prepares a question against one index: its keywords' matches and its nearest passages, before any ranking. */

import { builtinModel } from "../embed/builtin.ts";
import { keysNamed } from "../index/entity-table.ts";
import type { IndexView } from "../index/view.ts";
import { countTerms } from "../terms/terms.ts";
import { exactNearest } from "../vectors/exact.ts";
import { builtinVectors, type QuestionVector } from "../vectors/vector-sets.ts";
import { type KeywordMatches, matchKeywords } from "./bm25.ts";
import { type Keyword, keywordsOf } from "./keywords.ts";
import { type Overlap, overlapFinder } from "./path-words.ts";
import { type Question, questionTerms, storedNames } from "./question.ts";
import { type Filters, type SearchScope, searchScope } from "./scope.ts";

export interface SearchRequest {
  question: Question;
  filters: Filters;
  /** The question in a remote embedder's space, if that model's set covers the whole snapshot. */
  remote?: QuestionVector;
  /** The `NEAREST_PASSAGES` nearest passages according to Chroma. By default the exact scan finds them. */
  nearest?: number[];
}

export interface QueryContext {
  view: IndexView;
  question: Question;
  scope: SearchScope;
  kind?: Filters["kind"];
  keywords: Keyword[];
  /** The keys of the entities whose name the question has as an identifier. */
  nameMatches: Set<number>;
  matches: KeywordMatches;
  overlapWith(name: string): Overlap;
  builtin: QuestionVector;
  remote?: QuestionVector;
  /** Passage numbers, nearest first. */
  nearest: number[];
}

export const NEAREST_PASSAGES = 60;

export function createQueryContext(view: IndexView, request: SearchRequest): QueryContext {
  const { question, remote } = request;
  const scope = searchScope(view, request.filters);
  const keywords = keywordsOf(view.snapshot, question);
  const builtin = builtinQuestionVector(question, keywords);
  const names = question.symbols.flatMap(({ written }) => storedNames(written));
  const nearest = scope.isFiltered ? undefined : request.nearest;
  return {
    view,
    question,
    scope,
    kind: request.filters.kind,
    keywords,
    nameMatches: new Set(names.flatMap((name) => keysNamed(view.database, name))),
    matches: matchKeywords(view.snapshot, keywords),
    overlapWith: overlapFinder(keywords),
    builtin,
    remote,
    nearest: nearest ?? exactNearest(view.snapshot, remote ?? builtin, NEAREST_PASSAGES, scope.hasPassage),
  };
}

/** Embeds a question with the built-in model. With `keywords`, the corrections of misspelled words count too. */
export function builtinQuestionVector(question: Question, keywords: Keyword[] = []): QuestionVector {
  const counts = countTerms(question.words.join(" "));
  const asWritten = new Set(questionTerms(question));
  for (const { term } of keywords) if (!asWritten.has(term)) counts.set(term, 1);
  return { vector: builtinModel().embed(counts), set: builtinVectors() };
}
