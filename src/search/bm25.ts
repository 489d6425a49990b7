/** Scores every passage and every file against the keywords by BM25, and records which keywords each one has. */

import { COUNT_MASK, IN_DOC, IN_NAME } from "../index/segment.ts";
import { DELETED, type Snapshot } from "../index/snapshot.ts";
import type { Keyword } from "./keywords.ts";

/** Scores, and sets of keywords as bits, by passage number or by file ordinal. */
interface MatchTable {
  scores: Float32Array;
  anywhere: Int32Array;
  inName: Int32Array;
  inDoc: Int32Array;
}

export interface KeywordMatches {
  passages: MatchTable;
  files: MatchTable;
  /** Each file's score by its doc comments alone. */
  fileDocs: Float32Array;
  /** Each keyword's inverse document frequency, over passages: nearly every word is in most long files. */
  idfs: number[];
}

/** These are BM25's parameters. Repeats say more about a file than about a function, so a file's k1 is larger. */
const PASSAGE_PARAMETERS = { k1: 1.2, b: 0.75 };
const FILE_PARAMETERS = { k1: 4, b: 0.75 };
const DOC_PARAMETERS = { k1: 1, b: 0.5 };

export function matchKeywords(snapshot: Snapshot, keywords: Keyword[]): KeywordMatches {
  const { fileOfPassage, fileRanges, livePassages, totalLength } = snapshot;
  const passages = new Accumulator(fileOfPassage.length, totalLength / livePassages, PASSAGE_PARAMETERS);
  const files = new Accumulator(fileRanges.length, totalLength / fileRanges.length, FILE_PARAMETERS);
  const fileDocs = new Accumulator(fileRanges.length, totalLength / fileRanges.length, DOC_PARAMETERS);
  const idfs = keywords.map((keyword, position) => {
    const bit = 1 << position;
    for (const { weight, postings } of keyword.variants) {
      for (const { segment, firstPassage, start, end } of postings) {
        const { postingPassages, postingPayloads, lengths } = segment;
        for (let at = start; at < end; at++) {
          const row = postingPassages[at]!;
          const ordinal = fileOfPassage[firstPassage + row]!;
          if (ordinal === DELETED) continue;
          const payload = postingPayloads[at]!;
          const count = weight * (payload & COUNT_MASK);
          passages.add(firstPassage + row, lengths[row]!, count, payload, bit);
          files.add(ordinal, fileRanges[ordinal]!.length, count, payload, bit);
          if (payload & IN_DOC) fileDocs.add(ordinal, fileRanges[ordinal]!.length, weight, payload, bit);
        }
      }
    }
    const idf = Math.log(1 + (livePassages - passages.documentFrequency + 0.5) / (passages.documentFrequency + 0.5));
    passages.endKeyword(idf);
    // A question tends to name its subject first, and to qualify it after.
    files.endKeyword(idf / Math.sqrt(1 + position / 2));
    fileDocs.endKeyword(idf);
    return idf;
  });
  return { passages: passages.table, files: files.table, fileDocs: fileDocs.table.scores, idfs };
}

/** Returns the share of the question that the keywords in `bits` make up, each weighted by its idf. */
export function idfShare(bits: number, { idfs }: KeywordMatches): number {
  let matched = 0;
  let all = 0;
  for (let position = 0; position < idfs.length; position++) {
    if (bits & (1 << position)) matched += idfs[position]!;
    all += idfs[position]!;
  }
  return all === 0 ? 0 : matched / all;
}

/** Adds up one keyword's occurrences under all its variants, and then turns them into scores. */
class Accumulator {
  readonly table: MatchTable;
  documentFrequency = 0;
  private readonly termFrequencies: Float32Array;
  private readonly documents: Int32Array;
  private readonly k1: number;
  private readonly baseNorm: number;
  private readonly normPerTerm: number;

  constructor(size: number, averageLength: number, { k1, b }: typeof PASSAGE_PARAMETERS) {
    const bits = (): Int32Array => new Int32Array(size);
    this.table = { scores: new Float32Array(size), anywhere: bits(), inName: bits(), inDoc: bits() };
    this.termFrequencies = new Float32Array(size);
    this.documents = new Int32Array(size);
    this.k1 = k1;
    this.baseNorm = 1 - b;
    this.normPerTerm = b / averageLength;
  }

  add(document: number, length: number, count: number, payload: number, bit: number): void {
    const { table, termFrequencies } = this;
    if (termFrequencies[document] === 0) this.documents[this.documentFrequency++] = document;
    termFrequencies[document]! += count / (this.baseNorm + this.normPerTerm * length);
    table.anywhere[document]! |= bit;
    if (payload & IN_NAME) table.inName[document]! |= bit;
    if (payload & IN_DOC) table.inDoc[document]! |= bit;
  }

  endKeyword(weight: number): void {
    const { table, termFrequencies, documents, documentFrequency, k1 } = this;
    for (let at = 0; at < documentFrequency; at++) {
      const document = documents[at]!;
      table.scores[document]! += (weight * termFrequencies[document]! * (k1 + 1)) / (termFrequencies[document]! + k1);
      termFrequencies[document] = 0;
    }
    this.documentFrequency = 0;
  }
}
