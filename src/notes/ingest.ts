/** Stores a parsed document. It is a note too, so it is listed, linked, archived and exported like one. */

import type { ParsedDocument } from "../documents/document.ts";
import { bodyOf, storeBody } from "../documents/store.ts";
import { sql } from "../store/sqlite.ts";
import { type Note, type Notebook, normalTags } from "./note.ts";
import { indexNote } from "./recall/passages.ts";
import { blankNote } from "./save.ts";
import { likeness } from "./similarity.ts";
import { addVersion, freeId, noteWith, storeNote } from "./table.ts";

interface Origin {
  path?: string;
  /** The title, if the user chose it. */
  title?: string;
}

/** Two texts that only happen to start with the same heading are different documents. */
const SAME_TEXT_LIKENESS = 0.5;

/** Stores a document, replacing any from the same file or with the same title. Call it in a transaction. */
export function storeDocument(
  book: Notebook,
  parsed: ParsedDocument,
  origin: Origin,
  now: string,
): { note: Note; replaced: boolean; embedded: number } {
  const source_id = origin.path === undefined ? undefined : `file:${origin.path}`;
  const earlier = source_id === undefined ? pastedBefore(book, parsed, origin) : noteWith(book, "source_id", source_id);
  const base = earlier ?? { ...blankNote(freeId(book, "d"), now), category: "document", source_id };
  if (earlier && !(source_id && earlier.document)) {
    // Pasted text may exist nowhere else.
    const content = earlier.document ? bodyOf(book.memory, earlier.key).text : earlier.content;
    if (content !== parsed.text) addVersion(book, earlier, { ...earlier, content, replaced_at: now });
  }
  const note = storeNote(book, {
    ...base,
    content: parsed.summary,
    tags: base.tags_inferred
      ? normalTags(parsed.keywords.map((keyword) => keyword.slice(0, 40).replace(/[,;]/g, " ")))
      : base.tags,
    document: { title: parsed.title, format: parsed.format },
    updated_at: now,
    archived_at: undefined,
  });
  storeBody(book.memory, note.key, parsed);
  return { note, replaced: earlier !== undefined, embedded: indexNote(book, note) };
}

function pastedBefore(book: Notebook, { title, text }: ParsedDocument, origin: Origin): Note | undefined {
  const select = "SELECT key FROM notes WHERE workspace_id = ? AND source_id IS NULL AND document ->> 'title' = ?";
  const keys = sql<number>(book.memory, select).pluck().all(book.workspaceId, title);
  const similarityTo = (key: number): number => likeness(bodyOf(book.memory, key).text, text, "text");
  const key = keys.find((key) => origin.title || similarityTo(key) >= SAME_TEXT_LIKENESS);
  return noteWith(book, "key", key);
}
