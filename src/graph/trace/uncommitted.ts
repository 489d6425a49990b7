/** Finds the definitions that differ from the last commit, whether the change is staged or not. */

import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { decodeText } from "../../encoding/decode.ts";
import { entitiesOfFile, type IndexedEntity } from "../../index/entity-table.ts";
import type { IndexView } from "../../index/view.ts";
import { isSameFile } from "../../util/file-system.ts";
import { foldPath, isWithinAny } from "../../util/paths.ts";
import { readRegularFile } from "../../workspace/bytes.ts";
import { fileNodeKey } from "../edge.ts";
import { readBlobs, readHeadTree } from "./committed.ts";

export interface UncommittedChanges {
  edited: FileDiff[];
  deleted: string[];
}

interface FileDiff {
  path: string;
  /** The numbers of the added lines that are not blank. */
  added: number[];
  /** Deletions with no replacement: the preceding line's number, and the first deleted line's indentation. */
  removed: { after: number; indent: number }[];
  indents: number[];
}

const FILES_PER_YIELD = 100;
/** A file with more edits than this counts as rewritten. */
const MAX_EDITS = 1000;

/** Diffs the indexed files `paths` against `HEAD`. Every line of a file that `HEAD` lacks counts as added. */
export async function diffAgainstHead(
  root: string,
  paths: string[],
  maxFileBytes: number,
  signal?: AbortSignal,
): Promise<UncommittedChanges> {
  const { blobs, submodules } = await readHeadTree(root, signal);
  // Git does not notice a rename of letter case alone where the file system ignores case.
  const spellings = new Map([...blobs.keys()].map((path) => [foldPath(path), path]));
  const blobOf = (path: string): string | undefined => {
    const committed = blobs.has(path) ? path : spellings.get(foldPath(path));
    const isSame = committed === path || (committed && isSameFile(join(root, committed), join(root, path)));
    return isSame ? blobs.get(committed!) : undefined;
  };
  const differing: { path: string; id?: string; bytes: Buffer }[] = [];
  for (const [i, path] of paths.entries()) {
    if (i % FILES_PER_YIELD === 0) await nextTurn(undefined, { signal });
    const bytes = readRegularFile(join(root, path), maxFileBytes);
    const id = blobOf(path);
    if (!("reason" in bytes) && !isWithinAny(path, submodules) && !(id && matchesBlobId(id, bytes)))
      differing.push({ path, id, bytes });
  }
  const tracked = differing.filter(({ id }) => id);
  const ids = tracked.map(({ id }) => id!);
  const before = await readBlobs(root, ids, signal);
  const committed = new Map(tracked.map(({ path }, i) => [path, before[i]]));
  const edited: FileDiff[] = [];
  for (const { path, bytes } of differing) {
    const change = await diffFile(path, committed.get(path), bytes);
    if (change.added.length + change.removed.length > 0) edited.push(change);
    await nextTurn(undefined, { signal });
  }
  const indexed = new Set(paths);
  return { edited, deleted: [...blobs.keys()].filter((path) => !indexed.has(path) && !existsSync(join(root, path))) };
}

/** Returns the keys of the innermost definitions that the changes touch, or the file's key for a change outside any. */
export function changedKeys(view: IndexView, { edited }: UncommittedChanges): number[] {
  return edited.flatMap(({ path, added, removed, indents }) => {
    const file = view.snapshot.fileAt(path);
    if (!file) return [];
    const definitions = entitiesOfFile(view.database, file.id).filter(({ kind }) => kind !== "chunk");
    const owners: (IndexedEntity | undefined)[] = new Array(indents.length + 1);
    for (const entity of definitions) owners.fill(entity, entity.leadLine, entity.endLine + 1);
    const ownersOfRemoved = removed.map(({ after, indent }) => {
      let owner = owners[after];
      // What followed a definition's last line was part of it only if it was indented further.
      while (owner && owner.endLine === after && indent <= indents[owner.startLine - 1]!)
        owner = definitions[owner.parent ?? -1];
      return owner;
    });
    const touched = [...added.map((line) => owners[line]), ...ownersOfRemoved];
    return [...new Set(touched.map((owner) => owner?.key ?? fileNodeKey(file.id)))];
  });
}

async function diffFile(path: string, before: Buffer | undefined, after: Buffer): Promise<FileDiff> {
  const { diffArrays } = await import("diff");
  const [old, lines] = [before ? decodeText(before).split("\n") : [], decodeText(after).split("\n")];
  const parts = (before && diffArrays(old, lines, { maxEditLength: MAX_EDITS })) ?? [
    { added: true, removed: false, value: lines },
  ];
  const indents = lines.map((line) => line.search(/\S/));
  const change: FileDiff = { path, added: [], removed: [], indents };
  let done = 0;
  for (const [i, { added, removed, value }] of parts.entries()) {
    const first = value.find((line) => line.trim() !== "");
    if (removed && first && !parts[i + 1]?.added) change.removed.push({ after: done, indent: first.search(/\S/) });
    if (removed) continue;
    for (let line = done; added && line < done + value.length; line++)
      if (indents[line]! >= 0) change.added.push(line + 1);
    done += value.length;
  }
  return change;
}

/** Git may store a file with other line ends than it has on disk. */
function matchesBlobId(id: string, bytes: Buffer): boolean {
  const idOf = (content: Buffer): string =>
    createHash(id.length === 40 ? "sha1" : "sha256")
      .update(`blob ${content.length}\0`)
      .update(content)
      .digest("hex");
  return id === idOf(bytes) || id === idOf(Buffer.from(bytes.toString("latin1").replaceAll("\r\n", "\n"), "latin1"));
}
