/** Writes and reads what the index knows of each file, indexed or skipped. */

import type { Site } from "../parse/frameworks/data/site.ts";
import { type Database, sql, writeTransaction } from "../store/sqlite.ts";
import type { FileRole } from "../workspace/file-role.ts";
import type { RoleEvidence } from "../workspace/roles/evidence.ts";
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
  evidence: RoleEvidence;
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

type RoleRow = Pick<IndexedFile, "id" | "path" | "language" | "role"> & { evidence: string };

const ROLE_COLUMNS = "id, path, language, role, evidence";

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
    if ("reason" in analysis) {
      removePath(database, path);
      storeSkip(database, { path, reason: analysis.reason }, stamp);
      continue;
    }
    // A file keeps its role until all roles are decided again, which only new evidence calls for.
    const earlier = deleteRecords(database, path);
    if (earlier?.evidence !== JSON.stringify(analysis.evidence) || earlier.language !== analysis.language)
      markRolesStale(database);
    const file = { ...analysis, role: earlier?.role ?? analysis.role };
    stored.push({ id: insertFile(database, path, stamp, file), file });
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
  if (deleteRecords(database, path)) markRolesStale(database);
}

/** Returns the file's row, if it was indexed. */
function deleteRecords(database: Database, path: string): RoleRow | undefined {
  const row = sql<RoleRow>(database, `DELETE FROM files WHERE path = ? RETURNING ${ROLE_COLUMNS}`).get(path);
  if (row) {
    deleteEntities(database, row.id);
    deleteSites(database, row.id);
    sql(database, "DELETE FROM facts WHERE file_id = ?").run(row.id);
  }
  sql(database, "DELETE FROM skips WHERE path = ?").run(path);
  return row;
}

/** Tells whether a file has come or gone, or its evidence has changed, since `storeRoles`. */
export function areRolesStale(database: Database): boolean {
  return readMeta<boolean>(database, "staleRoles") === true;
}

function markRolesStale(database: Database): void {
  writeMeta(database, "staleRoles", true);
}

export function filesWithEvidence(database: Database): (Omit<RoleRow, "evidence"> & { evidence: RoleEvidence })[] {
  const rows = sql<RoleRow>(database, `SELECT ${ROLE_COLUMNS} FROM files ORDER BY path`).all();
  return rows.map((row) => ({ ...row, evidence: JSON.parse(row.evidence) as RoleEvidence }));
}

/** Stores the roles that have changed, after all have been decided. */
export function storeRoles(database: Database, changed: { id: number; role: FileRole }[]): void {
  for (const { id, role } of changed) sql(database, "UPDATE files SET role = ? WHERE id = ?").run(role, id);
  if (changed.length > 0) writeMeta(database, "rolesChanged", generationOf(database));
  writeMeta(database, "staleRoles", false);
}

/** Returns the last generation in which a file's role changed while its id stayed. */
export function rolesChangedIn(database: Database): number {
  return readMeta<number>(database, "rolesChanged") ?? 0;
}

/** Returns the number of files of each role, the most common first. */
export function roleTotals(database: Database): { role: FileRole; files: number }[] {
  const totals = "SELECT role, count(*) AS files FROM files GROUP BY role ORDER BY 2 DESC, 1";
  return sql<{ role: FileRole; files: number }>(database, totals).all();
}

/** Returns the paths of the files of this name, whether they are indexed or skipped. */
export function pathsNamed(database: Database, name: string): string[] {
  const isNamed =
    "substr(path, -length(@name)) = @name AND (path = @name OR substr(path, -length(@name) - 1, 1) = '/')";
  const paths = `SELECT path FROM files WHERE ${isNamed} UNION ALL SELECT path FROM skips WHERE ${isNamed}`;
  return sql<string>(database, paths).pluck().all({ name });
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
    `INSERT INTO files (path, hash, stamp, language, role, evidence, lines, entities, passages, problem)
     VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`,
  );
  const passages = segment.fileIds.length;
  const evidence = JSON.stringify(file.evidence);
  const id = Number(
    insert.run(path, hash, stamp, language, role, evidence, lines, entities.length, passages, problem).lastInsertRowid,
  );
  insertEntities(database, id, entities);
  insertSites(database, id, entities.length, file.sites ?? []);
  if (facts)
    sql(database, "INSERT INTO facts VALUES (:id, :definitions, :signature, :keys, :body)").run({ id, ...facts });
  return id;
}
