/** Finds where a name is written as a whole word: the passages that may have it, and its offsets in a text. */

import { entityKey, fileIdOf } from "../index/entity-table.ts";
import { seekTerm, termAt, termCount } from "../index/segment.ts";
import { DELETED, type IndexedFile, type Snapshot } from "../index/snapshot.ts";
import { termsOfWord, WORD_CHARACTER, wordsOf } from "../terms/terms.ts";

const AFTER_WORD = new RegExp(`(?<=${WORD_CHARACTER})`, "uy");
const BEFORE_WORD = new RegExp(`(?=${WORD_CHARACTER})`, "uy");

/** Returns the files in which one entity has every word of a name. A word with no term, such as `x`, rules out none. */
export function filesWith(snapshot: Snapshot, name: string): IndexedFile[] {
  const [first, ...others] = wordsOf(name)
    .filter((word) => termsOfWord(word).length > 0)
    .map((word) => new Set(entitiesWith(snapshot, word)));
  if (!first) return [...snapshot.files.values()];
  const ids = new Set([...first].filter((key) => others.every((keys) => keys.has(key))).map(fileIdOf));
  return [...ids].map((id) => snapshot.files.get(id)!);
}

/** Returns the keys of the entities whose own text may have an identifier. */
export function entitiesWith(snapshot: Snapshot, word: string): number[] {
  const keys = new Set<number>();
  const term = termsOfWord(word).at(-1);
  if (term !== undefined) forEachPassage(snapshot, term, (file, entity) => keys.add(entityKey(file.id, entity)));
  return [...keys];
}

/** Returns the offsets at which the name is not part of a longer word. */
export function offsetsOf(name: string, text: string): number[] {
  const isInWord = (at: number): boolean => {
    AFTER_WORD.lastIndex = BEFORE_WORD.lastIndex = at;
    return AFTER_WORD.test(text) && BEFORE_WORD.test(text);
  };
  const offsets: number[] = [];
  for (let at = name === "" ? -1 : text.indexOf(name); at >= 0; at = text.indexOf(name, at + 1))
    if (!isInWord(at + name.length) && !isInWord(at)) offsets.push(at);
  return offsets;
}

function forEachPassage(snapshot: Snapshot, term: string, visit: (file: IndexedFile, entity: number) => void): void {
  for (const { segment, firstPassage } of snapshot.segments) {
    const position = seekTerm(segment, term);
    if (position === termCount(segment) || termAt(segment, position) !== term) continue;
    for (let at = segment.postingOffsets[position]!; at < segment.postingOffsets[position + 1]!; at++) {
      const row = segment.postingPassages[at]!;
      const ordinal = snapshot.fileOfPassage[firstPassage + row]!;
      if (ordinal !== DELETED) visit(snapshot.fileRanges[ordinal]!.file, segment.entities[row]!);
    }
  }
}
