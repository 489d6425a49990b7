/** Extracts the features of the candidate files and entities, from which the signals are computed. */

import { builtinModel } from "../embed/builtin.ts";
import { dot } from "../embed/vector.ts";
import { entityAt, entityKey, type IndexedEntity } from "../index/entity-table.ts";
import type { IndexedFile, PlacedFile } from "../index/snapshot.ts";
import { countTerms, termsOf, wordsOf } from "../terms/terms.ts";
import { candidatePlaces, isPathAsked } from "./candidates.ts";
import { type FileCosines, fileCosines } from "./cosines.ts";
import type { Inquiry } from "./inquiry.ts";
import { shareOf } from "./matches.ts";
import { type Overlap, pathVector, pathWords } from "./path-words.ts";
import { prospectsOf } from "./prospects.ts";
import { phraseKey, segmentsOf, symbolKey } from "./question.ts";
import { isSuperseded } from "./superseded.ts";

/** Keyword scores are relative to the best one among the candidates, and shares run from 0 to 1. */
export interface FileEvidence {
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
  isAsked: boolean;
  isSuperseded: boolean;
  bestCosine: number;
  meanCosine: number;
  pathCosine: number;
  entities: Evidence[];
}

export interface Evidence {
  file: FileEvidence;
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
  trueCosine: number;
  /** How well a name in the question names this entity, from 0 to 1. */
  named: number;
  holdsPhrase: boolean;
}

interface NameMatch extends Overlap {
  coverage: number;
  /** It is 1 if the name has the question's first keyword, 1/2 for the second, and so on. */
  earliness: number;
}

const MOST_PHRASE_CHECKS = 24;

export function gatherEvidence(inquiry: Inquiry, limit: number): FileEvidence[] {
  const { view, matches } = inquiry;
  const places = candidatePlaces(inquiry, limit);
  const placed = places.map((place) => view.snapshot.placed[place]!);
  const cosines = fileCosines(inquiry, placed);
  const topScores = placed.map(({ firstPassage, count }) => threeLargest(matches.passages.scores, firstPassage, count));
  const best = {
    passage: Math.max(0, ...topScores.map(([first]) => first)) || 1,
    wholeText: Math.max(0, ...places.map((place) => matches.files.scores[place]!)) || 1,
    docText: Math.max(0, ...places.map((place) => matches.fileDocs[place]!)) || 1,
  };
  const files = prospectsOf(inquiry, placed, cosines, best.passage, limit).flatMap((prospects, at) => {
    if (prospects.length === 0) return [];
    const place = places[at]!;
    const [first, second, third] = topScores[at]!;
    const file = fileEvidence(inquiry, place, cosines[at]!, {
      wholeText: matches.files.scores[place]! / best.wholeText,
      docText: matches.fileDocs[place]! / best.docText,
      bestThree: (first + second + third) / 3 / best.passage,
    });
    file.entities = prospects.map(({ offset }) =>
      entityEvidence(inquiry, file, placed[at]!, offset, cosines[at]!, best.passage),
    );
    return [file];
  });
  findPhrases(inquiry, files);
  return files;
}

function fileEvidence(
  inquiry: Inquiry,
  place: number,
  cosines: FileCosines,
  { wholeText, docText, bestThree }: Pick<FileEvidence, "wholeText" | "docText" | "bestThree">,
): FileEvidence {
  const { matches, overlapWith } = inquiry;
  const { file } = inquiry.view.snapshot.placed[place]!;
  const { name, folders } = pathWords(file.path);
  const nameMatch = overlap(inquiry, name);
  return {
    file,
    wholeText,
    docText,
    bestThree,
    coverage: shareOf(matches.files.anywhere[place]!, matches),
    namesCoverage: shareOf(matches.files.inName[place]!, matches),
    name: nameMatch,
    folder: overlap(inquiry, folders.slice(folders.lastIndexOf("/") + 1)),
    pathCoverage: shareOf(nameMatch.keywords | overlapWith(folders).keywords, matches),
    isAsked: isPathAsked(file.path, inquiry.question),
    isSuperseded: isSuperseded(inquiry.view.snapshot, file.path, inquiry.question),
    bestCosine: threeLargest(cosines.scaled, 0, cosines.scaled.length)[0],
    meanCosine: cosines.ofMean,
    pathCosine: dot(inquiry.builtin.vector, pathVector(file)),
    entities: [],
  };
}

function entityEvidence(
  inquiry: Inquiry,
  file: FileEvidence,
  { segment, firstRow, firstPassage }: PlacedFile,
  offset: number,
  cosines: FileCosines,
  bestScore: number,
): Evidence {
  const { passages } = inquiry.matches;
  const [row, passage] = [firstRow + offset, firstPassage + offset];
  const entity = entityAt(inquiry.view.database, entityKey(file.file.id, segment.entities[row]!))!;
  const isChunk = entity.kind === "chunk";
  const owner = overlap(inquiry, entity.qualifiedName.slice(0, -entity.name.length));
  const inSignature = isChunk
    ? 0
    : wordsOf(entity.signature).reduce((bits, word) => bits | inquiry.overlapWith(word).keywords, 0);
  return {
    file,
    entity,
    lines: { start: segment.startLines[row]!, end: segment.endLines[row]! },
    keywords: passages.scores[passage]! / bestScore,
    length: segment.lengths[row]!,
    coverage: shareOf(passages.anywhere[passage]!, inquiry.matches),
    docCoverage: shareOf(passages.inDoc[passage]!, inquiry.matches),
    name: overlap(inquiry, isChunk ? "" : entity.name),
    owner,
    signatureCoverage: shareOf(inSignature | owner.keywords, inquiry.matches),
    cosine: cosines.scaled[offset]!,
    nameCosine: isChunk ? 0 : dot(inquiry.builtin.vector, builtinModel().embed(countTerms(entity.name))),
    trueCosine: cosines.raw[offset]!,
    named: isChunk ? 0 : howWellNamed(inquiry, entity),
    holdsPhrase: false,
  };
}

/** A qualifier may name the entity's owner or its file; one that names neither halves the match, as does other casing. */
function howWellNamed({ question, namesakes }: Inquiry, entity: IndexedEntity): number {
  if (!namesakes.has(entity.key)) return 0;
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
function findPhrases({ question, view, keywords }: Inquiry, files: FileEvidence[]): void {
  for (const phrase of question.phrases) {
    const terms = new Set(termsOf(phrase));
    const isWholeQuestion = keywords.every(({ term }) => terms.has(term));
    const suspects = files
      .flatMap(({ entities }) => entities)
      .filter(({ coverage }) => coverage > (isWholeQuestion ? 0.999 : 0))
      .sort((left, right) => right.coverage - left.coverage || right.keywords - left.keywords);
    for (const evidence of suspects.slice(0, MOST_PHRASE_CHECKS)) {
      const text = view.lines(evidence.entity.path, evidence.lines.start, evidence.lines.end).join("\n");
      evidence.holdsPhrase ||= phraseKey(text).includes(phrase);
    }
  }
}

function overlap({ overlapWith, matches }: Inquiry, name: string): NameMatch {
  const { ofName, unasked, keywords } = overlapWith(name);
  const earliness = keywords === 0 ? 0 : 1 / (32 - Math.clz32(keywords & -keywords));
  return { ofName, unasked, keywords, coverage: shareOf(keywords, matches), earliness };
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
