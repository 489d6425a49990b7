/** Lists folders, and reads and writes the small JSON files of derived state that processes share. */

import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { errorCode, tryOrUndefined } from "./errors.ts";
import { renamePath } from "./file-system.ts";

/** Returns the names of a folder's entries, or an empty list when it does not exist. */
export function namesIn(folder: string): string[] {
  try {
    return existsSync(folder) ? readdirSync(folder) : [];
  } catch (error) {
    // Another process has deleted it just now.
    if (errorCode(error) === "ENOENT") return [];
    throw error;
  }
}

/** Returns the file's value, or undefined when the file is missing or cannot be read. */
export function readJsonFile<Value>(path: string): Value | undefined {
  return tryOrUndefined(() => JSON.parse(readFileSync(path, "utf8")) as Value | null) ?? undefined;
}

/** Replaces the file atomically: a reader sees the old content or the new, never a part. */
export function writeJsonFile(path: string, value: unknown): void {
  const temporary = `${path}.${process.pid}`;
  mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  writeFileSync(temporary, JSON.stringify(value), { mode: 0o600 });
  renamePath(temporary, path);
}
