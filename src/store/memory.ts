/** Opens `memory.db`, the one file that holds what cannot be rebuilt. It is never replaced, even when corrupt. */

import { randomInt } from "node:crypto";
import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import { logError } from "../process/log.ts";
import { UserError } from "../util/errors.ts";
import { deletePath, renamePath } from "../util/file-system.ts";
import { backupsOf, scheduleBackups } from "./backups.ts";
import { withLock } from "./lock.ts";
import { MIGRATIONS } from "./migrations.ts";
import {
  connect,
  copyDatabase,
  type Database,
  enableWriteAheadLog,
  isCorruption,
  passesIntegrityCheck,
  withDatabase,
  writeTransaction,
} from "./sqlite.ts";

export function openMemory(home: string): Database {
  const path = memoryPath(home);
  const backup = createIfMissing(home, initialise) && backupsOf(path)[0];
  if (backup) logError(`${path} was missing, so a new one was started`, `the old one's last backup is ${backup}`);
  // SQLite would take it for a new database, and delete the log that holds its latest changes.
  if (isTruncated(path)) throw new UserError(restoreAdvice(path));
  const database = connect(path);
  try {
    const version = versionOf(database);
    if (version === 0) throw new UserError(restoreAdvice(path));
    if (version > MIGRATIONS.length) {
      throw new UserError(`${path} was written by a newer code-memory, and is left as it is. Upgrade code-memory.`);
    }
    enableWriteAheadLog(database);
    database.pragma("synchronous = FULL");
    database.pragma("foreign_keys = ON");
    if (version < MIGRATIONS.length) migrate(database);
    scheduleBackups(path);
    return database;
  } catch (error) {
    database.close();
    throw isCorruption(error) ? new UserError(restoreAdvice(path)) : error;
  }
}

/** Reads all of `memory.db`, and returns how to restore it if it is corrupt. */
export function checkMemoryIntegrity(home: string): string | undefined {
  const path = memoryPath(home);
  return existsSync(path) && (isTruncated(path) || !passesIntegrityCheck(path)) ? restoreAdvice(path) : undefined;
}

/** Starts `memory.db` as a copy of another, unless it exists. */
export function createMemoryFrom(home: string, original: string): void {
  createIfMissing(home, (path) => copyDatabase(original, path));
}

export function memoryPath(home: string): string {
  return join(home, "memory.db");
}

/** The file appears whole or not at all, so an empty one is never one that another process is about to fill. */
function createIfMissing(home: string, write: (path: string) => void): boolean {
  const path = memoryPath(home);
  if (existsSync(path)) return false;
  return withLock(join(home, "memory.lock"), () => {
    if (existsSync(path)) return false;
    const temporary = `${path}.new`;
    for (const leftover of [temporary, `${temporary}-journal`, `${path}-wal`, `${path}-shm`]) deletePath(leftover);
    write(temporary);
    renamePath(temporary, path);
    return true;
  });
}

function initialise(path: string): void {
  withDatabase(path, (database) => {
    database.pragma(`application_id = ${randomInt(2 ** 28, 2 ** 31)}`);
    migrate(database);
  });
}

/** No database is shorter than SQLite's smallest page. */
function isTruncated(path: string): boolean {
  return statSync(path).size < 512;
}

function restoreAdvice(path: string): string {
  const [backup] = backupsOf(path);
  const ending = backup
    ? `then copy the backup ${backup} (${statSync(backup).mtime.toISOString()}) to its place`
    : "and the next start makes an empty one: there is no backup";
  return (
    `${path} is damaged, and is left as it is. It holds your notes, documents and briefs. Close the editors that use ` +
    `code-memory, move it and any memory.db-wal and memory.db-shm out of that folder, ${ending}.`
  );
}

function versionOf(database: Database): number {
  return database.pragma("user_version", { simple: true }) as number;
}

function migrate(database: Database): void {
  writeTransaction(database, () => {
    for (const step of MIGRATIONS.slice(versionOf(database))) database.exec(step);
    database.pragma(`user_version = ${MIGRATIONS.length}`);
  });
}
