/** Finds the passages that best match some terms, by keyword and by vector. */

import { builtinModel } from "../../embed/builtin.ts";
import { topIndices } from "../../util/top-k.ts";
import type { Note, Notebook } from "../note.ts";
import { noteWith } from "../table.ts";
import { followModel, loadVectors, passageKeysOf, passagesWith, placeOfPassage } from "./passages.ts";
import { termWeight, weightiest } from "./weights.ts";

export interface Candidate {
  note: Note;
  position: number;
  cosine: number;
}

/** Returns up to `count` passages by keyword, as many by vector, and the passages of the notes in `including`. */
export function findCandidates(
  book: Notebook,
  counts: Map<string, number>,
  count: number,
  { category, including = [] }: { category?: string; including?: number[] } = {},
): Candidate[] {
  followModel(book);
  return book.memory.transaction(() => {
    const { keys, matrix } = loadVectors(book, category);
    const cosines = new Float32Array(keys.length);
    const vector = builtinModel().embed(counts);
    if (vector.some((value) => value !== 0)) matrix.cosines(vector, cosines);

    const weightOfKey = new Map<number, number>();
    for (const term of weightiest(counts.keys())) {
      const weight = termWeight(term);
      for (const key of passagesWith(book, [term])) weightOfKey.set(key, (weightOfKey.get(key) ?? 0) + weight);
    }
    // The cosine breaks the many ties between passages that hold the same words.
    const keywords = keys.map((key, at) => (weightOfKey.get(key) ?? 0) * (2 + cosines[at]!));

    const includedKeys = including.slice(0, count).flatMap((note) => passageKeysOf(book, note));
    const included = includedKeys.map((key) => keys.indexOf(key)).filter((at) => at >= 0);
    const rows = [...topIndices(keywords, count), ...topIndices(cosines, count), ...included];
    return [...new Set(rows)].map((at) => {
      const { note, position } = placeOfPassage(book, keys[at]!);
      return { note: noteWith(book, "key", note)!, position, cosine: cosines[at]! };
    });
  })();
}
