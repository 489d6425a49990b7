/** Opens a workspace's index database. It is derived, so an empty one replaces a missing, corrupt or outdated one. */

import { randomUUID } from "node:crypto";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { packagePath } from "../process/package.ts";
import { withLock } from "../store/lock.ts";
import {
  connect,
  type Database,
  enableWriteAheadLog,
  isCorruption,
  removeDatabase,
  sql,
  writeTransaction,
} from "../store/sqlite.ts";
import { withRepair } from "../util/errors.ts";
import { SEGMENT_ARRAYS } from "./segment.ts";

const SCHEMA = `
  CREATE TABLE meta (key TEXT PRIMARY KEY, value TEXT NOT NULL) WITHOUT ROWID;

  -- A changed file gets a new id, so whatever was derived from an id stays true for as long as the id exists.
  CREATE TABLE files (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    path TEXT NOT NULL UNIQUE,
    hash TEXT NOT NULL,
    stamp TEXT NOT NULL,
    language TEXT NOT NULL,
    role TEXT NOT NULL,
    lines INTEGER NOT NULL,
    entities INTEGER NOT NULL,
    passages INTEGER NOT NULL,
    segment_id INTEGER,
    problem TEXT
  );
  CREATE INDEX files_by_segment ON files (segment_id, passages);

  -- The stamp is set if the file had to be read to find the reason.
  CREATE TABLE skips (path TEXT PRIMARY KEY, reason TEXT NOT NULL, stamp TEXT) WITHOUT ROWID;

  CREATE TABLE entities (
    key INTEGER PRIMARY KEY,
    parent INTEGER,
    kind INTEGER NOT NULL,
    name TEXT NOT NULL,
    qualified_name TEXT,
    signature TEXT NOT NULL,
    doc TEXT NOT NULL,
    language TEXT,
    lead_line INTEGER NOT NULL,
    start_line INTEGER NOT NULL,
    end_line INTEGER NOT NULL,
    return_type TEXT,
    parameter_count INTEGER,
    decorators TEXT,
    exported INTEGER NOT NULL
  );
  CREATE INDEX entities_by_name ON entities (name COLLATE NOCASE);

  -- What a code file declares and refers to. Other files see only what the signature hashes, and find it by its keys.
  CREATE TABLE facts (
    file_id INTEGER PRIMARY KEY,
    definitions INTEGER,
    signature TEXT NOT NULL,
    keys BLOB NOT NULL,
    body BLOB NOT NULL
  );

  -- Each file as the graph last saw it, with the keys that resolving it looked up. Those are null while it is stale.
  CREATE TABLE links (
    path TEXT NOT NULL UNIQUE,
    file_id INTEGER NOT NULL,
    signature TEXT NOT NULL,
    keys BLOB NOT NULL,
    dependencies BLOB,
    targets TEXT,
    edges BLOB
  );

  CREATE TABLE segments (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    passages INTEGER NOT NULL,
    terms TEXT NOT NULL,
    ${Object.keys(SEGMENT_ARRAYS).map((name) => `${name} BLOB NOT NULL`)}
  );`;

/** Another version of code-memory may still be using its own index, so that one is not removed at once. */
const OUTDATED_INDEX_TTL_MS = 24 * 60 * 60 * 1000;

/** Reports a database that opens, but holds something that we cannot have written. */
export class IndexCorruption extends Error {}

export function isIndexCorruption(error: unknown): boolean {
  return error instanceof IndexCorruption || isCorruption(error);
}

export class IndexFile {
  private readonly path: string;
  private readonly lockPath: string;
  private opened?: { database: Database; identity: string | undefined };

  constructor(readonly folder: string) {
    // The build hashes all that shapes an index: the code, the grammars and the model.
    this.path = join(folder, `index-${readFileSync(packagePath("dist", "index-format"), "utf8")}.db`);
    this.lockPath = join(folder, "open.lock");
  }

  /** Connects to the file that is on disk now, as another process may have replaced it since the last call. */
  open(): Database {
    if (this.opened && this.opened.identity === this.identity()) return this.opened.database;
    this.close();
    const remove = (): void => removeDatabase(this.path);
    const database = withLock(this.lockPath, () => withRepair(() => this.connect(), isIndexCorruption, remove));
    this.opened = { database, identity: this.identity() };
    return database;
  }

  exists(): boolean {
    return this.identity() !== undefined;
  }

  /** Removes the corrupt file, unless another process has replaced it already. */
  discard(): void {
    const corrupt = this.opened?.identity;
    this.close();
    withLock(this.lockPath, () => corrupt === this.identity() && removeDatabase(this.path));
  }

  close(): void {
    this.opened?.database.close();
    this.opened = undefined;
  }

  private identity(): string | undefined {
    const stats = statSync(this.path, { bigint: true, throwIfNoEntry: false });
    return stats?.size ? String(stats.ino) : undefined;
  }

  private connect(): Database {
    // A log left behind by a deleted database must not be replayed into the new one.
    if (!this.exists()) removeDatabase(this.path);
    const database = connect(this.path);
    try {
      enableWriteAheadLog(database);
      database.pragma("synchronous = NORMAL");
      database.pragma("journal_size_limit = 8000000");
      // Searches read from segments held in memory, so SQLite's own cache can be small.
      database.pragma("cache_size = -4000");
      if (database.pragma("user_version", { simple: true }) === 0) this.create(database);
      return database;
    } catch (error) {
      database.close();
      throw error;
    }
  }

  private create(database: Database): void {
    writeTransaction(database, () => {
      database.exec(SCHEMA);
      writeMeta(database, "id", randomUUID());
      database.pragma("user_version = 1");
    });
    for (const name of readdirSync(this.folder).filter((name) => /^index-\w+\.db$/.test(name))) {
      const path = join(this.folder, name);
      if (Date.now() - statSync(path).mtimeMs > OUTDATED_INDEX_TTL_MS) removeDatabase(path);
    }
  }
}

export function readMeta<Value>(database: Database, key: string): Value | undefined {
  const json = sql<string>(database, "SELECT value FROM meta WHERE key = ?").pluck().get(key);
  return json === undefined ? undefined : (JSON.parse(json) as Value);
}

export function writeMeta(database: Database, key: string, value: unknown): void {
  sql(database, "INSERT OR REPLACE INTO meta VALUES (?, ?)").run(key, JSON.stringify(value));
}
