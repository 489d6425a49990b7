/** Stores a document's text, outline and chunks. Its title, summary and keywords are in its note. */

import { type Database, sql } from "../store/sqlite.ts";
import type { DocumentChunk, ParsedDocument } from "./document.ts";

type DocumentBody = Pick<ParsedDocument, "text" | "sections" | "references" | "chunks">;

export function storeBody(memory: Database, note: number, { text, sections, references, chunks }: DocumentBody): void {
  const outline = JSON.stringify({ sections, references });
  sql(memory, "INSERT OR REPLACE INTO documents VALUES (?, ?, ?)").run(note, outline, text);
  sql(memory, "DELETE FROM chunks WHERE note = ?").run(note);
  chunks.forEach(({ text, ...place }, position) => {
    sql(memory, "INSERT INTO chunks VALUES (?, ?, ?, ?)").run(note, position, JSON.stringify(place), text);
  });
}

export function loadBody(memory: Database, note: number): DocumentBody {
  const select = sql<{ outline: string; text: string }>(memory, "SELECT outline, text FROM documents WHERE note = ?");
  const { outline, text } = select.get(note)!;
  const { sections, references } = JSON.parse(outline) as Pick<DocumentBody, "sections" | "references">;
  return { text, sections, references, chunks: loadChunks(memory, note) };
}

/** Returns `count` chunks of a document from the position `first`, or by default all of them. */
export function loadChunks(memory: Database, note: number, first = 0, count = -1): DocumentChunk[] {
  const select = "SELECT place, text FROM chunks WHERE note = ? AND position >= ? ORDER BY position LIMIT ?";
  return sql<{ place: string; text: string }>(memory, select)
    .all(note, first, count)
    .map(({ place, text }) => ({ text, ...(JSON.parse(place) as Omit<DocumentChunk, "text">) }));
}
