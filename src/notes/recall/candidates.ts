/** Finds the passages that best match some terms, by keyword and by vector. */

import { builtinModel } from "../../embed/builtin.ts";
import { topIndices } from "../../util/top-k.ts";
import type { Note, NoteStore } from "../note.ts";
import { findNote } from "../table.ts";
import { loadVectors, locatePassage, passageKeysOf, passagesWithPhrase, syncEmbeddings } from "./passages.ts";
import { termWeight, topWeightedTerms } from "./weights.ts";

export interface PassageCandidate {
  note: Note;
  position: number;
  cosine: number;
}

/** Returns up to `count` passages by keyword, as many by vector, and the passages of the notes in `including`. */
export function findPassages(
  store: NoteStore,
  counts: Map<string, number>,
  count: number,
  { category, including = [] }: { category?: string; including?: number[] } = {},
): PassageCandidate[] {
  syncEmbeddings(store);
  return store.memory.transaction(() => {
    const { keys, matrix } = loadVectors(store, category);
    const cosines = new Float32Array(keys.length);
    const vector = builtinModel().embed(counts);
    if (vector.some((value) => value !== 0)) matrix.cosines(vector, cosines);

    const weightOfKey = new Map<number, number>();
    for (const term of topWeightedTerms(counts.keys())) {
      const weight = termWeight(term);
      for (const key of passagesWithPhrase(store, [term])) weightOfKey.set(key, (weightOfKey.get(key) ?? 0) + weight);
    }
    // The cosine breaks the many ties between passages that hold the same words.
    const keywordScores = keys.map((key, at) => (weightOfKey.get(key) ?? 0) * (2 + cosines[at]!));

    const includedKeys = including.slice(0, count).flatMap((note) => passageKeysOf(store, note));
    const included = includedKeys.map((key) => keys.indexOf(key)).filter((at) => at >= 0);
    const rows = [...topIndices(keywordScores, count), ...topIndices(cosines, count), ...included];
    return [...new Set(rows)].map((at) => {
      const { note, position } = locatePassage(store, keys[at]!);
      return { note: findNote(store, "key", note)!, position, cosine: cosines[at]! };
    });
  })();
}
