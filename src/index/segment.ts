/**
 * A segment is an immutable table of passages with their keyword postings and built-in vectors.
 * A parser makes one for each file; the writer merges them, and later merges the small and the half-deleted again.
 */

import { Lexicon } from "../terms/lexicon.ts";

export interface Segment {
  /** These arrays have one item for each passage. A file's passages are adjacent, and so are an entity's. */
  fileIds: Uint32Array;
  entities: Uint16Array;
  /** Indices into `ENTITY_KINDS` and `languageNames()`. */
  kinds: Uint8Array;
  languages: Uint8Array;
  lengths: Uint16Array;
  startLines: Uint32Array;
  endLines: Uint32Array;
  scales: Float32Array;
  /** One row of equal width for each passage. */
  vectors: Int8Array;

  /** The terms in order, each followed by a newline; term `t` starts at `termOffsets[t]`. */
  terms: string;
  termOffsets: Uint32Array;
  /** Term `t` has the postings from `postingOffsets[t]` up to `postingOffsets[t + 1]`. */
  postingOffsets: Uint32Array;
  postingPassages: Uint16Array;
  /** How often the term occurs in the passage, with the flags below. */
  postingPayloads: Uint8Array;
}

export const IN_NAME = 0x80;
export const IN_DOC = 0x40;
export const COUNT_MASK = 0x3f;

/** Limits a segment to the passages that a posting's 16 bits can address. */
export const MAX_PASSAGES = 0xffff;

const PASSAGE_ARRAYS = {
  fileIds: Uint32Array,
  entities: Uint16Array,
  kinds: Uint8Array,
  languages: Uint8Array,
  lengths: Uint16Array,
  startLines: Uint32Array,
  endLines: Uint32Array,
  scales: Float32Array,
};

/** Gives the type of each array, which is stored in a column of the same name. */
export const SEGMENT_ARRAYS = {
  ...PASSAGE_ARRAYS,
  termOffsets: Uint32Array,
  postingOffsets: Uint32Array,
  postingPassages: Uint16Array,
  postingPayloads: Uint8Array,
  vectors: Int8Array,
};

const PASSAGE_COLUMNS = Object.keys(PASSAGE_ARRAYS) as (keyof typeof PASSAGE_ARRAYS)[];

type PassageColumns = Pick<Segment, keyof typeof PASSAGE_ARRAYS | "vectors">;
type TermColumns = Omit<Segment, keyof PassageColumns>;

export function passageColumns(count: number, dimensions: number): PassageColumns {
  const arrays = Object.fromEntries(PASSAGE_COLUMNS.map((name) => [name, new PASSAGE_ARRAYS[name](count)]));
  return { ...arrays, vectors: new Int8Array(count * dimensions) } as PassageColumns;
}

/** Collects postings, passage after passage, and lays them out by term. Terms are known by number until then. */
export class PostingsBuilder {
  /** Each term's position among those of this builder, and its number of postings. */
  private readonly positions = new Map<number, number>();
  private readonly sizes: number[] = [];
  /** Pairs of a term's position and `passage << 8 | payload`. */
  private readonly pairs: number[] = [];

  add(term: number, passage: number, payload: number): void {
    let position = this.positions.get(term);
    if (position === undefined) {
      position = this.sizes.push(0) - 1;
      this.positions.set(term, position);
    }
    this.sizes[position]!++;
    this.pairs.push(position, (passage << 8) | payload);
  }

  /** Lays the postings out. `names` has each term at its number. Only a sorted segment can be searched. */
  build(names: readonly string[], { sorted }: { sorted: boolean }): TermColumns {
    const { pairs, sizes } = this;
    const terms = Array.from(this.positions.keys(), (term) => names[term]!);
    const order = [...terms.keys()];
    if (sorted) order.sort((left, right) => (terms[left]! < terms[right]! ? -1 : 1));
    const termOffsets = new Uint32Array(terms.length + 1);
    const postingOffsets = new Uint32Array(terms.length + 1);
    const next = new Uint32Array(terms.length);
    order.forEach((position, at) => {
      next[position] = postingOffsets[at]!;
      termOffsets[at + 1] = termOffsets[at]! + terms[position]!.length + 1;
      postingOffsets[at + 1] = postingOffsets[at]! + sizes[position]!;
    });
    const postingPassages = new Uint16Array(pairs.length / 2);
    const postingPayloads = new Uint8Array(pairs.length / 2);
    for (let at = 0; at < pairs.length; at += 2) {
      const slot = next[pairs[at]!]!++;
      postingPassages[slot] = pairs[at + 1]! >> 8;
      postingPayloads[slot] = pairs[at + 1]! & 0xff;
    }
    const joined = `${order.map((position) => terms[position]).join("\n")}\n`;
    return { terms: joined, termOffsets, postingOffsets, postingPassages, postingPayloads };
  }
}

/** Returns one segment with those passages of `segments` whose file is live. */
export function mergeSegments(segments: Segment[], isLive: (fileId: number) => boolean = () => true): Segment {
  const kept = segments.map((segment) => [...segment.fileIds.keys()].filter((at) => isLive(segment.fileIds[at]!)));
  const count = kept.reduce((sum, passages) => sum + passages.length, 0);
  const nonEmpty = segments.find((segment) => segment.fileIds.length > 0);
  const dimensions = nonEmpty ? nonEmpty.vectors.length / nonEmpty.fileIds.length : 0;
  const columns = passageColumns(count, dimensions);
  const [postings, lexicon] = [new PostingsBuilder(), new Lexicon()];
  let next = 0;
  segments.forEach((segment, which) => {
    const newRows = new Int32Array(segment.fileIds.length).fill(-1);
    for (const at of kept[which]!) {
      columns.vectors.set(segment.vectors.subarray(at * dimensions, (at + 1) * dimensions), next * dimensions);
      newRows[at] = next++;
    }
    for (const name of PASSAGE_COLUMNS) {
      const [from, to] = [segment[name], columns[name]];
      for (const at of kept[which]!) to[newRows[at]!] = from[at]!;
    }
    copyPostings(segment, newRows, postings, lexicon);
  });
  return { ...columns, ...postings.build(lexicon.terms, { sorted: true }) };
}

export function termCount(segment: TermColumns): number {
  return segment.termOffsets.length - 1;
}

export function termAt(segment: TermColumns, position: number): string {
  return segment.terms.slice(segment.termOffsets[position], segment.termOffsets[position + 1]! - 1);
}

/** Returns the index of the first term that does not sort before `term`. */
export function seekTerm(segment: TermColumns, term: string): number {
  let low = 0;
  let high = termCount(segment);
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (termAt(segment, middle) < term) low = middle + 1;
    else high = middle;
  }
  return low;
}

function copyPostings(segment: Segment, newRows: Int32Array, postings: PostingsBuilder, lexicon: Lexicon): void {
  const { postingOffsets, postingPassages, postingPayloads } = segment;
  for (let term = 0; term < termCount(segment); term++) {
    const number = lexicon.idOf(termAt(segment, term));
    for (let at = postingOffsets[term]!; at < postingOffsets[term + 1]!; at++) {
      const passage = newRows[postingPassages[at]!]!;
      if (passage >= 0) postings.add(number, passage, postingPayloads[at]!);
    }
  }
}
