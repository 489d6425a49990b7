/** Keeps copies of `memory.db` in the data folder's `backups`: one for each of the last few days on which it changed. */

import { existsSync, mkdirSync, readdirSync, renameSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { logProblem } from "../process/log.ts";
import { tryLock } from "./lock.ts";
import { isSound, sql, withDatabase } from "./sqlite.ts";

const DAYS_KEPT = 3;
const CHECK_EVERY_MS = 10_000;
/** A large file is copied less often: at most once a minute for each whole megabyte. */
const REST_MS_PER_MEGABYTE = 60_000;
const BACKUP_NAME = /^memory-\d{4}-\d\d-\d\d-[\da-f]+\.db$/;

const kept = new Set<string>();
let lastProblem: string | undefined;

/** Backs the file up now and then while this process lives, and as it exits: never as part of a call. */
export function keepBackedUp(path: string): void {
  if (kept.size === 0) {
    setInterval(backUpAll, CHECK_EVERY_MS).unref();
    process.on("exit", backUpAll);
  }
  kept.add(path);
}

/** Copies the file if it has changed, unless it is corrupt or empty. */
export function backUp(path: string, now = new Date()): void {
  const size = statSync(path, { throwIfNoEntry: false })?.size;
  if (!size) return;
  const changedAt = lastChangeOf(path);
  const latest = backupsOf(path).map((backup) => statSync(backup, { throwIfNoEntry: false }))[0];
  // A backup bears the time of the last change that it holds.
  if (latest && Math.round(latest.mtimeMs) === changedAt) return;
  if (latest && Math.abs(now.getTime() - latest.ctimeMs) < Math.floor(size / 1e6) * REST_MS_PER_MEGABYTE) return;

  const lock = tryLock(join(dirname(path), "backup.lock"));
  if (lock === undefined) return;
  try {
    copy(path, now.toISOString().slice(0, 10), new Date(changedAt));
  } finally {
    lock.release();
  }
}

/** Returns the paths of the file's backups, newest first. */
export function backupsOf(path: string): string[] {
  const folder = folderOf(path);
  const names = existsSync(folder) ? readdirSync(folder).filter((name) => BACKUP_NAME.test(name)) : [];
  const changedAt = (backup: string): number => statSync(backup, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  return names.map((name) => join(folder, name)).sort((left, right) => changedAt(right) - changedAt(left));
}

function backUpAll(): void {
  for (const path of kept) {
    try {
      backUp(path);
    } catch (error) {
      if (String(error) !== lastProblem) logProblem(`${basename(path)} was not backed up`, error);
      lastProblem = String(error);
    }
  }
}

function copy(path: string, day: string, changedAt: Date): void {
  const draft = join(folderOf(path), "draft");
  try {
    const lineage = withDatabase(path, (memory) => {
      if (sql(memory, "SELECT 1 FROM workspaces").get() === undefined) return undefined;
      mkdirSync(folderOf(path), { recursive: true, mode: 0o700 });
      writeFileSync(draft, "", { mode: 0o600 });
      memory.pragma("synchronous = FULL");
      sql(memory, "VACUUM INTO ?").run(draft);
      return (memory.pragma("application_id", { simple: true }) as number).toString(16);
    });
    if (lineage === undefined) return;
    if (!isSound(draft)) throw new Error("it is damaged");
    utimesSync(draft, changedAt, changedAt);
    // A file that was started afresh has another application id, so it never pushes out the backups of the one before it.
    const ending = `-${lineage}.db`;
    renameSync(draft, join(folderOf(path), `memory-${day}${ending}`));
    const ofLineage = backupsOf(path).filter((backup) => backup.endsWith(ending));
    for (const old of ofLineage.slice(DAYS_KEPT)) rmSync(old, { force: true });
  } finally {
    rmSync(draft, { force: true });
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
