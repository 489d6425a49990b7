/**
 * Chooses the SQLite driver: better-sqlite3 wherever its prebuilt binary runs, and otherwise the fallback. No other file
 * knows which one is in use, and `test/store/driver.test.ts` holds both to one contract.
 */

import { createRequire } from "node:module";
import { packagePath } from "../process/package.ts";
import { errorMessage, UserError } from "../util/errors.ts";
import { loadFallbackDriver } from "./fallback-driver.ts";

/** Describes the part of better-sqlite3's connection that we use. An error's `code` is SQLite's, such as `SQLITE_BUSY`. */
export interface Database {
  /** The file's path. */
  readonly name: string;
  readonly open: boolean;
  prepare<Row = unknown>(source: string): Statement<Row>;
  exec(source: string): void;
  /** Runs a pragma. With `simple`, it returns the first column of the first row. */
  pragma(source: string, options?: { simple: true }): unknown;
  /** Wraps `work` in a transaction, or in a savepoint inside another. `immediate` takes the write lock first. */
  transaction<Args extends unknown[], Result>(
    work: (...args: Args) => Result,
  ): ((...args: Args) => Result) & { immediate(...args: Args): Result };
  close(): void;
}

/** Takes values for `?` one by one or in arrays, and one object for named parameters. A blob is read as a `Uint8Array`. */
export interface Statement<Row> {
  run(...values: unknown[]): { changes: number; lastInsertRowid: number | bigint };
  get(...values: unknown[]): Row | undefined;
  all(...values: unknown[]): Row[];
  iterate(...values: unknown[]): Iterable<Row>;
  /** Makes every later row its first column alone. */
  pluck(): this;
  /** Makes every later row an array. */
  raw(): this;
}

export interface Driver {
  name: string;
  open(path: string, busyTimeoutMs: number): Database;
}

/** On an older Node, loading better-sqlite3's binary crashes the process. Node 22.14 is the first with this version. */
const MIN_NODE_API_VERSION = 10;

let chosen: Driver | undefined;

/** Returns this process's driver. It loads on first use and not at start-up, so the handshake never waits for it. */
export function sqliteDriver(): Driver {
  const reasons: string[] = [];
  for (const load of [loadBetterSqlite, loadFallbackDriver]) {
    try {
      chosen ??= load();
      return chosen;
    } catch (error) {
      reasons.push(errorMessage(error).split("\n")[0]!);
    }
  }
  throw new UserError(
    `No SQLite driver loads on ${process.platform} ${process.arch} (${reasons.join("; ")}). They need x64 or arm64, ` +
      `and on Linux glibc 2.29 or musl. If you have that, install code-memory again (${packagePath()}).`,
  );
}

/** Throws if the binary does not run here, as on Linux before glibc 2.34. */
export function loadBetterSqlite(): Driver {
  if (Number(process.versions.napi) < MIN_NODE_API_VERSION) throw new Error("better-sqlite3 needs Node 22.14");
  const Connection: new (path: string, options?: { timeout: number }) => Database = createRequire(import.meta.url)(
    "better-sqlite3",
  );
  // The binary loads with the first connection.
  new Connection(":memory:").close();
  return { name: "better-sqlite3", open: (path, timeout) => new Connection(path, { timeout }) };
}
