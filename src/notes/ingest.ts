/** Stores a parsed document. It is a note too, so it is listed, linked, archived and exported like one. */

import type { ParsedDocument } from "../documents/document.ts";
import { loadBody, storeBody } from "../documents/store.ts";
import { textSimilarity } from "../parse/similarity.ts";
import { sql } from "../store/sqlite.ts";
import { type Note, type NoteStore, normaliseTags } from "./note.ts";
import { indexNote } from "./recall/passages.ts";
import { blankNote } from "./save.ts";
import { addVersion, findNote, generateId, storeNote } from "./table.ts";

interface Origin {
  path?: string;
  /** The title, if the user chose it. */
  title?: string;
}

/** Two texts that only happen to start with the same heading are different documents. */
const MIN_SIMILARITY = 0.5;

/** Stores a document, replacing any from the same file or with the same title. Call it in a transaction. */
export function storeDocument(
  store: NoteStore,
  parsed: ParsedDocument,
  origin: Origin,
  now: string,
): { note: Note; replaced: boolean; embedded: number } {
  const source_id = origin.path === undefined ? undefined : `file:${origin.path}`;
  const existing =
    source_id === undefined ? findPasted(store, parsed, origin) : findNote(store, "source_id", source_id);
  const base = existing ?? { ...blankNote(generateId(store, "d"), now), category: "document", source_id };
  if (existing && !(source_id && existing.document)) {
    // Pasted text may exist nowhere else.
    const content = existing.document ? loadBody(store.memory, existing.key).text : existing.content;
    if (content !== parsed.text) addVersion(store, existing, { ...existing, content, replaced_at: now });
  }
  const note = storeNote(store, {
    ...base,
    content: parsed.summary,
    tags: base.tags_inferred
      ? normaliseTags(parsed.keywords.map((keyword) => keyword.slice(0, 40).replace(/[,;]/g, " ")))
      : base.tags,
    document: { title: parsed.title, format: parsed.format },
    updated_at: now,
    archived_at: undefined,
  });
  storeBody(store.memory, note.key, parsed);
  return { note, replaced: existing !== undefined, embedded: indexNote(store, note) };
}

function findPasted(store: NoteStore, { title, text }: ParsedDocument, origin: Origin): Note | undefined {
  const select = "SELECT key FROM notes WHERE workspace_id = ? AND source_id IS NULL AND document ->> 'title' = ?";
  const keys = sql<number>(store.memory, select).pluck().all(store.workspaceId, title);
  const similarityTo = (key: number): number => textSimilarity(loadBody(store.memory, key).text, text, "text");
  const key = keys.find((key) => origin.title || similarityTo(key) >= MIN_SIMILARITY);
  return findNote(store, "key", key);
}
