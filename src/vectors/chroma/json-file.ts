/** Reads and writes small files of derived state that processes share. One that cannot be read counts as absent. */

import { mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";

export function readJsonFile<Value>(path: string): Value | undefined {
  try {
    return (JSON.parse(readFileSync(path, "utf8")) as Value | null) ?? undefined;
  } catch {
    return undefined;
  }
}

/** Replaces the file atomically: a reader sees the old content or the new, never a part. */
export function writeJsonFile(path: string, value: unknown): void {
  const temporary = `${path}.${process.pid}`;
  mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  writeFileSync(temporary, JSON.stringify(value), { mode: 0o600 });
  renameSync(temporary, path);
}
