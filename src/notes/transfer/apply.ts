/** Adds imported notes to a workspace: all of them, or none. */

import { storeBody } from "../../documents/store.ts";
import { sql, write } from "../../store/sqlite.ts";
import { UserError } from "../../util/errors.ts";
import { oneLine } from "../../util/format.ts";
import { anchorsFor } from "../anchors/mentions.ts";
import { type AnchorFields, replaceAnchors } from "../anchors/table.ts";
import { addLink, closesCircle } from "../links.ts";
import type { Note, Notebook, NoteFields } from "../note.ts";
import { indexNote } from "../recall/passages.ts";
import { absorb, blankNote, keepVersion, reworded } from "../save.ts";
import { addVersion, historyOf, noteWith, storeNote } from "../table.ts";
import { type Incoming, idFor, importError, type NoteRecord } from "./record.ts";

export type ConflictRule = "skip" | "replace" | "merge" | "fail";
export type ImportCounts = Record<Outcome | "links", number>;

type Outcome = "added" | "skipped" | "replaced" | "merged";

class DryRun extends Error {}

/** Imports the entries. Two notes conflict if they share an id or a source id. A dry run is rolled back at the end. */
export function importNotes(book: Notebook, incoming: Incoming[], rule: ConflictRule, dryRun: boolean): ImportCounts {
  const now = new Date().toISOString();
  const counts: ImportCounts = { added: 0, replaced: 0, merged: 0, skipped: 0, links: 0 };
  const byId = new Map<string, Note>();
  const placed = new Map<number, Incoming>();

  const place = (entry: Incoming): { entry: Incoming; note: Note }[] => {
    const fields = fieldsOf(entry.record, now);
    const rival = rivalOf(book, fields);
    const twin = placed.get(rival?.key ?? 0);
    if (twin) throw new UserError(`it is the same note as the one at ${twin.where()}. Give each its own id.`);
    const { note, outcome } = settle(book, entry.record, fields, rival, rule, now);
    byId.set(fields.id, note);
    placed.set(note.key, entry);
    counts[outcome]++;
    return outcome === "skipped" ? [] : [{ entry, note }];
  };

  const link = (note: Note, { record, anyLinks }: Incoming): void => {
    for (const { relation, to, created_at = now } of record.links ?? []) {
      const target = byId.get(to) ?? noteWith(book, "id", to);
      if (!target)
        throw new UserError(`it links to "${oneLine(to, 80)}", which is in neither the file nor the workspace.`);
      if (anyLinks && target.key === note.key) continue;
      const allowed = anyLinks && closesCircle(book, note, relation, target) ? "related_to" : relation;
      counts.links += Number(addLink(book, note, allowed, target, created_at));
    }
  };

  try {
    write(book.memory, () => {
      const stored = incoming.flatMap((entry) => naming(entry, () => place(entry)));
      for (const { entry, note } of stored) naming(entry, () => link(note, entry));
      if (dryRun) throw new DryRun();
    });
  } catch (error) {
    if (!(error instanceof DryRun)) throw error;
  }
  return counts;
}

function naming<Result>({ where }: Incoming, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof UserError ? importError(where(), error.message) : error;
  }
}

function fieldsOf(record: NoteRecord, now: string): NoteFields {
  const { content, source_id, confirmed_at, archived_at, document, tags_inferred, tags } = record;
  const created_at = record.created_at ?? record.updated_at ?? now;
  const blank = blankNote(record.id ?? idFor(source_id ?? content), created_at);
  const head = document && { title: document.title, format: document.format };
  const fields = reworded({ ...blank, content, document: head }, record);
  return {
    ...fields,
    ...{ source_id, confirmed_at, archived_at },
    updated_at: record.updated_at ?? created_at,
    tags: tags?.length === 0 && tags_inferred ? [] : fields.tags,
    tags_inferred: tags_inferred ?? fields.tags_inferred,
  };
}

function rivalOf(book: Notebook, { id, source_id }: NoteFields): Note | undefined {
  const [byId, bySource] = [noteWith(book, "id", id), noteWith(book, "source_id", source_id)];
  if (!byId || !bySource || byId.key === bySource.key) return byId ?? bySource;
  throw new UserError(`its id is that of ${byId.id}, but its source_id is that of ${bySource.id}. Change one of them.`);
}

function settle(
  book: Notebook,
  record: NoteRecord,
  fields: NoteFields,
  rival: Note | undefined,
  rule: ConflictRule,
  now: string,
): { note: Note; outcome: Outcome } {
  const anchors = fields.document ? [] : anchorsFor(fields, record.symbols, record.anchors ?? []);
  if (!rival) return { note: overwrite(book, record, fields, anchors), outcome: "added" };
  if (rule === "fail") throw new UserError(`${rival.id} already exists. Choose skip, replace or merge on conflict.`);
  if (rule === "skip") return { note: rival, outcome: "skipped" };
  if (Boolean(rival.document) !== Boolean(fields.document)) {
    throw new UserError(`${rival.id} already exists, and only one of the two is a document. Change its id.`);
  }
  if (rule === "merge" && !rival.document)
    return { note: absorb(book, rival, { ...fields, anchors }, now), outcome: "merged" };
  // Two versions of a document cannot be merged, so the later one wins.
  if (rule === "merge" && rival.updated_at >= fields.updated_at) return { note: rival, outcome: "skipped" };
  keepVersion(book, rival, fields, now);
  if (record.links) sql(book.memory, "DELETE FROM note_links WHERE note = ?").run(rival.key);
  const kept = { id: rival.id, created_at: record.created_at ?? rival.created_at };
  return { note: overwrite(book, record, { ...fields, ...kept }, anchors), outcome: "replaced" };
}

function overwrite(book: Notebook, record: NoteRecord, fields: NoteFields, anchors: AnchorFields[]): Note {
  const note = storeNote(book, fields);
  const known = new Set(historyOf(book, note).map(({ replaced_at }) => replaced_at));
  for (const version of record.history ?? []) if (!known.has(version.replaced_at)) addVersion(book, note, version);
  if (record.document) storeBody(book.memory, note.key, record.document.body);
  replaceAnchors(book, note.key, anchors);
  indexNote(book, note);
  return note;
}
