/** Opens SQLite databases that several processes share. */

import { closeSync, mkdirSync, openSync } from "node:fs";
import { dirname } from "node:path";
import { getOrCreate } from "../util/collections.ts";
import { errorCode } from "../util/errors.ts";
import { deletePath } from "../util/file-system.ts";
import { type Database, type Statement, sqliteDriver } from "./driver.ts";

export type { Database };

const BUSY_TIMEOUT_MS = 30_000;

const statements = new WeakMap<Database, Map<string, Statement<unknown>>>();

/** Opens the file as it is, creating it and its folder for their owner alone. */
export function connect(path: string, busyTimeoutMs = BUSY_TIMEOUT_MS): Database {
  createPrivateFile(path);
  return sqliteDriver().open(path, busyTimeoutMs);
}

export function withDatabase<Result>(path: string, work: (database: Database) => Result): Result {
  const database = connect(path);
  try {
    return work(database);
  } finally {
    database.close();
  }
}

/** Deletes the file together with its write-ahead log. */
export function removeDatabase(path: string): void {
  for (const suffix of ["-wal", "-shm", ""]) deletePath(path + suffix);
}

/** Writes one consistent state of a database, which others may be writing to, into a new or empty file. */
export function copyDatabase(from: string, to: string): void {
  createPrivateFile(to);
  withDatabase(from, (database) => {
    database.pragma("synchronous = FULL");
    sql(database, "VACUUM INTO ?").run(to);
  });
}

/** Reads the whole file, and tells whether it is free of corruption. */
export function passesIntegrityCheck(path: string): boolean {
  try {
    return withDatabase(path, (database) => database.pragma("quick_check(1)", { simple: true }) === "ok");
  } catch (error) {
    if (isCorruption(error)) return false;
    throw error;
  }
}

/** Lets readers carry on while another process writes. */
export function enableWriteAheadLog(database: Database): void {
  // SQLite ignores the busy timeout when two processes switch a new file's journal at once.
  const deadline = Date.now() + BUSY_TIMEOUT_MS;
  for (;;) {
    try {
      database.pragma("journal_mode = WAL");
      return;
    } catch (error) {
      if (!isBusy(error) || Date.now() > deadline) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
    }
  }
}

/** Returns a prepared statement, which is compiled once for each connection. */
export function sql<Row = unknown>(database: Database, source: string): Statement<Row> {
  const compiled = getOrCreate(statements, database, () => new Map());
  return getOrCreate(compiled, source, () => database.prepare(source)) as Statement<Row>;
}

/** Runs `work` in a transaction that takes the write lock first, so that it waits for other writers and never fails. */
export function writeTransaction<Result>(database: Database, work: () => Result): Result {
  return database.transaction(work).immediate();
}

export function isBusy(error: unknown): boolean {
  return errorCode(error).startsWith("SQLITE_BUSY");
}

export function isCorruption(error: unknown): boolean {
  return /^SQLITE_(CORRUPT|NOTADB|IOERR_SHORT_READ)/.test(errorCode(error));
}

function createPrivateFile(path: string): void {
  mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  try {
    // Only a new file is opened: closing any handle of an existing one would drop this process's locks on it.
    closeSync(openSync(path, "wx", 0o600));
  } catch (error) {
    if (errorCode(error) !== "EEXIST") throw error;
  }
}
