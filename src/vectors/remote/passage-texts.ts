/** Builds the texts that a remote embedder is sent. The index keeps no source text, so files are read again. */

import { entitiesOfFile } from "../../index/entity-table.ts";
import type { FileRange, IndexedFile } from "../../index/snapshot.ts";
import type { IndexView } from "../../index/view.ts";
import { getOrCreate } from "../../util/collections.ts";
import { contentHash } from "../../util/hash.ts";

const keys = new WeakMap<IndexedFile, string>();

/** Returns a key that stays the same, even in a rebuilt index, while the file has the same content and passages. */
export function fileCacheKey({ file, segment, firstRow, count }: FileRange): string {
  return getOrCreate(keys, file, () => {
    const lines = [segment.startLines, segment.endLines].map((all) => all.subarray(firstRow, firstRow + count));
    return contentHash(`${file.path}\0${file.hash}\0${lines.join()}`);
  });
}

/**
 * Returns each passage's qualified name and its lines, with secrets masked. A class goes without its methods, which are
 * passages of their own. Returns undefined if the file has changed since it was indexed.
 */
export function passageTexts(view: IndexView, { file, segment, firstRow, count }: FileRange): string[] | undefined {
  if (view.snapshot.fileAt(file.path)?.hash !== file.hash) return undefined;
  const entities = entitiesOfFile(view.database, file.id);
  const lines = view.lines(file.path);
  view.cite(file.path);
  if (entities.length === 0 || view.staleFiles().includes(file.path)) return undefined;

  const passages = Array.from({ length: count }, (_, position) => ({
    name: entities[segment.entities[firstRow + position]!]!.qualifiedName,
    from: segment.startLines[firstRow + position]! - 1,
    to: segment.endLines[firstRow + position]!,
  }));
  const narrowest = new Float64Array(lines.length).fill(Number.POSITIVE_INFINITY);
  for (const { from, to } of passages) {
    for (let line = from; line < to; line++) narrowest[line] = Math.min(narrowest[line]!, to - from);
  }
  return passages.map(({ name, from, to }) => {
    const own = lines.slice(from, to).filter((line, at) => narrowest[from + at] === to - from && line.trim() !== "");
    return [name, ...own].join("\n");
  });
}
