/** Maintains the search index of notes and documents: terms and a vector for each passage. It can all be rebuilt. */

import { loadChunks } from "../../documents/store.ts";
import { builtinModel } from "../../embed/builtin.ts";
import { quantise } from "../../embed/vector.ts";
import { maskSecrets } from "../../secrets/mask.ts";
import { sql, writeTransaction } from "../../store/sqlite.ts";
import { countTerms, termsOf } from "../../terms/terms.ts";
import { groupBy } from "../../util/collections.ts";
import { contentHash } from "../../util/hash.ts";
import { VectorMatrix } from "../../vectors/matrix.ts";
import { anchorsOf } from "../anchors/table.ts";
import type { Note, NoteStore } from "../note.ts";
import { findNote } from "../table.ts";

export interface NotePassage {
  text: string;
  /** Words that describe the text without being part of it: tags and symbols, or a title and headings. */
  context: string;
}

/** Splits a note into passages, since a long note would otherwise hold a word of every question. */
const NOTE_PASSAGE = /.{1,1200}$|.{400,1200}(?:\n|[.!?] )|.{400,1200}\s|.{1,1200}/gsu;

/** Returns all the passages of a note or document, or only the one at `position`. */
export function passagesOf(store: NoteStore, note: Note, position?: number): NotePassage[] {
  const { document } = note;
  if (document) {
    const chunks = loadChunks(store.memory, note.key, position, position === undefined ? undefined : 1);
    return chunks.map(({ text, headings }) => ({
      text,
      context: [...new Set([document.title, ...headings])].join(" "),
    }));
  }
  const symbols = anchorsOf(store, note.key).flatMap(({ written, explicit }) => (explicit ? [written] : []));
  const context = [...(note.tags_inferred ? [] : note.tags), ...symbols].join(" ");
  const parts = maskSecrets(note.content).match(NOTE_PASSAGE)!;
  return (position === undefined ? parts : parts.slice(position, position + 1)).map((text) => ({ text, context }));
}

/** Syncs a note's passages, and returns how many had to be embedded. Call it in a transaction. */
export function indexNote(store: NoteStore, note: Note): number {
  const { memory, workspaceId } = store;
  const model = builtinModel();
  const select = "SELECT key, model, hash FROM passages WHERE note = ?";
  const rows = sql<{ key: number; model: string; hash: string }>(memory, select).all(note.key);
  const unused = new Set(rows.map(({ key }) => key));
  const current = rows.filter((row) => row.model === model.id);
  const reusable = groupBy(current, ({ hash }) => hash);

  let embedded = 0;
  passagesOf(store, note).forEach(({ text, context }, position) => {
    const fullText = `${text}\n${context}`;
    const hash = contentHash(fullText);
    const reusedKey = reusable.get(hash)?.pop()?.key;
    if (reusedKey !== undefined) {
      unused.delete(reusedKey);
      sql(memory, "UPDATE passages SET position = ? WHERE key = ?").run(position, reusedKey);
      return;
    }
    const vector = new Int8Array(model.dimensions);
    const scale = Float32Array.of(quantise(model.embed(countTerms(fullText)), vector));
    const insert = sql(memory, "INSERT INTO passages VALUES (NULL, ?, ?, ?, ?, ?, ?, ?)");
    const { lastInsertRowid } = insert.run(workspaceId, note.key, position, model.id, hash, scale, vector);
    const terms = termsOf(fullText).join(" ");
    sql(memory, "INSERT INTO passage_terms (rowid, terms) VALUES (?, ?)").run(lastInsertRowid, terms);
    embedded++;
  });
  for (const key of unused) sql(memory, "DELETE FROM passages WHERE key = ?").run(key);
  return embedded;
}

/** Re-embeds the passages that another model embedded. */
export function syncEmbeddings(store: NoteStore): void {
  const outdated = sql<number>(
    store.memory,
    `SELECT note FROM passages WHERE workspace_id = @workspace AND model < @model
     UNION ALL SELECT note FROM passages WHERE workspace_id = @workspace AND model > @model`,
  ).pluck();
  const values = { workspace: store.workspaceId, model: builtinModel().id };
  if (outdated.get(values) === undefined) return;
  writeTransaction(store.memory, () => {
    for (const key of new Set(outdated.all(values))) indexNote(store, findNote(store, "key", key)!);
  });
}

/**
 * Returns the vectors of all unarchived notes. As one row they load fast enough to need no cache, which every other
 * process's writes would have to invalidate.
 */
export function loadVectors(
  { memory, workspaceId }: NoteStore,
  category?: string,
): { keys: number[]; matrix: VectorMatrix } {
  const { keys, scales, vectors } = sql<{ keys: string; scales: Uint8Array | null; vectors: Uint8Array | null }>(
    memory,
    `SELECT json_group_array(key) AS keys,
       CAST(group_concat(scale, '') AS BLOB) AS scales, CAST(group_concat(vector, '') AS BLOB) AS vectors
     FROM passages WHERE workspace_id = @workspaceId AND model = @model
       AND note NOT IN (SELECT key FROM notes WHERE workspace_id = @workspaceId AND archived_at NOT NULL)
       AND (@category IS NULL OR (SELECT category FROM notes WHERE notes.key = note) = @category)`,
  ).get({ workspaceId, model: builtinModel().id, category: category ?? null })!;
  const bytes = vectors ? new Int8Array(vectors.buffer, vectors.byteOffset, vectors.length) : new Int8Array();
  const matrix = new VectorMatrix(bytes, new Float32Array(new Uint8Array(scales ?? []).buffer));
  return { keys: JSON.parse(keys) as number[], matrix };
}

/** Returns the keys of the passages, in any workspace, that hold these terms consecutively. */
export function passagesWithPhrase({ memory }: NoteStore, terms: readonly string[]): number[] {
  const select = sql<string>(memory, "SELECT json_group_array(rowid) FROM passage_terms WHERE terms MATCH ?");
  return JSON.parse(select.pluck().get(`"${terms.join(" ")}"`)!) as number[];
}

/** Returns the keys of the workspace's notes and documents that hold these terms consecutively. */
export function notesWithPhrase(store: NoteStore, terms: readonly string[]): number[] {
  const select = "SELECT note FROM json_each(?) CROSS JOIN passages ON passages.key = value WHERE workspace_id = ?";
  return sql<number>(store.memory, select)
    .pluck()
    .all(JSON.stringify(passagesWithPhrase(store, terms)), store.workspaceId);
}

export function passageKeysOf({ memory }: NoteStore, note: number): number[] {
  return sql<number>(memory, "SELECT key FROM passages WHERE note = ?").pluck().all(note);
}

export function locatePassage({ memory }: NoteStore, key: number): { note: number; position: number } {
  return sql<{ note: number; position: number }>(memory, "SELECT note, position FROM passages WHERE key = ?").get(key)!;
}

export function loadVocabulary({ memory }: NoteStore): string[] {
  return sql<string>(memory, "SELECT term FROM passage_vocabulary").pluck().all();
}
