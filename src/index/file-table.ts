/** Writes and reads what the index knows of each file, indexed or skipped. */

import type { Site } from "../parse/frameworks/data/site.ts";
import { type Database, sql, writeTransaction } from "../store/sqlite.ts";
import type { Skip } from "../workspace/skip.ts";
import { readMeta, writeMeta } from "./database.ts";
import { deleteEntities, type EntityRow, insertEntities } from "./entity-table.ts";
import type { PackedFacts } from "./facts.ts";
import { mergeSegments, type Segment } from "./segment.ts";
import { insertSegment } from "./segment-table.ts";
import { deleteSites, insertSites } from "./site-table.ts";
import type { IndexedFile } from "./snapshot.ts";

interface AnalysedFile extends Omit<IndexedFile, "id" | "path"> {
  problem?: string;
  entities: EntityRow[];
  segment: Segment;
  facts?: PackedFacts;
  sites?: Site[];
}

/** Holds all that the index stores about a file, or the reason why it is skipped. */
export type Analysis = AnalysedFile | { reason: string };

export interface FileUpdate {
  path: string;
  stamp: string;
  analysis: Analysis;
}

/** Describes a path in the index: an indexed file has a hash, and a skipped one a reason. */
export interface KnownPath {
  path: string;
  stamp: string | null;
  hash: string | null;
  reason: string | null;
}

/** Runs `change` in one transaction, and tells every reader that the index has changed. */
export function changeIndex<Result>(database: Database, change: () => Result): Result {
  return writeTransaction(database, () => {
    writeMeta(database, "generation", generationOf(database) + 1);
    return change();
  });
}

export function generationOf(database: Database): number {
  return readMeta<number>(database, "generation") ?? 0;
}

/** Replaces all records of these files. Their passages become one new segment. */
export function storeFiles(database: Database, updates: FileUpdate[]): void {
  const stored: { id: number; file: AnalysedFile }[] = [];
  for (const { path, stamp, analysis } of updates) {
    removePath(database, path);
    if ("reason" in analysis) storeSkip(database, { path, reason: analysis.reason }, stamp);
    else stored.push({ id: insertFile(database, path, stamp, analysis), file: analysis });
  }
  const nonEmpty = stored.filter(({ file }) => file.entities.length > 0);
  if (nonEmpty.length === 0) return;
  for (const { id, file } of nonEmpty) file.segment.fileIds.fill(id);
  const segmentId = insertSegment(database, mergeSegments(nonEmpty.map(({ file }) => file.segment)));
  for (const { id } of nonEmpty) sql(database, "UPDATE files SET segment_id = ? WHERE id = ?").run(segmentId, id);
}

export function storeSkip(database: Database, { path, reason }: Skip, stamp: string | null = null): void {
  sql(database, "INSERT OR REPLACE INTO skips VALUES (?, ?, ?)").run(path, reason, stamp);
}

/** Removes a file's records. Its passages stay in their segment, deleted, until that is merged. */
export function removePath(database: Database, path: string): void {
  const id = sql<number>(database, "DELETE FROM files WHERE path = ? RETURNING id").pluck().get(path);
  if (id !== undefined) {
    deleteEntities(database, id);
    deleteSites(database, id);
    sql(database, "DELETE FROM facts WHERE file_id = ?").run(id);
  }
  sql(database, "DELETE FROM skips WHERE path = ?").run(path);
}

/** Records that a file was touched without being changed. */
export function updateStamp(database: Database, { path, stamp, hash }: KnownPath): void {
  sql(database, "UPDATE files SET stamp = ? WHERE path = ? AND hash = ?").run(stamp, path, hash);
}

/** Returns the records of these files and of all below these folders; the empty path is the root. */
export function knownPaths(database: Database, within: string[]): Map<string, KnownPath> {
  const records = `SELECT path, stamp, hash, NULL AS reason FROM files UNION ALL SELECT path, stamp, NULL, reason FROM skips`;
  // "0" is the character after "/".
  const below = sql<KnownPath>(
    database,
    `SELECT * FROM (${records}) WHERE path = @path OR (path >= @path || '/' AND path < @path || '0')`,
  );
  const rows = within.includes("")
    ? sql<KnownPath>(database, records).all()
    : within.flatMap((path) => below.all({ path }));
  return new Map(rows.map((row) => [row.path, row]));
}

export function skippedFiles(database: Database): Skip[] {
  return sql<Skip>(database, "SELECT path, reason FROM skips ORDER BY path").all();
}

/** Lists the files that are indexed as plain text, because they could not be parsed. */
export function unparsedFiles(database: Database): Skip[] {
  return sql<Skip>(database, "SELECT path, problem AS reason FROM files WHERE problem NOT NULL ORDER BY path").all();
}

export interface LanguageTotals {
  language: string;
  files: number;
  lines: number;
  entities: number;
}

/** Returns each language's totals, the one with the most lines first. */
export function languageTotals(database: Database): LanguageTotals[] {
  return sql<LanguageTotals>(
    database,
    `SELECT language, count(*) AS files, sum(lines) AS lines, sum(entities) AS entities
     FROM files GROUP BY language ORDER BY 3 DESC, 1`,
  ).all();
}

function insertFile(database: Database, path: string, stamp: string, file: AnalysedFile): number {
  const { hash, language, role, lines, entities, segment, facts, problem = null } = file;
  const insert = sql(
    database,
    `INSERT INTO files (path, hash, stamp, language, role, lines, entities, passages, problem)
     VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)`,
  );
  const passages = segment.fileIds.length;
  const id = Number(
    insert.run(path, hash, stamp, language, role, lines, entities.length, passages, problem).lastInsertRowid,
  );
  insertEntities(database, id, entities);
  insertSites(database, id, entities.length, file.sites ?? []);
  if (facts)
    sql(database, "INSERT INTO facts VALUES (:id, :definitions, :signature, :keys, :body)").run({ id, ...facts });
  return id;
}
