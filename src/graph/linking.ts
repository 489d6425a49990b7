/** Keeps the stored edges in sync with the index, resolving again only the files that a change can affect. */

import { setImmediate as nextTurn } from "node:timers/promises";
import { IndexCorruption, readMeta, writeMeta } from "../index/database.ts";
import { LookupKey, lookupKey } from "../index/facts.ts";
import { generationOf } from "../index/file-table.ts";
import { type RouteNames, storeRouteNames } from "../index/route-table.ts";
import { isComplete, scanState } from "../index/scan-state.ts";
import type { IndexView } from "../index/view.ts";
import type { WorkspaceIndex } from "../scan/workspace-index.ts";
import { type Database, sql, writeTransaction } from "../store/sqlite.ts";
import { getOrCreate } from "../util/collections.ts";
import { tryOrUndefined } from "../util/errors.ts";
import { foldersUpFrom, parentOf } from "../util/paths.ts";
import type { FileEdges, MissedImport, UnresolvedImport } from "./edge.ts";
import { resolveFile } from "./resolve/file-edges.ts";
import { ProjectFiles } from "./resolve/project.ts";
import type { SourceFile } from "./resolve/unit.ts";

export interface LinkedFile extends FileEdges {
  id: number;
  path: string;
  /** The number of its entities that are definitions. They come before its chunks. */
  definitions: number;
}

/** The work that brings the stored edges in sync with one generation of the index. */
interface SyncPlan {
  generation: number;
  project: ProjectFiles;
  /** The files that were added or changed since the last sync. */
  changed: SourceFile[];
  removed: string[];
  stale: SourceFile[];
}

/** How long one batch may block the event loop, and so delay a query. */
const SLICE_MS = 40;
/** A sync gives up after this long, since it cannot catch up while a scan keeps changing the index. */
const TIMEOUT_DURING_SCAN_MS = 2000;

const INVALID_GENERATION = -1;

const inFlight = new WeakMap<WorkspaceIndex, Promise<void>>();

/** Resolves and stores stale edges after a scan. It yields to the event loop, and overlapping calls share one run. */
export function syncGraph(index: WorkspaceIndex, signal?: AbortSignal): Promise<void> {
  return getOrCreate(inFlight, index, () => runSync(index, signal).finally(() => inFlight.delete(index)));
}

/** Returns whether the stored edges are current, so that `codeGraph` has no file left to resolve. */
export function isGraphInSync(database: Database): boolean {
  return readMeta<number>(database, "linked") === generationOf(database);
}

/**
 * Returns every code file with its edges, in path order. Stale files are resolved but not stored, since this only
 * reads. During a scan, when the answer is partial anyway, they get no edges.
 */
export function loadLinkedFiles({ database, root }: IndexView): LinkedFile[] {
  const plan = isGraphInSync(database) ? undefined : planSync(database, root);
  const stale = new Map(plan?.stale.map((file) => [file.id, file]));
  const canResolve = isComplete(scanState(database));
  const rows = sql<[number, string, number, string | null, Uint8Array | null]>(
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
      if (!file)
        return { id, path, definitions, targets: targets ? targets.split("\n") : [], packed: toUint32s(edges) };
      const found: FileEdges = canResolve
        ? resolveFile(plan!.project, file)
        : { targets: [], packed: new Uint32Array() };
      return { id, path, definitions, targets: found.targets, packed: found.packed };
    });
}

/** Returns the missed imports in path order. A stale file's are left out, unless `resolvesStale` has them found now. */
export function loadMissedImports({ database, root }: IndexView, resolvesStale: boolean): UnresolvedImport[] {
  const canResolve = resolvesStale && !isGraphInSync(database) && isComplete(scanState(database));
  const plan = canResolve ? planSync(database, root) : undefined;
  const rows = sql<[string, string]>(
    database,
    `SELECT links.path, unresolved FROM links JOIN files ON files.id = file_id
     WHERE unresolved NOT NULL AND dependencies NOT NULL`,
  );
  const stored = rows.raw().all();
  const byPath = new Map(stored.map(([path, json]) => [path, parseMissedImports(json)]));
  for (const file of plan?.stale ?? []) byPath.set(file.path, resolveFile(plan!.project, file).missed);
  return [...byPath.keys()].sort().flatMap((path) => byPath.get(path)!.map((each) => ({ ...each, path })));
}

async function runSync(index: WorkspaceIndex, signal?: AbortSignal): Promise<void> {
  const started = Date.now();
  let plan: SyncPlan | undefined;
  let planDatabase: Database | undefined;
  // Another process may have forgotten the workspace, and reading would recreate its index.
  while (index.file.exists() && !signal?.aborted) {
    const store = index.read(({ database, root }) => {
      const hasTimedOut = Date.now() - started > TIMEOUT_DURING_SCAN_MS && !isComplete(scanState(database));
      if (hasTimedOut || isGraphInSync(database)) return undefined;
      if (plan && planDatabase === database && plan.generation === generationOf(database)) return resolveBatch(plan);
      [plan, planDatabase] = [planSync(database, root), database];
      return storePlan.bind(undefined, plan);
    });
    if (!store) return;
    const database = planDatabase!;
    writeTransaction(
      database,
      () => generationOf(database) === plan!.generation && !isGraphInSync(database) && store(database),
    );
    await nextTurn();
  }
}

/** Returns every file that has facts, in path order. */
export function loadSourceFiles(database: Database): SourceFile[] {
  const selectFiles = "SELECT id, path, role, signature, keys FROM files JOIN facts ON file_id = id ORDER BY path";
  const rows = sql<Omit<SourceFile, "keys"> & { keys: Uint8Array }>(database, selectFiles).all();
  return rows.map((row) => ({ ...row, keys: toUint32s(row.keys) }));
}

function planSync(database: Database, root: string): SyncPlan {
  const files = loadSourceFiles(database);
  const selectLinks = "SELECT path, file_id AS id, signature, dependencies IS NULL AS isStale FROM links";
  const stored = sql<{ path: string; id: number; signature: string; isStale: number }>(database, selectLinks).all();
  const before = new Map(stored.map((row) => [row.path, row]));
  const present = new Set(files.map(({ path }) => path));
  const changed = files.filter(({ path, id }) => before.get(path)?.id !== id);
  const removed = stored.map(({ path }) => path).filter((path) => !present.has(path));

  const stale = new Set([...changed, ...stored.filter(({ isStale }) => isStale)].map(({ path }) => path));
  if (stale.size < files.length + removed.length) {
    const withNewSignature = changed.filter(({ path, signature }) => before.get(path)?.signature !== signature);
    const edited = [...withNewSignature, ...removed.map((path) => ({ path, keys: [] }))];
    for (const path of findDependents(database, edited, changedFolderKeys([...before.keys()], [...present])))
      stale.add(path);
  }
  return {
    generation: generationOf(database),
    project: new ProjectFiles(database, root, files),
    changed,
    removed,
    stale: files.filter(({ path }) => stale.has(path)).reverse(),
  };
}

/** Returns the keys of the folders that have come or gone, and of those below which a file has. */
function changedFolderKeys(before: string[], after: string[]): number[] {
  const paths = inOnlyOne(before, after);
  if (paths.length === 0) return [];
  return [
    ...inOnlyOne(before.map(parentOf), after.map(parentOf)).map((folder) => lookupKey(LookupKey.Folder, folder)),
    ...paths.flatMap((path) => foldersUpFrom(parentOf(path))).map((folder) => lookupKey(LookupKey.Below, folder)),
  ];
}

function inOnlyOne(first: string[], second: string[]): string[] {
  const rest = new Set(first);
  const added = [...new Set(second)].filter((item) => !rest.delete(item));
  return [...rest, ...added];
}

/** Returns the files that read one of these, or looked up a key that one has gained or lost, or a folder's key. */
export function findDependents(
  database: Database,
  files: { path: string; keys: Iterable<number> }[],
  folderKeys: number[] = [],
): string[] {
  if (files.length === 0) return [];
  const touched = new Set(folderKeys);
  for (const { path, keys } of files) {
    const lost = new Set(
      toUint32s(sql<Uint8Array>(database, "SELECT keys FROM links WHERE path = ?").pluck().get(path)),
    );
    for (const key of keys) if (!lost.delete(key)) touched.add(key);
    for (const key of [...lost, lookupKey(LookupKey.Path, path)]) touched.add(key);
  }
  const rows = sql<[string, Uint8Array]>(database, "SELECT path, dependencies FROM links WHERE dependencies NOT NULL")
    .raw()
    .all();
  return rows.filter(([, keys]) => toUint32s(keys).some((key) => touched.has(key))).map(([path]) => path);
}

/** Marks the stale files in the table, so that any process can resume the work. */
function storePlan({ changed, removed, stale }: SyncPlan, database: Database): void {
  for (const path of removed) sql(database, "DELETE FROM links WHERE path = ?").run(path);
  const upsert = sql(database, "INSERT OR REPLACE INTO links (path, file_id, signature, keys) VALUES (?, ?, ?, ?)");
  for (const { path, id, signature, keys } of changed) upsert.run(path, id, signature, keys);
  for (const { path } of stale)
    sql(database, "UPDATE links SET dependencies = NULL WHERE path = ? AND dependencies NOT NULL").run(path);
}

/** Resolves stale files for one time slice, and returns a function that stores the results. */
function resolveBatch(plan: SyncPlan): (database: Database) => void {
  const { project, stale, generation } = plan;
  const deadline = performance.now() + SLICE_MS;
  const resolved: unknown[][] = [];
  const routeNames = new Map<number, RouteNames>();
  while (stale.length > 0 && performance.now() < deadline) {
    const file = stale.pop()!;
    const { dependencies, targets, packed, missed, routes } = resolveFile(project, file);
    routeNames.set(file.id, routes);
    resolved.push([dependencies, targets.join("\n"), packed, missed.length ? JSON.stringify(missed) : null, file.path]);
  }
  return (database) => {
    for (const row of resolved)
      sql(database, "UPDATE links SET dependencies = ?, targets = ?, edges = ?, unresolved = ? WHERE path = ?").run(
        row,
      );
    for (const [id, names] of routeNames) storeRouteNames(database, id, names);
    if (stale.length > 0) return;
    // Another process that is also syncing may have marked some of these files stale again.
    if (sql(database, "SELECT 1 FROM links WHERE dependencies IS NULL").get()) plan.generation = INVALID_GENERATION;
    else writeMeta(database, "linked", generation);
  };
}

function toUint32s(blob: Uint8Array | null | undefined): Uint32Array {
  if (!blob) return new Uint32Array();
  if (blob.length % 4 !== 0) throw new IndexCorruption("A file's edges cannot be read.");
  return new Uint32Array(blob.buffer, blob.byteOffset, blob.length / 4);
}

function parseMissedImports(json: string): MissedImport[] {
  const missed = tryOrUndefined(() => JSON.parse(json) as MissedImport[]);
  if (!Array.isArray(missed)) throw new IndexCorruption("A file's unresolved imports cannot be read.");
  return missed;
}
