/** Reads and writes the rows of notes and of their earlier versions. */

import { randomInt } from "node:crypto";
import { sql } from "../store/sqlite.ts";
import { UserError } from "../util/errors.ts";
import { oneLine } from "../util/format.ts";
import type { Note, Notebook, NoteFields, Version } from "./note.ts";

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
export function noteCalled(book: Notebook, written: string): Note {
  const note = noteWith(book, "id", written.trim()) ?? noteWith(book, "source_id", written);
  if (note) return note;
  throw new UserError(`This workspace has no note or document "${oneLine(written, 80)}". The list action gives ids.`);
}

export function noteWith(book: Notebook, column: "key" | "id" | "source_id", value: unknown): Note | undefined {
  return selectNotes(book, `AND ${column} = ?`, value)[0];
}

export function allNotes(book: Notebook): Note[] {
  return selectNotes(book, "ORDER BY created_at, id");
}

export function hasNotes({ memory, workspaceId }: Notebook): boolean {
  return sql(memory, "SELECT 1 FROM notes WHERE workspace_id = ?").get(workspaceId) !== undefined;
}

export function countNotes({ memory, workspaceId }: Notebook): { notes: number; documents: number } {
  const counts = "SELECT count(*) - count(document) AS notes, count(document) AS documents FROM notes";
  return sql<{ notes: number; documents: number }>(memory, `${counts} WHERE workspace_id = ?`).get(workspaceId)!;
}

/** Returns an unused id. Digits cost fewer tokens than letters, and there are enough that two teams seldom collide. */
export function freeId(book: Notebook, prefix: "n" | "d"): string {
  const id = `${prefix}${randomInt(1e11, 1e12)}`;
  return noteWith(book, "id", id) ? freeId(book, prefix) : id;
}

/** Adds the note, or overwrites the one with its id. */
export function storeNote({ memory, workspaceId }: Notebook, fields: NoteFields): Note {
  const upsert = `INSERT INTO notes (workspace_id, ${COLUMNS}) VALUES (?, ${COLUMNS.map(() => "?")})
    ON CONFLICT (workspace_id, id) DO UPDATE SET ${COLUMNS.map((column) => `${column} = excluded.${column}`)}
    RETURNING key`;
  const values = COLUMNS.map((column) => storedValue(fields[column]));
  return { ...fields, key: sql<number>(memory, upsert).pluck().get(workspaceId, values)! };
}

/** Deletes a note with its versions, links, anchors, chunks and passages. */
export function deleteNote({ memory }: Notebook, note: Note): void {
  sql(memory, "DELETE FROM notes WHERE key = ?").run(note.key);
}

/** Returns a note's earlier versions, oldest first. */
export function historyOf({ memory }: Notebook, note: Note): Version[] {
  const select = "SELECT content, category, tags, importance, replaced_at FROM note_history WHERE note = ?";
  return sql<Version & { tags: string }>(memory, `${select} ORDER BY replaced_at, rowid`)
    .all(note.key)
    .map((version) => ({ ...version, tags: JSON.parse(version.tags) as string[] }));
}

export function addVersion({ memory }: Notebook, note: Note, version: Version): void {
  const { replaced_at, category, tags, importance, content } = version;
  const insert = sql(memory, "INSERT INTO note_history VALUES (?, ?, ?, ?, ?, ?)");
  insert.run(note.key, replaced_at, category, JSON.stringify(tags), importance, content);
}

/** Returns the note as it was at that time. */
export function noteAsOf(book: Notebook, note: Note, instant: string): Note {
  const history = historyOf(book, note);
  const at = history.findIndex(({ replaced_at }) => replaced_at > instant);
  if (at < 0) return note;
  const { replaced_at: _, ...wording } = history[at]!;
  return { ...note, ...wording, updated_at: history[at - 1]?.replaced_at ?? note.created_at };
}

function selectNotes({ memory, workspaceId }: Notebook, clauses: string, ...values: unknown[]): Note[] {
  return sql<Row>(memory, `SELECT key, ${COLUMNS} FROM notes WHERE workspace_id = ? ${clauses}`)
    .all(workspaceId, values)
    .map(fromRow);
}

function storedValue(value: NoteFields[keyof NoteFields]): string | number | null {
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
