/** Picks a few dozen candidate files for ranking, by keywords, by meaning, by names and by path. */

import { fileIdOf } from "../index/entity-table.ts";
import type { IndexedFile, Snapshot } from "../index/snapshot.ts";
import { termsOfWord } from "../terms/terms.ts";
import { getOrCreate } from "../util/collections.ts";
import { topIndices } from "../util/top-k.ts";
import { idfShare } from "./bm25.ts";
import { pathWords } from "./path-words.ts";
import type { QueryContext } from "./query-context.ts";
import { roleMismatch } from "./signals.ts";

const FILES_BY_PASSAGE = 24;
const FILES_BY_WHOLE_TEXT = 12;
const FILES_BY_VECTOR = 12;
const FILES_BY_PATH = 8;
const FILES_BY_DEFINITION = 12;
/** Tests and docs repeat a question's words most, and would otherwise leave no room for the code. */
const MISMATCH_DISCOUNT = 0.6;

const nameTerms = new WeakMap<IndexedFile, readonly string[]>();
const ordinalsByNameTerm = new WeakMap<Snapshot, Map<string, number[]>>();

/** Returns the ordinals of the candidate files. */
export function candidateFiles(context: QueryContext, limit: number): number[] {
  const { view, question, matches, scope, nearest } = context;
  const { fileRanges, fileOfPassage } = view.snapshot;
  const bestPassages = new Float32Array(fileRanges.length);
  const bestDefinitions = new Float32Array(fileRanges.length);
  const { scores } = matches.passages;
  for (let passage = 0; passage < scores.length; passage++) {
    const score = scores[passage]!;
    if (score === 0 || !scope.hasPassage(passage)) continue;
    const ordinal = fileOfPassage[passage]!;
    if (score > bestPassages[ordinal]!) bestPassages[ordinal] = score;
  }
  for (const key of context.nameMatches) {
    const ordinal = view.snapshot.ordinalOf(fileIdOf(key))!;
    bestDefinitions[ordinal] = 1 + bestPassages[ordinal]!;
  }
  const roleWeights = fileRanges.map(({ file }) => 1 - MISMATCH_DISCOUNT * roleMismatch(file.role, question));
  const top = (values: Float32Array, count: number): number[] =>
    topIndices(
      values.map((value, ordinal) => value * roleWeights[ordinal]!),
      count,
    );
  const wholeTexts = matches.files.scores.map((score, ordinal) => (bestPassages[ordinal] ? score : 0));
  const byVector = [...new Set(nearest.map((passage) => fileOfPassage[passage]!))];
  return [
    ...new Set([
      ...top(bestPassages, Math.max(FILES_BY_PASSAGE, limit)),
      ...top(wholeTexts, FILES_BY_WHOLE_TEXT),
      ...top(bestDefinitions, FILES_BY_DEFINITION),
      ...top(pathScores(context), FILES_BY_PATH),
      ...byVector.sort((left, right) => roleWeights[right]! - roleWeights[left]!).slice(0, FILES_BY_VECTOR),
    ]),
  ];
}

/** Tells whether the question spells out this path, or its end. */
export function isPathMentioned(path: string, { paths }: QueryContext["question"]): boolean {
  if (paths.length === 0) return false;
  const whole = `/${path.toLowerCase()}`;
  return paths.some((asked) => whole.endsWith(`/${asked}`) || whole.includes(`/${asked}.`) || asked.endsWith(whole));
}

function pathScores({ view, keywords, matches, question, overlapWith }: QueryContext): Float32Array {
  const { fileRanges } = view.snapshot;
  const scores = new Float32Array(fileRanges.length);
  const named = getOrCreate(ordinalsByNameTerm, view.snapshot, () => filesByNameTerm(view.snapshot));
  const terms = keywords.flatMap(({ term, variants }) => [term, ...variants.map((variant) => variant.term)]);
  for (const ordinal of new Set(terms.flatMap((term) => named.get(term) ?? []))) {
    const { path } = fileRanges[ordinal]!.file;
    const overlap = overlapWith(pathWords(path).name);
    const text = idfShare(matches.files.anywhere[ordinal]!, matches);
    scores[ordinal] = overlap.nameShare * idfShare(overlap.keywords, matches) * (1 + text);
  }
  if (question.paths.length > 0) {
    fileRanges.forEach(({ file }, ordinal) => {
      if (isPathMentioned(file.path, question)) scores[ordinal]! += 10;
    });
  }
  return scores;
}

function filesByNameTerm(snapshot: Snapshot): Map<string, number[]> {
  const ordinals = new Map<string, number[]>();
  for (const [ordinal, { file }] of snapshot.fileRanges.entries()) {
    for (const term of getOrCreate(nameTerms, file, () => termsOfWord(pathWords(file.path).name)))
      getOrCreate(ordinals, term, () => []).push(ordinal);
  }
  return ordinals;
}
