/** Copies `memory.db` to the data folder's `backups`: once for each of the last few days on which it changed. */

import { statSync, utimesSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { logError } from "../process/log.ts";
import { deletePath, renamePath, tryDeletePath } from "../util/file-system.ts";
import { namesIn } from "../util/files.ts";
import { tryWithLock } from "./lock.ts";
import { copyDatabase, passesIntegrityCheck, sql, withDatabase } from "./sqlite.ts";

const MAX_BACKUPS = 3;
const CHECK_INTERVAL_MS = 10_000;
/** A large file is copied less often: at most once a minute for each whole megabyte. */
const INTERVAL_MS_PER_MEGABYTE = 60_000;
const BACKUP_NAME = /^memory-\d{4}-\d\d-\d\d-[\da-f]+\.db$/;

const scheduled = new Set<string>();
let lastError: string | undefined;

/** Backs the file up now and then while this process lives, and as it exits: never as part of a call. */
export function scheduleBackups(path: string): void {
  if (scheduled.size === 0) {
    setInterval(backUpAll, CHECK_INTERVAL_MS).unref();
    process.on("exit", backUpAll);
  }
  scheduled.add(path);
}

/** Copies the file if it has changed, unless it is corrupt or empty. */
export function backUp(path: string, now = new Date()): void {
  const size = statSync(path, { throwIfNoEntry: false })?.size;
  if (!size) return;
  const changedAt = lastChangeOf(path);
  const latest = backupsOf(path).map((backup) => statSync(backup, { throwIfNoEntry: false }))[0];
  // A backup bears the time of the last change that it holds.
  if (latest && Math.round(latest.mtimeMs) === changedAt) return;
  if (latest && Math.abs(now.getTime() - latest.ctimeMs) < Math.floor(size / 1e6) * INTERVAL_MS_PER_MEGABYTE) return;

  const day = now.toISOString().slice(0, 10);
  tryWithLock(join(dirname(path), "backup.lock"), () => copy(path, day, new Date(changedAt)));
}

/** Returns the paths of the file's backups, newest first. */
export function backupsOf(path: string): string[] {
  const folder = folderOf(path);
  const names = namesIn(folder).filter((name) => BACKUP_NAME.test(name));
  const changedAt = (backup: string): number => statSync(backup, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  return names.map((name) => join(folder, name)).sort((left, right) => changedAt(right) - changedAt(left));
}

function backUpAll(): void {
  for (const path of scheduled) {
    try {
      backUp(path);
    } catch (error) {
      if (String(error) !== lastError) logError(`${basename(path)} was not backed up`, error);
      lastError = String(error);
    }
  }
}

function copy(path: string, day: string, changedAt: Date): void {
  if (withDatabase(path, (memory) => sql(memory, "SELECT 1 FROM workspaces").get()) === undefined) return;
  const temporary = join(folderOf(path), "draft");
  try {
    // A process that was killed may have left its draft.
    deletePath(temporary);
    copyDatabase(path, temporary);
    if (!passesIntegrityCheck(temporary)) throw new Error("it is damaged");
    const applicationId = withDatabase(
      temporary,
      (draft) => draft.pragma("application_id", { simple: true }) as number,
    );
    utimesSync(temporary, changedAt, changedAt);
    // A recreated file has another application id, so it never pushes out the backups of the one before it.
    const suffix = `-${applicationId.toString(16)}.db`;
    renamePath(temporary, join(folderOf(path), `memory-${day}${suffix}`));
    const ofSameDatabase = backupsOf(path).filter((backup) => backup.endsWith(suffix));
    for (const old of ofSameDatabase.slice(MAX_BACKUPS)) tryDeletePath(old);
  } finally {
    tryDeletePath(temporary);
  }
}

/** Merely reading the database leaves an empty log beside it. */
function lastChangeOf(path: string): number {
  const files = [path, `${path}-wal`].map((file) => statSync(file, { throwIfNoEntry: false }));
  return Math.round(Math.max(...files.map((stats) => (stats?.size ? stats.mtimeMs : 0))));
}

function folderOf(path: string): string {
  return join(dirname(path), "backups");
}
