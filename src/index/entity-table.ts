/** Stores and finds entities. An entity's key joins its file's id with its position in that file. */

import { ENTITY_KINDS, type Entity } from "../parse/entity.ts";
import { type Database, sql } from "../store/sqlite.ts";
import { contentHash } from "../util/hash.ts";

export interface IndexedEntity extends Entity {
  /** The entity's id until its file changes. `stableId` gives one that lasts. */
  key: number;
  path: string;
}

/** Holds an entity's columns after its key, in table order. Arrays cross between processes faster than objects. */
export type EntityRow = [
  parent: number | null,
  kind: number,
  name: string,
  qualifiedName: string | null,
  signature: string,
  doc: string,
  language: string | null,
  leadLine: number,
  startLine: number,
  endLine: number,
  returnType: string | null,
  parameterCount: number | null,
  decorators: string | null,
  exported: number,
];

type SelectedRow = [path: string, fileLanguage: string, key: number, ...EntityRow];

export const KEYS_PER_FILE = 2 ** 16;
const SELECT = `SELECT files.path, files.language, entities.* FROM entities JOIN files ON files.id = key / ${KEYS_PER_FILE}`;

export function entityKey(fileId: number, position: number): number {
  return fileId * KEYS_PER_FILE + position;
}

export function fileIdOf(key: number): number {
  return Math.floor(key / KEYS_PER_FILE);
}

export function entityAt(database: Database, key: number): IndexedEntity | undefined {
  return select(database, "WHERE key = ?", key)[0];
}

/** Returns a file's entities in their stored order, which `parent` refers to. */
export function entitiesOfFile(database: Database, fileId: number): IndexedEntity[] {
  return select(database, "WHERE key >= ? AND key < ? ORDER BY key", entityKey(fileId, 0), entityKey(fileId + 1, 0));
}

/** Returns the entities with this name in any letter case, ordered by path and line. */
export function entitiesNamed(database: Database, name: string): IndexedEntity[] {
  return select(database, "WHERE name = ? COLLATE NOCASE ORDER BY files.path, start_line", name);
}

/** Returns only the keys of `entitiesNamed`, which cost far less when a name has thousands. */
export function keysNamed(database: Database, name: string): number[] {
  return sql<number>(database, "SELECT key FROM entities WHERE name = ? COLLATE NOCASE").pluck().all(name);
}

/** Returns an id that survives edits and line shifts. Same-named entities in a file are told apart by their order. */
export function stableId(database: Database, entity: IndexedEntity): string {
  const ordinal = sql<number>(
    database,
    "SELECT count(*) FROM entities WHERE name = ? COLLATE NOCASE AND key >= ? AND key < ? AND coalesce(qualified_name, name) = ?",
  )
    .pluck()
    .get(entity.name, entityKey(fileIdOf(entity.key), 0), entity.key, entity.qualifiedName);
  return contentHash(`${entity.path}\0${entity.qualifiedName}\0${ordinal}`).slice(0, 16);
}

export function insertEntities(database: Database, fileId: number, rows: EntityRow[]): void {
  const insert = sql(database, "INSERT INTO entities VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)");
  rows.forEach((row, position) => {
    insert.run(entityKey(fileId, position), row);
  });
}

export function deleteEntities(database: Database, fileId: number): void {
  sql(database, "DELETE FROM entities WHERE key >= ? AND key < ?").run(entityKey(fileId, 0), entityKey(fileId + 1, 0));
}

/** Makes an entity's row. What repeats the name or the file's language is left out, to keep the index small. */
export function toRow(entity: Entity, fileLanguage: string): EntityRow {
  return [
    entity.parent ?? null,
    ENTITY_KINDS.indexOf(entity.kind),
    entity.name,
    entity.qualifiedName === entity.name ? null : entity.qualifiedName,
    entity.signature,
    entity.doc,
    entity.language === fileLanguage ? null : entity.language,
    entity.leadLine,
    entity.startLine,
    entity.endLine,
    entity.returnType ?? null,
    entity.parameterCount ?? null,
    entity.decorators.length > 0 ? JSON.stringify(entity.decorators) : null,
    Number(entity.exported),
  ];
}

function select(database: Database, clauses: string, ...values: unknown[]): IndexedEntity[] {
  return sql<SelectedRow>(database, `${SELECT} ${clauses}`).raw().all(values).map(fromRow);
}

function fromRow(row: SelectedRow): IndexedEntity {
  const [path, fileLanguage, key, parent, kind, name, qualifiedName, signature, doc, language, ...rest] = row;
  const [leadLine, startLine, endLine, returnType, parameterCount, decorators, exported] = rest;
  return {
    key,
    path,
    kind: ENTITY_KINDS[kind]!,
    name,
    qualifiedName: qualifiedName ?? name,
    signature,
    doc,
    language: language ?? fileLanguage,
    parent: parent ?? undefined,
    leadLine,
    startLine,
    endLine,
    returnType: returnType ?? undefined,
    parameterCount: parameterCount ?? undefined,
    decorators: decorators === null ? [] : (JSON.parse(decorators) as string[]),
    exported: exported === 1,
  };
}
