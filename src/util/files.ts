/** Lists folders, and reads and writes the small JSON files of derived state that processes share. */

import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { tryOrUndefined } from "./errors.ts";

/** Returns the names of a folder's entries, or an empty list when it does not exist. */
export function namesIn(folder: string): string[] {
  return existsSync(folder) ? readdirSync(folder) : [];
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
  renameSync(temporary, path);
}
