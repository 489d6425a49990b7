/** Lists notes and documents: filtered, stale ones first, and then the newest. */

import { sql } from "../store/sqlite.ts";
import { compileListQuery } from "./list-query.ts";
import { type Note, type NoteStore, normaliseCategory, normaliseTags, parseTimestamp } from "./note.ts";
import { findNote, noteAsOf } from "./table.ts";

export const NOTE_STATUSES = ["stale", "fresh", "superseded", "archived", "all"] as const;

export interface ListFilters {
  query?: string;
  category?: string;
  /** The tags that a note must all have. */
  tags?: string[];
  /** The minimum importance. */
  importance?: number;
  since?: string;
  until?: string;
  /** A past time. The list then shows the notes that were active at that time, as they read then. */
  as_of?: string;
  /** The status to list. The default is every note that is neither superseded nor archived. */
  status?: (typeof NOTE_STATUSES)[number];
}

export interface NoteListing {
  notes: Note[];
  total: number;
  /** The number of matches that are stale, that have each category, and that have each of the most common tags. */
  counts: { stale: number; categories: Record<string, number>; tags: Record<string, number> };
}

interface Row {
  key: number;
  category: string;
  tags: string;
  stale: number;
}

const MAX_TAGS_COUNTED = 30;
const MAX_TIMESTAMP = "9";

/** `past` is the version of a note that was current at the time, unless that is its present one. */
const SELECT = `SELECT * FROM (
    SELECT key, created_at, coalesce(past.category, notes.category) AS category, coalesce(past.tags, notes.tags) AS tags,
      coalesce(past.importance, notes.importance) AS importance, updated_at,
      coalesce(archived_at <= @at, 0) AS archived,
      EXISTS (SELECT 1 FROM note_links link WHERE target = key AND relation = 'supersedes' AND link.created_at <= @at) AS superseded,
      EXISTS (SELECT 1 FROM anchors WHERE anchors.note = notes.key AND change NOT NULL) AS stale
    FROM notes LEFT JOIN note_history past ON past.rowid =
      (SELECT rowid FROM note_history WHERE note = key AND replaced_at > @at ORDER BY replaced_at, rowid LIMIT 1)
    WHERE workspace_id = @workspace)
  WHERE created_at <= @at AND updated_at >= @since AND created_at <= @until AND importance >= @importance
    AND category = coalesce(@category, category)`;

const ACTIVE = "NOT archived AND NOT superseded";
const CONDITIONS = {
  stale: `${ACTIVE} AND stale`,
  fresh: `${ACTIVE} AND NOT stale`,
  superseded: "superseded",
  archived: "archived",
  all: "1",
};

/** Returns one page of matching notes. Check the anchors first, since staleness comes from their last check. */
export function listNotes(store: NoteStore, filters: ListFilters, page: number, limit: number): NoteListing {
  const { query, category, since, until, as_of, status } = filters;
  const at = as_of ? parseTimestamp(as_of, "end") : MAX_TIMESTAMP;
  const matches = query?.trim() ? compileListQuery(store, query) : () => true;
  const tags = normaliseTags(filters.tags ?? []).map((tag) => JSON.stringify(tag));
  const order = "ORDER BY stale DESC, updated_at DESC, key DESC";
  return store.memory.transaction(() => {
    const rows = sql<Row>(store.memory, `${SELECT} AND ${status ? CONDITIONS[status] : ACTIVE} ${order}`)
      .all({
        at,
        workspace: store.workspaceId,
        since: since ? parseTimestamp(since) : "",
        until: until ? parseTimestamp(until, "end") : MAX_TIMESTAMP,
        importance: filters.importance ?? 0,
        category: category ? normaliseCategory(category) : null,
      })
      .filter((row) => tags.every((tag) => row.tags.includes(tag)) && matches(row.key));
    const shown = rows.slice((page - 1) * limit, page * limit);
    const allTags = rows.flatMap((row) => JSON.parse(row.tags) as string[]);
    return {
      notes: shown.map(({ key }) => noteAsOf(store, findNote(store, "key", key)!, at)),
      total: rows.length,
      counts: {
        stale: rows.filter(({ stale }) => stale).length,
        categories: countLabels(rows.map((row) => row.category)),
        tags: countLabels(allTags, MAX_TAGS_COUNTED),
      },
    };
  })();
}

function countLabels(labels: string[], maxLabels?: number): Record<string, number> {
  const counts = new Map<string, number>();
  for (const label of labels) counts.set(label, (counts.get(label) ?? 0) + 1);
  return Object.fromEntries([...counts].sort((left, right) => right[1] - left[1]).slice(0, maxLabels));
}
