/** Adds imported notes to a workspace: all of them, or none. */

import { storeBody } from "../../documents/store.ts";
import { sql, writeTransaction } from "../../store/sqlite.ts";
import { UserError } from "../../util/errors.ts";
import { oneLine } from "../../util/format.ts";
import { buildAnchors } from "../anchors/mentions.ts";
import { type AnchorFields, replaceAnchors } from "../anchors/table.ts";
import { addLink, createsCycle } from "../links.ts";
import type { Note, NoteFields, NoteStore } from "../note.ts";
import { indexNote } from "../recall/passages.ts";
import { applyEdit, blankNote, mergeInto, recordVersion } from "../save.ts";
import { addVersion, findNote, historyOf, storeNote } from "../table.ts";
import { deriveId, type ImportEntry, importError, type NoteRecord } from "./record.ts";

export type ConflictRule = "skip" | "replace" | "merge" | "fail";
export type ImportCounts = Record<ImportOutcome | "links", number>;

type ImportOutcome = "added" | "skipped" | "replaced" | "merged";

class DryRunRollback extends Error {}

/** Imports the entries. Two notes conflict if they share an id or a source id. A dry run is rolled back at the end. */
export function importNotes(
  store: NoteStore,
  entries: ImportEntry[],
  rule: ConflictRule,
  dryRun: boolean,
): ImportCounts {
  const now = new Date().toISOString();
  const counts: ImportCounts = { added: 0, replaced: 0, merged: 0, skipped: 0, links: 0 };
  const byId = new Map<string, Note>();
  const imported = new Map<number, ImportEntry>();

  const importEntry = (entry: ImportEntry): { entry: ImportEntry; note: Note }[] => {
    const fields = fieldsOf(entry.record, now);
    const existing = findConflict(store, fields);
    const duplicate = imported.get(existing?.key ?? 0);
    if (duplicate) throw new UserError(`it is the same note as the one at ${duplicate.where()}. Give each its own id.`);
    const { note, outcome } = storeRecord(store, entry.record, fields, existing, rule, now);
    byId.set(fields.id, note);
    imported.set(note.key, entry);
    counts[outcome]++;
    return outcome === "skipped" ? [] : [{ entry, note }];
  };

  const link = (note: Note, { record, lenientLinks }: ImportEntry): void => {
    for (const { relation, to, created_at = now } of record.links ?? []) {
      const target = byId.get(to) ?? findNote(store, "id", to);
      if (!target)
        throw new UserError(`it links to "${oneLine(to, 80)}", which is in neither the file nor the workspace.`);
      if (lenientLinks && target.key === note.key) continue;
      const allowed = lenientLinks && createsCycle(store, note, relation, target) ? "related_to" : relation;
      counts.links += Number(addLink(store, note, allowed, target, created_at));
    }
  };

  try {
    writeTransaction(store.memory, () => {
      const stored = entries.flatMap((entry) => withLocation(entry, () => importEntry(entry)));
      for (const { entry, note } of stored) withLocation(entry, () => link(note, entry));
      if (dryRun) throw new DryRunRollback();
    });
  } catch (error) {
    if (!(error instanceof DryRunRollback)) throw error;
  }
  return counts;
}

function withLocation<Result>({ where }: ImportEntry, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof UserError ? importError(where(), error.message) : error;
  }
}

function fieldsOf(record: NoteRecord, now: string): NoteFields {
  const { content, source_id, confirmed_at, archived_at, document, tags_inferred, tags } = record;
  const created_at = record.created_at ?? record.updated_at ?? now;
  const blank = blankNote(record.id ?? deriveId(source_id ?? content), created_at);
  const metadata = document && { title: document.title, format: document.format };
  const fields = applyEdit({ ...blank, content, document: metadata }, record);
  return {
    ...fields,
    ...{ source_id, confirmed_at, archived_at },
    updated_at: record.updated_at ?? created_at,
    tags: tags?.length === 0 && tags_inferred ? [] : fields.tags,
    tags_inferred: tags_inferred ?? fields.tags_inferred,
  };
}

function findConflict(store: NoteStore, { id, source_id }: NoteFields): Note | undefined {
  const [byId, bySource] = [findNote(store, "id", id), findNote(store, "source_id", source_id)];
  if (!byId || !bySource || byId.key === bySource.key) return byId ?? bySource;
  throw new UserError(`its id is that of ${byId.id}, but its source_id is that of ${bySource.id}. Change one of them.`);
}

function storeRecord(
  store: NoteStore,
  record: NoteRecord,
  fields: NoteFields,
  existing: Note | undefined,
  rule: ConflictRule,
  now: string,
): { note: Note; outcome: ImportOutcome } {
  const anchors = fields.document ? [] : buildAnchors(fields, record.symbols, record.anchors ?? []);
  if (!existing) return { note: overwrite(store, record, fields, anchors), outcome: "added" };
  if (rule === "fail") throw new UserError(`${existing.id} already exists. Choose skip, replace or merge on conflict.`);
  if (rule === "skip") return { note: existing, outcome: "skipped" };
  if (Boolean(existing.document) !== Boolean(fields.document)) {
    throw new UserError(`${existing.id} already exists, and only one of the two is a document. Change its id.`);
  }
  if (rule === "merge" && !existing.document)
    return { note: mergeInto(store, existing, { ...fields, anchors }, now), outcome: "merged" };
  // Two versions of a document cannot be merged, so the later one wins.
  if (rule === "merge" && existing.updated_at >= fields.updated_at) return { note: existing, outcome: "skipped" };
  recordVersion(store, existing, fields, now);
  if (record.links) sql(store.memory, "DELETE FROM note_links WHERE note = ?").run(existing.key);
  const kept = { id: existing.id, created_at: record.created_at ?? existing.created_at };
  return { note: overwrite(store, record, { ...fields, ...kept }, anchors), outcome: "replaced" };
}

function overwrite(store: NoteStore, record: NoteRecord, fields: NoteFields, anchors: AnchorFields[]): Note {
  const note = storeNote(store, fields);
  const known = new Set(historyOf(store, note).map(({ replaced_at }) => replaced_at));
  for (const version of record.history ?? []) if (!known.has(version.replaced_at)) addVersion(store, note, version);
  if (record.document) storeBody(store.memory, note.key, record.document.body);
  replaceAnchors(store, note.key, anchors);
  indexNote(store, note);
  return note;
}
