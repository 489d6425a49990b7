/**
 * Names and deletes the files in a workspace's derived folder. Windows deletes no file that another process has open,
 * so what must go and cannot is marked instead: no process uses it again, and a later one deletes it.
 */

import { existsSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { tryOrUndefined } from "../util/errors.ts";
import { tryDeletePath } from "../util/file-system.ts";
import { namesIn } from "../util/files.ts";

/** The suffixes of the empty files that mark an index, and a whole folder. */
const DISCARDED = ".discarded";
const FORGOTTEN = ".forgotten";
/** The name holds the format, and a number if a discarded file had the plain name. */
const INDEX_NAME = /^index-([^\W_]+)(?:_\d+)?\.db$/;
/** Another version of code-memory may still be using its own index, so that one is not removed at once. */
const OUTDATED_INDEX_TTL_MS = 24 * 60 * 60 * 1000;

/** Returns the path of the index in use, or else a free one. */
export function indexPathIn(folder: string, format: string): string {
  const inUse = indexesIn(folder).find((index) => index.format === format && !isDiscarded(index.path));
  if (inUse) return inUse.path;
  for (let number = 0; ; number++) {
    const path = join(folder, `index-${format}${number === 0 ? "" : `_${number}`}.db`);
    if (!isDiscarded(path)) return path;
  }
}

export function isDiscarded(indexPath: string): boolean {
  return existsSync(indexPath + DISCARDED);
}

/** Deletes the index, or marks it if another process has it open. */
export function discardIndex(path: string): void {
  if (!tryDeleteIndex(path)) writeFileSync(path + DISCARDED, "", { mode: 0o600 });
}

/** Deletes the discarded indexes, and those of other formats that have lain unused, unless they are still open. */
export function deleteUnusedIndexes(folder: string, currentFormat: string): void {
  for (const name of namesIn(folder)) {
    if (name.endsWith(DISCARDED)) tryDeleteIndex(join(folder, name.slice(0, -DISCARDED.length)));
  }
  for (const { path, format } of indexesIn(folder)) {
    const changedAt = tryOrUndefined(() => statSync(path).mtimeMs) ?? Date.now();
    if (format !== currentFormat && Date.now() - changedAt > OUTDATED_INDEX_TTL_MS) tryDeleteIndex(path);
  }
}

/** Marks the folder for `deleteForgotten`. On a full disk that fails, which must not prevent freeing space. */
export function markForgotten(folder: string): void {
  tryOrUndefined(() => writeFileSync(folder + FORGOTTEN, "", { mode: 0o600 }));
}

export function unmarkForgotten(folder: string): void {
  tryDeletePath(folder + FORGOTTEN);
}

export function isForgotten(folder: string): boolean {
  return !existsSync(folder) || existsSync(folder + FORGOTTEN);
}

/** Returns the names of the marked folders in `parent`. */
export function forgottenIn(parent: string): string[] {
  return namesIn(parent).flatMap((name) => (name.endsWith(FORGOTTEN) ? [name.slice(0, -FORGOTTEN.length)] : []));
}

/** Deletes all of the folder that is not open in another process, and tells whether it is gone. */
export function deleteForgotten(folder: string): boolean {
  for (const { path } of indexesIn(folder)) discardIndex(path);
  const held = indexesIn(folder).map(({ path }) => path);
  for (const path of namesIn(folder).map((name) => join(folder, name))) {
    if (!held.some((index) => path.startsWith(index))) tryDeletePath(path);
  }
  const isGone = held.length === 0 && tryDeletePath(folder);
  if (isGone) unmarkForgotten(folder);
  return isGone;
}

function indexesIn(folder: string): { path: string; format: string }[] {
  return namesIn(folder).flatMap((name) => {
    const format = INDEX_NAME.exec(name)?.[1];
    return format === undefined ? [] : [{ path: join(folder, name), format }];
  });
}

/** A database that stays keeps its log, and its mark goes last. */
function tryDeleteIndex(path: string): boolean {
  return ["", "-wal", "-shm", DISCARDED].every((suffix) => tryDeletePath(path + suffix));
}
