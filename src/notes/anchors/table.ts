/** Stores anchors, which connect notes to code. */

import { sql } from "../../store/sqlite.ts";
import type { NoteStore } from "../note.ts";

/** Holds an anchor's stored fields. All but the first two are undefined until its code is found. */
export interface AnchorFields {
  /** The name, citation or path, as the note's author wrote it. */
  written: string;
  /** Whether the anchor was given in `symbols`, and not only mentioned in the text. */
  explicit: boolean;
  path?: string;
  /** The qualified name, which stands for all its overloads in the file. It is undefined for a whole file. */
  symbol?: string;
  /** The qualified name that went with `code`, if the symbol has since been renamed. */
  former?: string;
  line?: number;
  /** A description of how the current code differs from `code`. While it is set, the note is stale. */
  change?: string;
  /** The code as it was when the note was last known to be right. */
  code?: string;
}

export interface Anchor extends Omit<AnchorFields, "code"> {
  key: number;
  note: number;
  /** The hash of the file, or the state of the index, for which `line` and `change` hold. */
  checked?: string;
}

/** Refers to an entity by its qualified name or, without `name`, to a whole file. */
export interface CodeRef {
  path: string;
  name?: string;
}

const SELECT = "SELECT anchors.key, note, written, explicit, path, symbol, former, line, change, checked FROM anchors";
const IN_WORKSPACE = "CROSS JOIN notes ON notes.key = note WHERE workspace_id = ? AND archived_at IS NULL";

export function anchorsOf(store: NoteStore, note: number): Anchor[] {
  return select(store, "WHERE note = ? ORDER BY written", note);
}

export function unarchivedAnchors(store: NoteStore): Anchor[] {
  return select(store, IN_WORKSPACE, store.workspaceId);
}

/**
 * Returns the anchors whose code has not been found. A word in backticks that a whole scan did not find is seldom
 * code, so it is left out, and is tried again only when its note is shown.
 */
export function unresolvedAnchors(store: NoteStore): Anchor[] {
  return select(store, `${IN_WORKSPACE} AND path IS NULL AND (explicit OR checked IS NULL)`, store.workspaceId);
}

/** Returns the anchors in these files, and those with these names, whose code may have moved there. */
export function candidateAnchors(store: NoteStore, paths: string[], names: string[]): Anchor[] {
  const inList = "IN (SELECT value FROM json_each(?))";
  const lists = [paths, [...paths, ...names].map(lookupName)].map((list) => JSON.stringify([...new Set(list)]));
  return select(store, `${IN_WORKSPACE} AND (path ${inList} OR name ${inList})`, store.workspaceId, ...lists);
}

/** Returns the keys of the notes that were last anchored to exactly these entities, newest first for each entity. */
export function notesAnchoredTo({ memory, workspaceId }: NoteStore, code: CodeRef[]): number[] {
  const select = `SELECT note FROM anchors ${IN_WORKSPACE} AND path = ? AND symbol = ? ORDER BY 1 DESC`;
  return code.flatMap(({ path, name }) => sql<number>(memory, select).pluck().all(workspaceId, path, name));
}

/** Returns the paths of the files in which anchored code was last seen. */
export function anchoredPaths({ memory, workspaceId }: NoteStore): string[] {
  const isPresent = "path NOT NULL AND (line NOT NULL OR change IS NULL)";
  const select = sql<string>(memory, `SELECT DISTINCT path FROM anchors ${IN_WORKSPACE} AND ${isPresent}`);
  return select.pluck().all(workspaceId);
}

export function savedCodeOf({ memory }: NoteStore, anchor: Anchor): string | undefined {
  return sql<string | null>(memory, "SELECT code FROM anchors WHERE key = ?").pluck().get(anchor.key) ?? undefined;
}

/** Returns a note's anchors with their saved code, for copying or export. */
export function anchorFieldsOf(store: NoteStore, note: number): AnchorFields[] {
  return anchorsOf(store, note).map((anchor) => {
    const { written, explicit, path, symbol, former, line, change } = anchor;
    return { written, explicit, path, symbol, former, line, change, code: savedCodeOf(store, anchor) };
  });
}

/** Replaces a note's anchors. The rows get new keys, so a check that began on the old ones cannot overwrite them. */
export function replaceAnchors({ memory }: NoteStore, note: number, anchors: AnchorFields[]): void {
  sql(memory, "DELETE FROM anchors WHERE note = ?").run(note);
  const insert = sql(memory, "INSERT INTO anchors VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?, NULL, ?)");
  for (const anchor of anchors) {
    insert.run(note, anchor.written, Number(anchor.explicit), locationColumns(anchor), anchor.code);
  }
}

/** Stores the result of a check. The saved code is kept unless `code` is given. */
export function updateAnchor({ memory }: NoteStore, anchor: Anchor & { code?: string }): void {
  sql(
    memory,
    `UPDATE anchors SET name = ?, path = ?, symbol = ?, former = ?, line = ?, change = ?, checked = ?, code = coalesce(?, code)
     WHERE key = ?`,
  ).run(locationColumns(anchor), anchor.checked, anchor.code, anchor.key);
}

/** Returns the values of the columns from `name` to `change`, in the table's order. */
function locationColumns({ written, path, symbol, former, line, change }: AnchorFields): unknown[] {
  return [lookupName(symbol ?? path ?? written), path, symbol, former, line, change];
}

/** Returns `pick` for `Router::pick()`. For `src/a.ts:12` it returns only `ts`, which narrows a lookup enough. */
function lookupName(written: string): string {
  return written
    .replace(/(\(\)|:\d+)$/, "")
    .split(/[./\\#:>]\s*/)
    .at(-1)!
    .toLowerCase();
}

function select({ memory }: NoteStore, clauses: string, ...values: unknown[]): Anchor[] {
  const rows = sql<Record<string, unknown>>(memory, `${SELECT} ${clauses}`).all(values);
  for (const row of rows) {
    for (const column in row) row[column] ??= undefined;
    row.explicit = row.explicit === 1;
  }
  return rows as unknown as Anchor[];
}
