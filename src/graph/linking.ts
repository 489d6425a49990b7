/** Keeps the stored edges in sync with the index, resolving again only the files that a change can affect. */

import { setImmediate as nextTurn } from "node:timers/promises";
import { IndexDamage, readMeta, writeMeta } from "../index/database.ts";
import { Key, keyOf } from "../index/facts.ts";
import { generationOf } from "../index/file-table.ts";
import { isComplete, scanState } from "../index/scan-state.ts";
import type { IndexView } from "../index/view.ts";
import type { WorkspaceIndex } from "../scan/workspace-index.ts";
import { type Database, sql, write } from "../store/sqlite.ts";
import { getOrCreate } from "../util/collections.ts";
import type { FileEdges } from "./edge.ts";
import { resolveFile } from "./resolve/file-edges.ts";
import { Project } from "./resolve/project.ts";
import type { SourceFile } from "./resolve/unit.ts";

export interface LinkedFile extends FileEdges {
  id: number;
  path: string;
  /** The number of its entities that are definitions. They come before its chunks. */
  definitions: number;
}

/** The work that brings the stored edges in sync with one generation of the index. */
interface Plan {
  generation: number;
  project: Project;
  /** The files that were added or changed since the last sync. */
  changed: SourceFile[];
  removed: string[];
  stale: SourceFile[];
}

/** How long one batch may block the event loop, and so delay a query. */
const SLICE_MS = 40;
/** A sync gives up after this long, since it cannot catch up while a scan keeps changing the index. */
const PATIENCE_DURING_SCAN_MS = 2000;

const OUTDATED = -1;

const running = new WeakMap<WorkspaceIndex, Promise<void>>();

/** Resolves and stores stale edges after a scan. It yields to the event loop, and overlapping calls share one run. */
export function levelGraph(index: WorkspaceIndex, signal?: AbortSignal): Promise<void> {
  return getOrCreate(running, index, () => level(index, signal).finally(() => running.delete(index)));
}

/** Returns whether the stored edges are current, so that `codeGraph` has no file left to resolve. */
export function isGraphLevel(database: Database): boolean {
  return readMeta<number>(database, "linked") === generationOf(database);
}

/**
 * Returns every code file with its edges, in path order. Stale files are resolved but not stored, since this only
 * reads. During a scan, when the answer is partial anyway, they get no edges.
 */
export function linkedFiles({ database, root }: IndexView): LinkedFile[] {
  const plan = isGraphLevel(database) ? undefined : planFor(database, root);
  const stale = new Map(plan?.stale.map((file) => [file.id, file]));
  const resolves = isComplete(scanState(database));
  const rows = sql<[number, string, number, string | null, Buffer | null]>(
    database,
    `SELECT id, files.path, definitions, targets, edges
     FROM files JOIN facts ON facts.file_id = id LEFT JOIN links ON links.path = files.path
     WHERE definitions NOT NULL ORDER BY files.path`,
  );
  return rows
    .raw()
    .all()
    .map(([id, path, definitions, targets, edges]): LinkedFile => {
      const file = stale.get(id);
      if (!file) return { id, path, definitions, targets: targets ? targets.split("\0") : [], words: wordsOf(edges) };
      const found: FileEdges = resolves ? resolveFile(plan!.project, file) : { targets: [], words: new Uint32Array() };
      return { id, path, definitions, targets: found.targets, words: found.words };
    });
}

async function level(index: WorkspaceIndex, signal?: AbortSignal): Promise<void> {
  const started = Date.now();
  let plan: Plan | undefined;
  let planned: Database | undefined;
  // Another process may have forgotten the workspace, and reading would recreate its index.
  while (index.file.exists() && !signal?.aborted) {
    const slice = index.read(({ database, root }) => {
      const givesUp = Date.now() - started > PATIENCE_DURING_SCAN_MS && !isComplete(scanState(database));
      if (givesUp || isGraphLevel(database)) return undefined;
      if (plan && planned === database && plan.generation === generationOf(database)) return resolveSome(plan);
      [plan, planned] = [planFor(database, root), database];
      return storePlan.bind(undefined, plan);
    });
    if (!slice) return;
    const database = planned!;
    write(database, () => generationOf(database) === plan!.generation && !isGraphLevel(database) && slice(database));
    await nextTurn();
  }
}

function planFor(database: Database, root: string): Plan {
  const selectFiles = "SELECT id, path, role, signature, keys FROM files JOIN facts ON file_id = id ORDER BY path";
  const rows = sql<Omit<SourceFile, "keys"> & { keys: Buffer }>(database, selectFiles).all();
  const files = rows.map((row) => ({ ...row, keys: wordsOf(row.keys) }));
  const selectLinks = "SELECT path, file_id AS id, signature, needs IS NULL AS isStale FROM links";
  const seen = sql<{ path: string; id: number; signature: string; isStale: number }>(database, selectLinks).all();
  const before = new Map(seen.map((row) => [row.path, row]));
  const present = new Set(files.map(({ path }) => path));
  const changed = files.filter(({ path, id }) => before.get(path)?.id !== id);
  const removed = seen.map(({ path }) => path).filter((path) => !present.has(path));

  const stale = new Set([...changed, ...seen.filter(({ isStale }) => isStale)].map(({ path }) => path));
  if (stale.size < files.length + removed.length) {
    const reshaped = changed.filter(({ path, signature }) => before.get(path)?.signature !== signature);
    for (const path of dependents(database, [...reshaped, ...removed.map((path) => ({ path, keys: [] }))]))
      stale.add(path);
  }
  return {
    generation: generationOf(database),
    project: new Project(database, root, files),
    changed,
    removed,
    stale: files.filter(({ path }) => stale.has(path)).reverse(),
  };
}

/** Returns the files that read one of these, or looked up a key that one has gained or lost. */
function dependents(database: Database, files: { path: string; keys: Iterable<number> }[]): string[] {
  if (files.length === 0) return [];
  const touched = new Set<number>();
  for (const { path, keys } of files) {
    const lost = new Set(wordsOf(sql<Buffer>(database, "SELECT keys FROM links WHERE path = ?").pluck().get(path)));
    for (const key of keys) if (!lost.delete(key)) touched.add(key);
    for (const key of [...lost, keyOf(Key.Path, path)]) touched.add(key);
  }
  const rows = sql<[string, Buffer]>(database, "SELECT path, needs FROM links WHERE needs NOT NULL").raw().all();
  return rows.filter(([, needs]) => wordsOf(needs).some((key) => touched.has(key))).map(([path]) => path);
}

/** Marks the stale files in the table, so that any process can resume the work. */
function storePlan({ changed, removed, stale }: Plan, database: Database): void {
  for (const path of removed) sql(database, "DELETE FROM links WHERE path = ?").run(path);
  const upsert = sql(database, "INSERT OR REPLACE INTO links (path, file_id, signature, keys) VALUES (?, ?, ?, ?)");
  for (const { path, id, signature, keys } of changed) upsert.run(path, id, signature, keys);
  for (const { path } of stale)
    sql(database, "UPDATE links SET needs = NULL WHERE path = ? AND needs NOT NULL").run(path);
}

/** Resolves stale files for one time slice, and returns a function that stores the results. */
function resolveSome(plan: Plan): (database: Database) => void {
  const { project, stale, generation } = plan;
  const deadline = performance.now() + SLICE_MS;
  const resolved: unknown[][] = [];
  while (stale.length > 0 && performance.now() < deadline) {
    const file = stale.pop()!;
    const { needs, targets, words } = resolveFile(project, file);
    resolved.push([needs, targets.join("\0"), words, file.path]);
  }
  return (database) => {
    for (const row of resolved)
      sql(database, "UPDATE links SET needs = ?, targets = ?, edges = ? WHERE path = ?").run(row);
    if (stale.length > 0) return;
    // Another process that is also syncing may have marked some of these files stale again.
    if (sql(database, "SELECT 1 FROM links WHERE needs IS NULL").get()) plan.generation = OUTDATED;
    else writeMeta(database, "linked", generation);
  };
}

function wordsOf(blob: Buffer | null | undefined): Uint32Array {
  if (!blob) return new Uint32Array();
  if (blob.length % 4 !== 0) throw new IndexDamage("A file's edges cannot be read.");
  return new Uint32Array(blob.buffer, blob.byteOffset, blob.length / 4);
}
