/** Picks the few dozen files worth a closer look, by keywords, by meaning, by names and by path. */

import { fileIdOf } from "../index/entity-table.ts";
import type { IndexedFile, Snapshot } from "../index/snapshot.ts";
import { termsOfWord } from "../terms/terms.ts";
import { getOrCreate } from "../util/collections.ts";
import { topIndices } from "../util/top-k.ts";
import type { Inquiry } from "./inquiry.ts";
import { shareOf } from "./matches.ts";
import { pathWords } from "./path-words.ts";
import { roleMismatch } from "./signals.ts";

const FILES_BY_PASSAGE = 24;
const FILES_BY_WHOLE_TEXT = 12;
const FILES_BY_MEANING = 12;
const FILES_BY_PATH = 8;
const FILES_BY_DEFINITION = 12;
/** Tests and docs repeat a question's words most, and would otherwise leave no room for the code. */
const MISMATCH_DISCOUNT = 0.6;

const nameTerms = new WeakMap<IndexedFile, readonly string[]>();
const placesByName = new WeakMap<Snapshot, Map<string, number[]>>();

/** Returns the ordinals of the candidate files. */
export function candidatePlaces(inquiry: Inquiry, limit: number): number[] {
  const { view, question, matches, scope, nearest } = inquiry;
  const { placed, placeOfPassage } = view.snapshot;
  const bestPassages = new Float32Array(placed.length);
  const bestDefinitions = new Float32Array(placed.length);
  const { scores } = matches.passages;
  for (let passage = 0; passage < scores.length; passage++) {
    const score = scores[passage]!;
    if (score === 0 || !scope.hasPassage(passage)) continue;
    const place = placeOfPassage[passage]!;
    if (score > bestPassages[place]!) bestPassages[place] = score;
  }
  for (const key of inquiry.namesakes) {
    const place = view.snapshot.placeOf(fileIdOf(key))!;
    bestDefinitions[place] = 1 + bestPassages[place]!;
  }
  const fits = placed.map(({ file }) => 1 - MISMATCH_DISCOUNT * roleMismatch(file.role, question));
  const top = (values: Float32Array, count: number): number[] =>
    topIndices(
      values.map((value, place) => value * fits[place]!),
      count,
    );
  const wholeTexts = matches.files.scores.map((score, place) => (bestPassages[place] ? score : 0));
  const byMeaning = [...new Set(nearest.map((passage) => placeOfPassage[passage]!))];
  return [
    ...new Set([
      ...top(bestPassages, Math.max(FILES_BY_PASSAGE, limit)),
      ...top(wholeTexts, FILES_BY_WHOLE_TEXT),
      ...top(bestDefinitions, FILES_BY_DEFINITION),
      ...top(pathScores(inquiry), FILES_BY_PATH),
      ...byMeaning.sort((left, right) => fits[right]! - fits[left]!).slice(0, FILES_BY_MEANING),
    ]),
  ];
}

/** Tells whether the question spells out this path, or its end. */
export function isPathAsked(path: string, { paths }: Inquiry["question"]): boolean {
  if (paths.length === 0) return false;
  const whole = `/${path.toLowerCase()}`;
  return paths.some((asked) => whole.endsWith(`/${asked}`) || whole.includes(`/${asked}.`) || asked.endsWith(whole));
}

function pathScores({ view, keywords, matches, question, overlapWith }: Inquiry): Float32Array {
  const { placed } = view.snapshot;
  const scores = new Float32Array(placed.length);
  const named = getOrCreate(placesByName, view.snapshot, () => filesByNameTerm(view.snapshot));
  const terms = keywords.flatMap(({ term, spellings }) => [term, ...spellings.map((spelling) => spelling.term)]);
  for (const place of new Set(terms.flatMap((term) => named.get(term) ?? []))) {
    const { path } = placed[place]!.file;
    const overlap = overlapWith(pathWords(path).name);
    const text = shareOf(matches.files.anywhere[place]!, matches);
    scores[place] = overlap.ofName * shareOf(overlap.keywords, matches) * (1 + text);
  }
  if (question.paths.length > 0) {
    placed.forEach(({ file }, place) => {
      if (isPathAsked(file.path, question)) scores[place]! += 10;
    });
  }
  return scores;
}

function filesByNameTerm(snapshot: Snapshot): Map<string, number[]> {
  const places = new Map<string, number[]>();
  for (const [place, { file }] of snapshot.placed.entries()) {
    for (const term of getOrCreate(nameTerms, file, () => termsOfWord(pathWords(file.path).name)))
      getOrCreate(places, term, () => []).push(place);
  }
  return places;
}
