/** Reads and writes the rows of notes and of their earlier versions. */

import { randomInt } from "node:crypto";
import { sql } from "../store/sqlite.ts";
import { UserError } from "../util/errors.ts";
import { oneLine } from "../util/format.ts";
import type { Note, NoteFields, NoteStore, NoteVersion } from "./note.ts";

type Row = Record<keyof Note, unknown>;

const COLUMNS = [
  "id",
  "source_id",
  "category",
  "tags",
  "tags_inferred",
  "importance",
  "created_at",
  "updated_at",
  "confirmed_at",
  "archived_at",
  "document",
  "content",
] as const;

/** Returns the note with this id, or else with this source id. Throws a `UserError` if there is none. */
export function requireNote(store: NoteStore, name: string): Note {
  const note = findNote(store, "id", name.trim()) ?? findNote(store, "source_id", name);
  if (note) return note;
  throw new UserError(
    `This workspace has no note or document "${oneLine(name, 80)}". list_memory or \`notes list\` gives ids.`,
  );
}

export function findNote(store: NoteStore, column: "key" | "id" | "source_id", value: unknown): Note | undefined {
  return selectNotes(store, `AND ${column} = ?`, value)[0];
}

export function allNotes(store: NoteStore): Note[] {
  return selectNotes(store, "ORDER BY created_at, id");
}

export function hasNotes({ memory, workspaceId }: NoteStore): boolean {
  return sql(memory, "SELECT 1 FROM notes WHERE workspace_id = ?").get(workspaceId) !== undefined;
}

export function countNotes({ memory, workspaceId }: NoteStore): { notes: number; documents: number } {
  const counts = "SELECT count(*) - count(document) AS notes, count(document) AS documents FROM notes";
  return sql<{ notes: number; documents: number }>(memory, `${counts} WHERE workspace_id = ?`).get(workspaceId)!;
}

/** Returns an unused id. Digits cost fewer tokens than letters, and there are enough that two teams seldom collide. */
export function generateId(store: NoteStore, prefix: "n" | "d"): string {
  const id = `${prefix}${randomInt(1e11, 1e12)}`;
  return findNote(store, "id", id) ? generateId(store, prefix) : id;
}

/** Adds the note, or overwrites the one with its id. */
export function storeNote({ memory, workspaceId }: NoteStore, fields: NoteFields): Note {
  const upsert = `INSERT INTO notes (workspace_id, ${COLUMNS}) VALUES (?, ${COLUMNS.map(() => "?")})
    ON CONFLICT (workspace_id, id) DO UPDATE SET ${COLUMNS.map((column) => `${column} = excluded.${column}`)}
    RETURNING key`;
  const values = COLUMNS.map((column) => toColumnValue(fields[column]));
  return { ...fields, key: sql<number>(memory, upsert).pluck().get(workspaceId, values)! };
}

/** Deletes a note with its versions, links, anchors, chunks and passages. */
export function deleteNote({ memory }: NoteStore, note: Note): void {
  sql(memory, "DELETE FROM notes WHERE key = ?").run(note.key);
}

/** Returns a note's earlier versions, oldest first. */
export function historyOf({ memory }: NoteStore, note: Note): NoteVersion[] {
  const select = "SELECT content, category, tags, importance, replaced_at FROM note_history WHERE note = ?";
  return sql<NoteVersion & { tags: string }>(memory, `${select} ORDER BY replaced_at, rowid`)
    .all(note.key)
    .map((version) => ({ ...version, tags: JSON.parse(version.tags) as string[] }));
}

export function addVersion({ memory }: NoteStore, note: Note, version: NoteVersion): void {
  const { replaced_at, category, tags, importance, content } = version;
  const insert = sql(memory, "INSERT INTO note_history VALUES (?, ?, ?, ?, ?, ?)");
  insert.run(note.key, replaced_at, category, JSON.stringify(tags), importance, content);
}

/** Returns the note as it was at that time. */
export function noteAsOf(store: NoteStore, note: Note, timestamp: string): Note {
  const history = historyOf(store, note);
  const at = history.findIndex(({ replaced_at }) => replaced_at > timestamp);
  if (at < 0) return note;
  const { replaced_at: _, ...fields } = history[at]!;
  return { ...note, ...fields, updated_at: history[at - 1]?.replaced_at ?? note.created_at };
}

function selectNotes({ memory, workspaceId }: NoteStore, clauses: string, ...values: unknown[]): Note[] {
  return sql<Row>(memory, `SELECT key, ${COLUMNS} FROM notes WHERE workspace_id = ? ${clauses}`)
    .all(workspaceId, values)
    .map(fromRow);
}

function toColumnValue(value: NoteFields[keyof NoteFields]): string | number | null {
  if (typeof value === "object") return JSON.stringify(value);
  return typeof value === "boolean" ? Number(value) : (value ?? null);
}

function fromRow(row: Row): Note {
  const note = Object.fromEntries(Object.entries(row).filter(([, value]) => value !== null));
  note.tags = JSON.parse(row.tags as string);
  note.tags_inferred = row.tags_inferred === 1;
  if (row.document !== null) note.document = JSON.parse(row.document as string);
  return note as unknown as Note;
}
