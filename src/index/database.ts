/** Opens a workspace's index database. It is derived, so an empty one replaces a missing, corrupt or outdated one. */

import { randomUUID } from "node:crypto";
import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { ENTITY_KINDS } from "../parse/entity.ts";
import { packagePath } from "../process/package.ts";
import { withLock } from "../store/lock.ts";
import { connect, type Database, enableWriteAheadLog, isCorruption, sql, writeTransaction } from "../store/sqlite.ts";
import { withRepair } from "../util/errors.ts";
import { deleteUnusedIndexes, discardIndex, indexPathIn, isDiscarded } from "./folder.ts";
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
  CREATE INDEX routes ON entities (key) WHERE kind = ${ENTITY_KINDS.indexOf("route")};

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
    edges BLOB,
    unresolved TEXT
  );
  CREATE INDEX links_with_unresolved ON links (path) WHERE unresolved NOT NULL;

  CREATE TABLE segments (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    passages INTEGER NOT NULL,
    terms TEXT NOT NULL,
    ${Object.keys(SEGMENT_ARRAYS).map((name) => `${name} BLOB NOT NULL`)}
  );`;

/** Reports a database that opens, but holds something that we cannot have written. */
export class IndexCorruption extends Error {}

export function isIndexCorruption(error: unknown): boolean {
  return error instanceof IndexCorruption || isCorruption(error);
}

export class IndexFile {
  private readonly format: string;
  private readonly lockPath: string;
  private opened?: { database: Database; identity: string | undefined };

  constructor(readonly folder: string) {
    // The build hashes all that shapes an index: the code, the grammars and the model.
    this.format = readFileSync(packagePath("dist", "index-format"), "utf8");
    this.lockPath = join(folder, "open.lock");
  }

  /** Connects to the file that is on disk now, as another process may have replaced it since the last call. */
  open(): Database {
    if (this.isOpenedCurrent()) return this.opened!.database;
    this.close();
    this.opened = withLock(this.lockPath, () => {
      deleteUnusedIndexes(this.folder, this.format);
      const database = withRepair(
        () => this.connect(),
        isIndexCorruption,
        () => discardIndex(this.path()),
      );
      return { database, identity: identityOf(database.name) };
    });
    return this.opened.database;
  }

  exists(): boolean {
    return this.isOpenedCurrent() || identityOf(this.path()) !== undefined;
  }

  /** Discards the corrupt file, unless another process has replaced it already. */
  discard(): void {
    if (this.opened === undefined) return;
    const [path, corrupt] = [this.opened.database.name, this.opened.identity];
    this.close();
    withLock(this.lockPath, () => corrupt === identityOf(path) && discardIndex(path));
  }

  close(): void {
    this.opened?.database.close();
    this.opened = undefined;
  }

  private path(): string {
    return indexPathIn(this.folder, this.format);
  }

  private isOpenedCurrent(): boolean {
    return this.opened?.identity !== undefined && this.opened.identity === identityOf(this.opened.database.name);
  }

  private connect(): Database {
    // A log left behind by a deleted database must not be replayed into the new one.
    if (identityOf(this.path()) === undefined) discardIndex(this.path());
    const database = connect(this.path());
    try {
      enableWriteAheadLog(database);
      database.pragma("synchronous = NORMAL");
      database.pragma("journal_size_limit = 8000000");
      // Searches read from segments held in memory, so SQLite's own cache can be small.
      database.pragma("cache_size = -4000");
      if (database.pragma("user_version", { simple: true }) === 0) createSchema(database);
      return database;
    } catch (error) {
      database.close();
      throw error;
    }
  }
}

/** Tells the file from a later one of the same name. One that is missing, empty or discarded has no identity. */
function identityOf(path: string): string | undefined {
  const stats = statSync(path, { bigint: true, throwIfNoEntry: false });
  return stats?.size && !isDiscarded(path) ? String(stats.ino) : undefined;
}

function createSchema(database: Database): void {
  writeTransaction(database, () => {
    database.exec(SCHEMA);
    writeMeta(database, "id", randomUUID());
    database.pragma("user_version = 1");
  });
}

export function readMeta<Value>(database: Database, key: string): Value | undefined {
  const json = sql<string>(database, "SELECT value FROM meta WHERE key = ?").pluck().get(key);
  return json === undefined ? undefined : (JSON.parse(json) as Value);
}

export function writeMeta(database: Database, key: string, value: unknown): void {
  sql(database, "INSERT OR REPLACE INTO meta VALUES (?, ?)").run(key, JSON.stringify(value));
}
