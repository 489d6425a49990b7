/**
 * Adapts the binaries of @photostructure/sqlite, which run on Node 20, to the interface of better-sqlite3. The build
 * copies them into `dist/sqlite`, because as a dependency that package would bring an install script.
 */

import { readdirSync } from "node:fs";
import { createRequire } from "node:module";
import { packagePath } from "../process/package.ts";
import { isObject, type JsonObject } from "../util/collections.ts";
import { errorCode } from "../util/errors.ts";
import type { Database, Driver, Statement } from "./driver.ts";

interface NativeDatabase {
  isOpen: boolean;
  isTransaction: boolean;
  prepare(source: string): NativeStatement;
  exec(source: string): void;
  close(): void;
}

interface NativeStatement {
  run(...values: unknown[]): ReturnType<Statement<never>["run"]>;
  get(...values: unknown[]): unknown[] | undefined;
  all(...values: unknown[]): unknown[][];
  columns(): { name: string; type: string | null }[];
  setReturnArrays(enabled: boolean): void;
  setAllowUnknownNamedParameters(enabled: boolean): void;
}

/** The errors that we tell apart, by number and by wording: the binary's `all` gives no number. */
const ERRORS: [code: string, number: number, wording?: RegExp][] = [
  ["SQLITE_IOERR_SHORT_READ", 522],
  ["SQLITE_IOERR_SHMSIZE", 4874],
  ["SQLITE_PERM", 3],
  ["SQLITE_BUSY", 5, /database is locked/],
  ["SQLITE_READONLY", 8, /readonly database/],
  ["SQLITE_IOERR", 10, /disk I\/O error/],
  ["SQLITE_CORRUPT", 11, /image is malformed|malformed database|corrupt/],
  ["SQLITE_FULL", 13, /disk is full/],
  ["SQLITE_CANTOPEN", 14, /unable to open/],
  ["SQLITE_CONSTRAINT", 19, /constraint failed/],
  ["SQLITE_NOTADB", 26, /not a database/],
];

/** Throws if no binary runs here. Linux has one for glibc and one for musl, and only the right one loads. */
export function loadFallbackDriver(): Driver {
  const prefix = `${process.platform}-${process.arch}.`;
  let failure: unknown;
  for (const name of readdirSync(packagePath("dist", "sqlite")).filter((name) => name.startsWith(prefix))) {
    try {
      const { DatabaseSync } = createRequire(import.meta.url)(packagePath("dist", "sqlite", name));
      return {
        name: "@photostructure/sqlite",
        open: (path, timeout) => new FallbackDatabase(new DatabaseSync(":memory:", { timeout }), path),
      };
    } catch (error) {
      failure ??= error;
    }
  }
  throw failure ?? new Error("the fallback has no binary for it");
}

/**
 * The binary cannot finalise a statement, so closing would leave the file open and locked until the next garbage
 * collection. Detaching closes it at once. So the file is attached, as `file`, to an empty database in memory.
 */
class FallbackDatabase implements Database {
  private isAttached = false;
  constructor(
    private readonly native: NativeDatabase,
    readonly name: string,
  ) {
    // With no room in memory, a statement that `qualify` has missed fails and loses nothing.
    native.exec("PRAGMA max_page_count = 1");
  }

  get open(): boolean {
    return this.native.isOpen;
  }

  prepare<Row>(source: string): Statement<Row> {
    return withErrorCode(() => new FallbackStatement<Row>(this.attached(), qualify(source)));
  }

  exec(source: string): void {
    withErrorCode(() => this.attached().exec(qualify(source)));
  }

  pragma(source: string): unknown {
    return this.prepare(`PRAGMA ${source}`).pluck().get();
  }

  transaction<Args extends unknown[], Result>(work: (...args: Args) => Result) {
    const run = (mode: string, args: Args): Result => {
      const isNested = this.native.isTransaction;
      this.exec(isNested ? "SAVEPOINT nested" : `BEGIN ${mode}`);
      try {
        const result = work(...args);
        this.exec(isNested ? "RELEASE nested" : "COMMIT");
        return result;
      } catch (error) {
        // After some errors, such as a full disk, SQLite has rolled back by itself.
        if (this.open && this.native.isTransaction)
          this.exec(isNested ? "ROLLBACK TO nested; RELEASE nested" : "ROLLBACK");
        throw error;
      }
    };
    return Object.assign((...args: Args) => run("", args), { immediate: (...args: Args) => run("IMMEDIATE", args) });
  }

  close(): void {
    if (!this.open) return;
    if (this.isAttached) this.exec(this.native.isTransaction ? "ROLLBACK; DETACH file" : "DETACH file");
    this.native.close();
  }

  /** Attaching reads the file, so it waits for the first statement, which is where better-sqlite3 meets corruption. */
  private attached(): NativeDatabase {
    if (!this.isAttached) this.native.prepare("ATTACH ? AS file").run(this.name);
    this.isAttached = true;
    return this.native;
  }
}

/** The binary ends a text at its first NUL, both ways. So a text that holds one crosses as a blob. */
class FallbackStatement<Row> implements Statement<Row> {
  private readonly native: NativeStatement;
  private readonly names: string[];
  private readonly textColumns: number[];
  private shape: "object" | "array" | "value" = "object";

  constructor(
    private readonly database: NativeDatabase,
    private source: string,
  ) {
    this.native = this.compile(source);
    const columns = this.native.columns();
    this.names = columns.map(({ name }) => name);
    this.textColumns = columns.flatMap(({ type }, at) => (type === "TEXT" ? [at] : []));
    if (this.textColumns.length === 0 || !/^\s*(?:SELECT|WITH)\b/i.test(source)) return;
    const results = columns.map(({ type }, at) =>
      type === "TEXT" ? `iif(instr(c${at}, char(0)), CAST(c${at} AS BLOB), c${at})` : `c${at}`,
    );
    this.source = `WITH result (${columns.map((_, at) => `c${at}`)}) AS (${source}) SELECT ${results} FROM result`;
    this.native = this.compile(this.source);
  }

  run(...values: unknown[]): ReturnType<NativeStatement["run"]> {
    return this.bind(values, (statement, bound) => statement.run(...bound));
  }

  get(...values: unknown[]): Row | undefined {
    const row = this.bind(values, (statement, bound) => statement.get(...bound));
    return row && this.toRow(row);
  }

  all(...values: unknown[]): Row[] {
    return this.bind(values, (statement, bound) => statement.all(...bound)).map((row) => this.toRow(row));
  }

  iterate(...values: unknown[]): Row[] {
    return this.all(...values);
  }

  pluck(): this {
    this.shape = "value";
    return this;
  }

  raw(): this {
    this.shape = "array";
    return this;
  }

  private compile(source: string): NativeStatement {
    const statement = this.database.prepare(source);
    statement.setReturnArrays(true);
    statement.setAllowUnknownNamedParameters(true);
    return statement;
  }

  private bind<Result>(given: unknown[], execute: (statement: NativeStatement, bound: unknown[]) => Result): Result {
    const values = given.flat();
    const namedAt = values.findIndex((value) => isObject(value) && !ArrayBuffer.isView(value));
    const named = namedAt < 0 ? undefined : (values.splice(namedAt, 1)[0] as JsonObject);
    const bound = values.map(toBindable);
    if (named) bound.unshift(Object.fromEntries(Object.entries(named).map(([key, value]) => [key, toBindable(value)])));
    if (!values.some(hasNul) && !Object.values(named ?? {}).some(hasNul))
      return withErrorCode(() => execute(this.native, bound));
    let position = 0;
    const source = this.source.replace(/\?|[@:](\w+)/g, (parameter, name?: string) =>
      hasNul(name ? named?.[name] : values[position++]) ? `CAST(${parameter} AS TEXT)` : parameter,
    );
    return withErrorCode(() => execute(this.compile(source), bound));
  }

  private toRow(row: unknown[]): Row {
    for (const at of this.textColumns) {
      const value = row[at];
      if (value instanceof Uint8Array) row[at] = Buffer.from(value).toString();
    }
    if (this.shape !== "object") return (this.shape === "array" ? row : row[0]) as Row;
    const object: Record<string, unknown> = {};
    for (const [at, name] of this.names.entries()) object[name] = row[at];
    return object as Row;
  }
}

/** Points at the attached file the statements that would otherwise mean the main database. */
function qualify(source: string): string {
  return source
    .replace(/\b(?:CREATE (?:UNIQUE |VIRTUAL )?(?:TABLE|INDEX|VIEW|TRIGGER)(?: IF NOT EXISTS)?|PRAGMA) /g, "$&file.")
    .replace(/^VACUUM\b/, "VACUUM file");
}

function hasNul(value: unknown): value is string {
  return typeof value === "string" && value.includes("\0");
}

function toBindable(value: unknown): unknown {
  return hasNul(value) ? Buffer.from(value) : (value ?? null);
}

function withErrorCode<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (errorCode(error) !== "ERR_SQLITE_ERROR") throw error;
    const { errcode, message } = error as Error & { errcode?: number };
    const known = ERRORS.find(([, number, wording]) =>
      errcode === undefined ? wording?.test(message) : number === errcode || number === (errcode & 0xff),
    );
    throw Object.assign(error as Error, { code: known?.[0] ?? "SQLITE_ERROR" });
  }
}
