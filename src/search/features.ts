/** Extracts the features of the candidate files and entities, from which the signals are computed. */

import { builtinModel } from "../embed/builtin.ts";
import { dot } from "../embed/vector.ts";
import { entityAt, entityKey, type IndexedEntity } from "../index/entity-table.ts";
import type { FileRange, IndexedFile } from "../index/snapshot.ts";
import { countTerms, termsOf, wordsOf } from "../terms/terms.ts";
import { baseName } from "../util/paths.ts";
import { idfShare } from "./bm25.ts";
import { type FileCosines, fileCosines } from "./cosines.ts";
import { candidateEntities } from "./entity-candidates.ts";
import { candidateFiles, isPathMentioned } from "./file-candidates.ts";
import { type Overlap, pathVector, pathWords } from "./path-words.ts";
import type { QueryContext } from "./query-context.ts";
import { phraseKey, segmentsOf, symbolKey } from "./question.ts";
import { isSuperseded } from "./superseded.ts";

/** Holds a file's features. Keyword scores are relative to the best candidate's, and shares run from 0 to 1. */
export interface FileFeatures {
  file: IndexedFile;
  wholeText: number;
  docText: number;
  /** The mean keyword score of its three best passages. */
  bestThree: number;
  coverage: number;
  namesCoverage: number;
  name: NameMatch;
  folder: NameMatch;
  pathCoverage: number;
  isMentioned: boolean;
  isSuperseded: boolean;
  bestCosine: number;
  meanCosine: number;
  pathCosine: number;
  entities: EntityFeatures[];
}

export interface EntityFeatures {
  file: FileFeatures;
  entity: IndexedEntity;
  /** The lines of the entity's best passage. */
  lines: { start: number; end: number };
  keywords: number;
  length: number;
  coverage: number;
  docCoverage: number;
  /** The owners' names count as part of the signature. */
  signatureCoverage: number;
  name: NameMatch;
  owner: NameMatch;
  /** The cosine with the question on the built-in model's scale, whichever model is in use. */
  cosine: number;
  nameCosine: number;
  /** The cosine as the model in use gives it. */
  rawCosine: number;
  /** How well a name in the question names this entity, from 0 to 1. */
  exactNameScore: number;
  hasPhrase: boolean;
}

interface NameMatch extends Overlap {
  coverage: number;
  /** It is 1 if the name has the question's first keyword, 1/2 for the second, and so on. */
  reciprocalPosition: number;
}

const MAX_PHRASE_CHECKS = 24;

export function extractFeatures(context: QueryContext, limit: number): FileFeatures[] {
  const { view, matches } = context;
  const ordinals = candidateFiles(context, limit);
  const ranges = ordinals.map((ordinal) => view.snapshot.fileRanges[ordinal]!);
  const cosines = fileCosines(context, ranges);
  const topScores = ranges.map(({ firstPassage, count }) => threeLargest(matches.passages.scores, firstPassage, count));
  const best = {
    passage: Math.max(0, ...topScores.map(([first]) => first)) || 1,
    wholeText: Math.max(0, ...ordinals.map((ordinal) => matches.files.scores[ordinal]!)) || 1,
    docText: Math.max(0, ...ordinals.map((ordinal) => matches.fileDocs[ordinal]!)) || 1,
  };
  const files = candidateEntities(context, ranges, cosines, best.passage, limit).flatMap((candidates, at) => {
    if (candidates.length === 0) return [];
    const ordinal = ordinals[at]!;
    const [first, second, third] = topScores[at]!;
    const file = fileFeatures(context, ordinal, cosines[at]!, {
      wholeText: matches.files.scores[ordinal]! / best.wholeText,
      docText: matches.fileDocs[ordinal]! / best.docText,
      bestThree: (first + second + third) / 3 / best.passage,
    });
    file.entities = candidates.map(({ offset }) =>
      entityFeatures(context, file, ranges[at]!, offset, cosines[at]!, best.passage),
    );
    return [file];
  });
  findPhrases(context, files);
  return files;
}

function fileFeatures(
  context: QueryContext,
  ordinal: number,
  cosines: FileCosines,
  { wholeText, docText, bestThree }: Pick<FileFeatures, "wholeText" | "docText" | "bestThree">,
): FileFeatures {
  const { matches, overlapWith } = context;
  const { file } = context.view.snapshot.fileRanges[ordinal]!;
  const { name, folders } = pathWords(file.path);
  const nameMatch = matchName(context, name);
  return {
    file,
    wholeText,
    docText,
    bestThree,
    coverage: idfShare(matches.files.anywhere[ordinal]!, matches),
    namesCoverage: idfShare(matches.files.inName[ordinal]!, matches),
    name: nameMatch,
    folder: matchName(context, baseName(folders)),
    pathCoverage: idfShare(nameMatch.keywords | overlapWith(folders).keywords, matches),
    isMentioned: isPathMentioned(file.path, context.question),
    isSuperseded: isSuperseded(context.view, file, context.question),
    bestCosine: threeLargest(cosines.scaled, 0, cosines.scaled.length)[0],
    meanCosine: cosines.ofMean,
    pathCosine: dot(context.builtin.vector, pathVector(file)),
    entities: [],
  };
}

function entityFeatures(
  context: QueryContext,
  file: FileFeatures,
  { segment, firstRow, firstPassage }: FileRange,
  offset: number,
  cosines: FileCosines,
  bestScore: number,
): EntityFeatures {
  const { passages } = context.matches;
  const [row, passage] = [firstRow + offset, firstPassage + offset];
  const entity = entityAt(context.view.database, entityKey(file.file.id, segment.entities[row]!))!;
  const isChunk = entity.kind === "chunk";
  const owner = matchName(context, entity.qualifiedName.slice(0, -entity.name.length));
  const inSignature = isChunk
    ? 0
    : wordsOf(entity.signature).reduce((bits, word) => bits | context.overlapWith(word).keywords, 0);
  return {
    file,
    entity,
    lines: { start: segment.startLines[row]!, end: segment.endLines[row]! },
    keywords: passages.scores[passage]! / bestScore,
    length: segment.lengths[row]!,
    coverage: idfShare(passages.anywhere[passage]!, context.matches),
    docCoverage: idfShare(passages.inDoc[passage]!, context.matches),
    name: matchName(context, isChunk ? "" : entity.name),
    owner,
    signatureCoverage: idfShare(inSignature | owner.keywords, context.matches),
    cosine: cosines.scaled[offset]!,
    nameCosine: isChunk ? 0 : dot(context.builtin.vector, builtinModel().embed(countTerms(entity.name))),
    rawCosine: cosines.raw[offset]!,
    exactNameScore: isChunk ? 0 : scoreExactName(context, entity),
    hasPhrase: false,
  };
}

/** A qualifier may name the entity's owner or its file; one that names neither lowers the score, as does other case. */
function scoreExactName({ question, nameMatches }: QueryContext, entity: IndexedEntity): number {
  if (!nameMatches.has(entity.key)) return 0;
  const own = `.${symbolKey(entity.qualifiedName)}`;
  const name = own.slice(own.lastIndexOf("."));
  const matches = question.symbols.filter(({ key }) => `.${key}`.endsWith(name));
  if (matches.length === 0) return 0;
  const module = `.${symbolKey(pathWords(entity.path).name)}`;
  const isQualified = matches.some(({ key }) => (module + own).endsWith(`.${key}`));
  const isSpeltAlike = matches.some(({ written }) => segmentsOf(written).at(-1) === segmentsOf(entity.name).at(-1));
  return (isQualified ? 1 : 0.5) * (isSpeltAlike ? 1 : 0.6);
}

/** The index keeps no word order, so the few passages that have all of a phrase's words are read from disk. */
function findPhrases({ question, view, keywords }: QueryContext, files: FileFeatures[]): void {
  for (const phrase of question.phrases) {
    const terms = new Set(termsOf(phrase));
    const isWholeQuestion = keywords.every(({ term }) => terms.has(term));
    const candidates = files
      .flatMap(({ entities }) => entities)
      .filter(({ coverage }) => coverage > (isWholeQuestion ? 0.999 : 0))
      .sort((left, right) => right.coverage - left.coverage || right.keywords - left.keywords);
    for (const features of candidates.slice(0, MAX_PHRASE_CHECKS)) {
      const text = view.lines(features.entity.path, features.lines.start, features.lines.end).join("\n");
      features.hasPhrase ||= phraseKey(text).includes(phrase);
    }
  }
}

function matchName({ overlapWith, matches }: QueryContext, name: string): NameMatch {
  const { nameShare, unmatched, keywords } = overlapWith(name);
  const reciprocalPosition = keywords === 0 ? 0 : 1 / (32 - Math.clz32(keywords & -keywords));
  return { nameShare, unmatched, keywords, coverage: idfShare(keywords, matches), reciprocalPosition };
}

function threeLargest(values: Float32Array, start: number, count: number): [number, number, number] {
  const top: [number, number, number] = [0, 0, 0];
  for (let at = start; at < start + count; at++) {
    let value = values[at]!;
    for (let rank = 0; value >= top[2] && value > 0 && rank < 3; rank++) {
      if (value > top[rank]!) [top[rank], value] = [value, top[rank]!];
    }
  }
  return top;
}
