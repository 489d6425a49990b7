/** Looks terms up in a snapshot's segments. */

import { seekTerm, termAt, termCount } from "../index/segment.ts";
import type { LoadedSegment, Snapshot } from "../index/snapshot.ts";

/** Locates a term's postings in one segment. */
export interface PostingRange {
  segment: LoadedSegment;
  firstPassage: number;
  start: number;
  end: number;
}

export function postingsOf(snapshot: Snapshot, term: string): PostingRange[] {
  const ranges: PostingRange[] = [];
  for (const { segment, firstPassage } of snapshot.segments) {
    const position = seekTerm(segment, term);
    if (position === termCount(segment) || termAt(segment, position) !== term) continue;
    const { postingOffsets } = segment;
    ranges.push({ segment, firstPassage, start: postingOffsets[position]!, end: postingOffsets[position + 1]! });
  }
  return ranges;
}

/** Returns the terms that start with `prefix` and have from `minLength` to `maxLength` characters. */
export function termsStartingWith(
  snapshot: Snapshot,
  prefix: string,
  minLength: number,
  maxLength: number,
): Set<string> {
  const terms = new Set<string>();
  for (const { segment } of snapshot.segments) {
    const end = seekTerm(segment, `${prefix}\uffff`);
    for (let position = seekTerm(segment, prefix); position < end; position++) {
      const length = segment.termOffsets[position + 1]! - segment.termOffsets[position]! - 1;
      if (length >= minLength && length <= maxLength) terms.add(termAt(segment, position));
    }
  }
  return terms;
}
