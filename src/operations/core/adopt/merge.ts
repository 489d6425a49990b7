/** Merges one `memory.db` into another. It only adds: of two versions of a note, the older goes into its history. */

import { currentBrief, USER } from "../../../brief/versions.ts";
import { addLink, createsCycle } from "../../../notes/links.ts";
import type { Note, NoteStore } from "../../../notes/note.ts";
import { addVersion, findNote, historyOf } from "../../../notes/table.ts";
import { importNotes } from "../../../notes/transfer/apply.ts";
import { type NoteRecord, recordsOf } from "../../../notes/transfer/record.ts";
import { logError } from "../../../process/log.ts";
import { type Database, sql, writeTransaction } from "../../../store/sqlite.ts";
import { listWorkspaces, registerWorkspace } from "../../../workspace/registry.ts";
import type { Ledger } from "./ledger.ts";

interface BriefRow {
  content: string;
  author: string;
  basis: string;
  createdAt: string;
}

const SELECT_BRIEFS =
  "SELECT content, author, basis, created_at AS createdAt FROM briefs WHERE workspace_id = ? ORDER BY version";
const USAGE_COLUMNS =
  "at, workspace_id, purpose, provider, model, input_tokens, cached_tokens, output_tokens, cost_usd";

/** Adds what the ledger has not seen, in one transaction. */
export function mergeMemory(source: Database, target: Database, ledger: Ledger): void {
  writeTransaction(target, () => {
    for (const workspace of listWorkspaces(source)) {
      const { id } = workspace;
      // Anchors follow the code, so their moving is no change to a note.
      const records = recordsOf({ memory: source, workspaceId: id }).filter(({ anchors: _, ...record }) =>
        ledger.add("note", id, record),
      );
      const briefs = sql<BriefRow>(source, SELECT_BRIEFS)
        .all(id)
        .filter(({ createdAt, content }) => ledger.add("brief", id, createdAt, content));
      if (ledger.add("workspace", id) || records.length + briefs.length > 0) registerWorkspace(target, workspace);
      mergeNotes({ memory: target, workspaceId: id }, records);
      mergeBriefs(target, id, briefs);
    }
    mergeUsage(source, target);
  });
}

function mergeNotes(store: NoteStore, records: NoteRecord[]): void {
  const byId = new Map(records.map((record) => [record.id, mergeNote(store, record)]));
  for (const { id, links = [] } of records) {
    const note = byId.get(id)!;
    for (const { relation, to, created_at } of links) {
      const target = byId.get(to) ?? findNote(store, "id", to);
      if (!target || target.key === note.key) continue;
      addLink(store, note, createsCycle(store, note, relation, target) ? "related_to" : relation, target, created_at!);
    }
  }
}

function mergeNote(store: NoteStore, { links: _, ...record }: NoteRecord): Note {
  const [byId, bySource] = [findNote(store, "id", record.id), findNote(store, "source_id", record.source_id)];
  if (bySource && (byId ? byId.key !== bySource.key : !bySource.document !== !record.document)) {
    logError(`${record.id} was copied without its source id`, `${bySource.id} has the same one`);
    return mergeNote(store, { ...record, source_id: undefined });
  }
  const existing = byId ?? bySource;
  if (!existing || lastChangeOf(record) > lastChangeOf(existing)) {
    importNotes(store, [{ record, where: () => `note ${record.id}` }], "replace", false);
    return findNote(store, "id", existing?.id ?? record.id)!;
  }
  const known = new Set([existing, ...historyOf(store, existing)].map(({ content }) => content));
  const last = { ...(record as Required<NoteRecord>), replaced_at: existing.updated_at };
  for (const version of [...(record.history ?? []), last]) {
    if (!known.has(version.content)) addVersion(store, existing, version);
  }
  return existing;
}

function lastChangeOf(note: Pick<NoteRecord, "updated_at" | "confirmed_at" | "archived_at">): string {
  return [note.updated_at, note.confirmed_at, note.archived_at].map((time) => time ?? "").sort()[2]!;
}

/** The versions are appended. The current one stays the user's own if only one of the two is, and else the newer. */
function mergeBriefs(target: Database, workspaceId: string, briefs: BriefRow[]): void {
  const own = sql<BriefRow>(target, SELECT_BRIEFS).all(workspaceId);
  const added = briefs.filter((brief) =>
    own.every(({ createdAt, content }) => createdAt !== brief.createdAt || content !== brief.content),
  );
  if (added.length === 0) return;
  const rank = ({ author, createdAt }: BriefRow): string => `${Number(author === USER)} ${createdAt}`;
  const kept = own.slice(-1).filter((current) => rank(current) > rank(added.at(-1)!));
  const insert =
    "INSERT INTO briefs (workspace_id, version, content, author, basis, created_at) VALUES (?, ?, ?, ?, ?, ?)";
  let version = currentBrief(target, workspaceId)?.version ?? 0;
  for (const { content, author, basis, createdAt } of [...added, ...kept])
    sql(target, insert).run(workspaceId, ++version, content, author, basis, createdAt);
}

/** Usage is never deleted, so it needs no ledger: the target gets as many of each row as it lacks. */
function mergeUsage(source: Database, target: Database): void {
  const blanks = USAGE_COLUMNS.replace(/\w+/g, "?");
  const count = sql<number>(target, `SELECT count(*) FROM usage WHERE (${USAGE_COLUMNS}) = (${blanks})`).pluck();
  const insert = sql(target, `INSERT INTO usage (${USAGE_COLUMNS}) VALUES (${blanks})`);
  const groups = sql<[number, ...unknown[]]>(
    source,
    `SELECT count(*), ${USAGE_COLUMNS} FROM usage GROUP BY ${USAGE_COLUMNS}`,
  );
  for (const [wanted, ...row] of groups.raw().all()) {
    for (let present = count.get(row)!; present < wanted; present++) insert.run(row);
  }
}
