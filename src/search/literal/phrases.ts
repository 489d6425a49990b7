/** Finds the lines that hold a question's quotations, or a run of its words that is one though it has no quotes. */

import type { IndexedFile } from "../../index/snapshot.ts";
import { groupBy } from "../../util/collections.ts";
import { roleMismatch } from "../signals.ts";
import { type Catalogue, catalogueAt, isTranslation } from "../translations/catalogues.ts";
import { type Alignment, findAlignments } from "./align.ts";
import { EXPLANATORY, subjectOf } from "./frame.ts";
import { Phrase } from "./phrase.ts";
import { phrasePassages } from "./phrase-passages.ts";
import { judgeOf, type Strength } from "./strength.ts";
import { byLikelihood, type LineMatch, placesOf, type TextSearch } from "./text-search.ts";

export interface PhraseMatch extends LineMatch, Omit<Alignment, "offset"> {
  strength: Strength;
}

/** Text that is known to be a quotation is worth reading many files for. */
const MAX_FILES = { quotation: 2000, prose: 200, explanatory: 20 };
const MAX_PARTIAL_PASSAGES = { quotation: 120, prose: 40, explanatory: 0 };
const MAX_PHRASE_LENGTH = 600;
/** Tests and docs describe code in the words that a question does, so a run there must be this long to be certain. */
const MIN_WORDS_IN_UNWANTED_ROLE = 6;

/** Returns the matches of one text, best first. */
export function findPhrase(search: TextSearch, text: string, isQuoted: boolean): PhraseMatch[] {
  const { view, question, scope } = search;
  const { snapshot } = view;
  const phrase = new Phrase(text.slice(0, MAX_PHRASE_LENGTH));
  if (phrase.words.length < (isQuoted ? 1 : 2)) return [];
  const subject = isQuoted ? { first: 0, last: phrase.words.length - 1 } : subjectOf(phrase);
  const effort = isQuoted ? "quotation" : effortFor(phrase);
  const judge = judgeOf(phrase, isQuoted);
  const find = (content: string) =>
    placesOf(
      content,
      findAlignments(phrase, content).flatMap((run) => {
        const strength = judge(run);
        return strength ? [{ ...run, strength }] : [];
      }),
    );

  const rangeOf = (passage: number) => snapshot.fileRanges[snapshot.fileOfPassage[passage]!]!;
  const found = new Map<string, PhraseMatch>();
  /** Holds the catalogues of which one locale has all of the text, so that the others need not be read. */
  const settled = new Set<Catalogue[] | undefined>();
  const read = (passage: number): void => {
    const { file, segment, firstRow, firstPassage } = rangeOf(passage);
    const row = firstRow + passage - firstPassage;
    for (const match of search.inLines(file, segment.startLines[row]!, segment.endLines[row]!, find)) {
      const place = `${file.id}:${match.line}`;
      if (match.weight > (found.get(place)?.weight ?? 0)) found.set(place, match);
      const catalogue = catalogueAt(snapshot, file.path);
      if (catalogue && match.isWhole && match.strength === "certain") settled.add(catalogue.locales);
    }
  };
  const isSettled = ({ path }: IndexedFile): boolean =>
    isTranslation(snapshot, path) && settled.has(catalogueAt(snapshot, path)?.locales);

  const { complete, partial } = phrasePassages(snapshot, scope, phrase, subject);
  const byFile = groupBy(complete, (passage) => rangeOf(passage).file);
  search.inReadingOrder([...byFile.keys()]).forEach((file, at) => {
    if (isSettled(file)) return;
    if (at < MAX_FILES[effort]) for (const passage of byFile.get(file)!) read(passage);
    else if (effort === "quotation") search.unread.add(file);
  });
  // A message with its values filled in has words that its source lacks. Translations must not crowd it out.
  const isLate = (passage: number): boolean => isTranslation(snapshot, rangeOf(passage).file.path);
  const limit = MAX_PARTIAL_PASSAGES[effort];
  for (const passage of partial.filter((each) => !isLate(each)).slice(0, limit)) read(passage);
  for (const passage of partial.slice(0, limit / 2))
    if (isLate(passage) && !isSettled(rangeOf(passage).file)) read(passage);

  const isUnwanted = ({ file }: PhraseMatch): boolean => file.role !== "data" && roleMismatch(file.role, question) > 0;
  const matches = [...found.values()].flatMap((match): PhraseMatch[] => {
    if (isQuoted || !isUnwanted(match) || match.weight >= MIN_WORDS_IN_UNWANTED_ROLE) return [match];
    return match.strength === "certain" ? [{ ...match, strength: "possible" }] : [];
  });
  const isAskedFor = ({ file }: PhraseMatch): boolean => question.wantedRoles.has(file.role);
  matches.sort(
    (left, right) =>
      Number(right.strength === "certain") - Number(left.strength === "certain") ||
      Number(isUnwanted(left)) - Number(isUnwanted(right)) ||
      right.weight - left.weight ||
      Number(isAskedFor(right)) - Number(isAskedFor(left)) ||
      Number(right.isWhole) - Number(left.isWhole) ||
      Number(right.isSameCase) - Number(left.isSameCase) ||
      Number(isTranslation(snapshot, left.file.path)) - Number(isTranslation(snapshot, right.file.path)) ||
      byLikelihood(question, left, right),
  );
  return withoutOutdone(matches);
}

function effortFor(phrase: Phrase): keyof typeof MAX_FILES {
  if (EXPLANATORY.test(phrase.text)) return "explanatory";
  const isMarked = /[^\p{Ll}\s]/u.test(phrase.text.replace(/^W(?=h)|\?$/g, ""));
  return isMarked ? "quotation" : "prose";
}

/** Drops the matches that share words with a better one and have fewer, or are part of a string where it is whole. */
function withoutOutdone(matches: PhraseMatch[]): PhraseMatch[] {
  const best: PhraseMatch[] = [];
  return matches.filter((match) => {
    const better = best.find(({ first, last }) => first <= match.last && match.first <= last);
    if (better === undefined) return best.push(match) > 0 && match.strength === best[0]!.strength;
    if (match.strength !== best[0]!.strength || match.weight < better.weight) return false;
    return match.isWhole || !better.isWhole || (match.isSameCase && !match.isComment);
  });
}
