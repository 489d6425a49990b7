/** Wraps the file-system calls that misbehave on Windows. The linter keeps the plain ones out of other files. */

import {
  type Dirent,
  lstatSync,
  readdirSync,
  realpathSync,
  renameSync,
  rmdirSync,
  type Stats,
  unlinkSync,
} from "node:fs";
import { join } from "node:path";
import { errorCode, tryOrUndefined } from "./errors.ts";

export interface FolderEntry {
  name: string;
  type: "folder" | "file" | "link" | "other";
}

/** Windows refuses to delete or replace a file that is open. A virus scanner or a reader holds it for a moment. */
const IN_USE_ERRORS = new Set(["EBUSY", "EPERM", "EACCES", "ENOTEMPTY"]);
const RETRY_DELAYS_MS = [5, 10, 25, 60, 150, 250, 500, 1000];

/** Lists a folder. Windows lists all that OneDrive or Dropbox manages as links, so `lstat` has the last word on those. */
export function entriesIn(folder: string): FolderEntry[] {
  return readdirSync(folder, { withFileTypes: true }).map((entry) => {
    const stats = entry.isSymbolicLink() ? tryOrUndefined(() => lstatSync(join(folder, entry.name))) : undefined;
    return { name: entry.name, type: typeOf(stats ?? entry) };
  });
}

/** Resolves every link in a path that exists. The system's own call fails on some RAM disks and virtual drives. */
export function realPath(path: string): string {
  return tryOrUndefined(() => realpathSync.native(path)) ?? realpathSync(path);
}

/** Tells whether two spellings lead to one file or folder. */
export function isSameFile(path: string, other: string): boolean {
  const [first, second] = [path, other].map((each) =>
    tryOrUndefined(() => lstatSync(each, { bigint: true, throwIfNoEntry: false })),
  );
  return first !== undefined && first.ino === second?.ino && first.dev === second.dev;
}

/** Renames a file or a folder, and waits up to 2 s while another program has it, or the file that it replaces, open. */
export function renamePath(from: string, to: string): void {
  retryWhileInUse(() => renameSync(from, to));
}

/** Deletes a file, a link or a whole folder, if it exists. It waits as `renamePath` does. */
export function deletePath(path: string): void {
  retryWhileInUse(() => deleteNow(path));
}

/** Deletes as much as it can without waiting, and tells whether that was all. */
export function tryDeletePath(path: string): boolean {
  try {
    deleteNow(path);
    return true;
  } catch {
    return false;
  }
}

function typeOf(entry: Dirent | Stats): FolderEntry["type"] {
  if (entry.isDirectory()) return "folder";
  if (entry.isFile()) return "file";
  return entry.isSymbolicLink() ? "link" : "other";
}

/** On Windows, `rmSync` of Node 23 to 24.13.0 does nothing, or crashes, if the path is not all ASCII. */
function deleteNow(path: string): void {
  try {
    const stats = lstatSync(path, { throwIfNoEntry: false });
    if (stats?.isDirectory()) deleteFolder(path);
    else if (stats) unlinkSync(path);
  } catch (error) {
    if (errorCode(error) !== "ENOENT") throw error;
  }
}

function deleteFolder(folder: string): void {
  const failures: unknown[] = [];
  for (const name of readdirSync(folder)) {
    try {
      deleteNow(join(folder, name));
    } catch (error) {
      failures.push(error);
    }
  }
  if (failures.length > 0) throw failures[0];
  rmdirSync(folder);
}

function retryWhileInUse(work: () => void): void {
  for (const delayMs of RETRY_DELAYS_MS) {
    try {
      work();
      return;
    } catch (error) {
      if (!IN_USE_ERRORS.has(errorCode(error))) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, delayMs);
    }
  }
  work();
}
