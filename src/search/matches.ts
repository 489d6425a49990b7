/** Scores every passage and every file against the keywords by BM25, and records which keywords each one has. */

import { COUNT_MASK, IN_DOC, IN_NAME } from "../index/segment.ts";
import { DEAD, type Snapshot } from "../index/snapshot.ts";
import type { Keyword } from "./keywords.ts";

/** Scores, and sets of keywords as bits, by passage number or by file ordinal. */
interface MatchTable {
  scores: Float32Array;
  anywhere: Int32Array;
  inName: Int32Array;
  inDoc: Int32Array;
}

export interface Matches {
  passages: MatchTable;
  files: MatchTable;
  /** Each file's score by its doc comments alone. */
  fileDocs: Float32Array;
  /** Each keyword's inverse document frequency, over passages: nearly every word is in most long files. */
  rarities: number[];
}

/** These are BM25's parameters. Repeats say more about a file than about a function, so a file's k1 is larger. */
const PASSAGE_SHAPE = { saturation: 1.2, lengthPenalty: 0.75 };
const FILE_SHAPE = { saturation: 4, lengthPenalty: 0.75 };
const DOC_SHAPE = { saturation: 1, lengthPenalty: 0.5 };

export function matchKeywords(snapshot: Snapshot, keywords: Keyword[]): Matches {
  const { placeOfPassage, placed, livePassages, totalLength } = snapshot;
  const passages = new Tally(placeOfPassage.length, totalLength / livePassages, PASSAGE_SHAPE);
  const files = new Tally(placed.length, totalLength / placed.length, FILE_SHAPE);
  const fileDocs = new Tally(placed.length, totalLength / placed.length, DOC_SHAPE);
  const rarities = keywords.map((keyword, position) => {
    const bit = 1 << position;
    for (const { weight, postings } of keyword.spellings) {
      for (const { segment, firstPassage, start, end } of postings) {
        const { postingPassages, postingMarks, lengths } = segment;
        for (let at = start; at < end; at++) {
          const row = postingPassages[at]!;
          const place = placeOfPassage[firstPassage + row]!;
          if (place === DEAD) continue;
          const mark = postingMarks[at]!;
          const count = weight * (mark & COUNT_MASK);
          passages.add(firstPassage + row, lengths[row]!, count, mark, bit);
          files.add(place, placed[place]!.length, count, mark, bit);
          if (mark & IN_DOC) fileDocs.add(place, placed[place]!.length, weight, mark, bit);
        }
      }
    }
    const rarity = Math.log(1 + (livePassages - passages.holderCount + 0.5) / (passages.holderCount + 0.5));
    passages.endKeyword(rarity);
    // A question tends to name its subject first, and to qualify it after.
    files.endKeyword(rarity / Math.sqrt(1 + position / 2));
    fileDocs.endKeyword(rarity);
    return rarity;
  });
  return { passages: passages.table, files: files.table, fileDocs: fileDocs.table.scores, rarities };
}

/** Returns the share of the question that the keywords in `bits` make up, each weighted by its idf. */
export function shareOf(bits: number, { rarities }: Matches): number {
  let held = 0;
  let all = 0;
  for (let position = 0; position < rarities.length; position++) {
    if (bits & (1 << position)) held += rarities[position]!;
    all += rarities[position]!;
  }
  return all === 0 ? 0 : held / all;
}

/** Adds up one keyword's occurrences under all its variants, and then turns them into scores. */
class Tally {
  readonly table: MatchTable;
  holderCount = 0;
  private readonly counts: Float32Array;
  private readonly holders: Int32Array;
  private readonly saturation: number;
  private readonly baseNorm: number;
  private readonly normPerTerm: number;

  constructor(size: number, averageLength: number, { saturation, lengthPenalty }: typeof PASSAGE_SHAPE) {
    const bits = (): Int32Array => new Int32Array(size);
    this.table = { scores: new Float32Array(size), anywhere: bits(), inName: bits(), inDoc: bits() };
    this.counts = new Float32Array(size);
    this.holders = new Int32Array(size);
    this.saturation = saturation;
    this.baseNorm = 1 - lengthPenalty;
    this.normPerTerm = lengthPenalty / averageLength;
  }

  add(document: number, length: number, count: number, mark: number, bit: number): void {
    const { table, counts } = this;
    if (counts[document] === 0) this.holders[this.holderCount++] = document;
    counts[document]! += count / (this.baseNorm + this.normPerTerm * length);
    table.anywhere[document]! |= bit;
    if (mark & IN_NAME) table.inName[document]! |= bit;
    if (mark & IN_DOC) table.inDoc[document]! |= bit;
  }

  endKeyword(weight: number): void {
    const { table, counts, holders, holderCount, saturation } = this;
    for (let at = 0; at < holderCount; at++) {
      const document = holders[at]!;
      table.scores[document]! += (weight * counts[document]! * (saturation + 1)) / (counts[document]! + saturation);
      counts[document] = 0;
    }
    this.holderCount = 0;
  }
}
