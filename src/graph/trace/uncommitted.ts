/** Compares the files that differ from the last commit with their committed versions, whether they are staged or not. */

import type { Comparison } from "../../analysis/compare/file.ts";
import type { ParserPool } from "../../analysis/parser-pool.ts";
import type { Settings } from "../../config/settings.ts";
import { decodeText } from "../../encoding/decode.ts";
import { readBlobs } from "../../git/blobs.ts";
import { GitError } from "../../git/repository.ts";
import { skippedFiles } from "../../index/file-table.ts";
import type { IndexView } from "../../index/view.ts";
import { categoryOf, detectLanguage } from "../../parse/languages.ts";
import type { WorkspaceIndex } from "../../scan/workspace-index.ts";
import { groupBy } from "../../util/collections.ts";
import { baseName, isWithinAny, parentOf } from "../../util/paths.ts";
import { isMemignored } from "../../workspace/ignore-rules.ts";
import { reasonByFileName, reasonByFolderName } from "../../workspace/names.ts";
import { skipReasonByPath } from "../../workspace/read.ts";
import { fileNodeKey } from "../edge.ts";
import { codeGraph } from "../graph.ts";
import { syncGraph } from "../linking.ts";
import { type ChangedFile, findChangedFiles, type WorkspaceDiff } from "./changed-files.ts";
import { findRenamedFiles } from "./renamed-files.ts";

export interface ComparedFile extends ChangedFile {
  comparison?: Comparison;
  /** Why code that has a committed version has no comparison. */
  problem?: string;
}

export interface UncommittedChanges extends WorkspaceDiff {
  changed: ComparedFile[];
}

interface DiffOptions {
  parsers: ParserPool;
  settings: Settings;
  signal?: AbortSignal;
  /** A word or a path. If no changed file's committed path or text has it, nothing is compared. */
  about?: string;
}

/** More files than this would not be parsed before an editor gives up on the call. */
const MAX_COMPARED_FILES = 2000;

/** Holds the comparisons of each workspace's latest diff, since most of the next one is the same. */
const cache = new WeakMap<WorkspaceIndex, Map<string, Comparison>>();

export async function diffAgainstHead(index: WorkspaceIndex, options: DiffOptions): Promise<UncommittedChanges> {
  const { root, ...paths } = index.read(({ root, snapshot, database }) => ({
    root,
    indexed: [...snapshot.files.values()].map(({ path }) => path).sort(),
    skipped: skippedFiles(database).map(({ path }) => path),
  }));
  const diff: UncommittedChanges = await findChangedFiles(root, paths, options.signal);
  const contents = await readCommitted(
    index.read((view) => selectComparable(view, diff.changed)),
    options.settings,
  );
  const { about } = options;
  const isRelevant = ({ path, from = path }: ChangedFile): boolean => about === undefined || from.includes(about);
  if (!diff.changed.some(isRelevant) && ![...contents.values()].some((bytes) => decodeText(bytes).includes(about!)))
    return { ...diff, changed: [] };

  diff.changed = index.read((view) => withUnstagedRenames(view, diff.changed, contents));
  await compareAll(index, contents, options);
  return diff;
}

/** Tells whether a file is code, going by the graph if it is indexed, and otherwise by its name. */
export function isCode(view: IndexView, path: string): boolean {
  const file = view.snapshot.fileAt(path);
  if (file) return codeGraph(view).nodeOf(fileNodeKey(file.id)) !== undefined;
  return categoryOf(detectLanguage(path, "")) === "code";
}

export function isDeleted({ status, detail }: ChangedFile): boolean {
  return status === "deleted" && detail !== "still on disk";
}

/** Returns the files whose committed version is needed: indexed code, and deleted files that a scan would have read. */
function selectComparable(view: IndexView, changed: ComparedFile[]): ComparedFile[] {
  const skipped = new Set(skippedFiles(view.database).map(({ path }) => path.replace(/\/$/, "")));
  const wasReadable = (path: string): boolean =>
    !(skipReasonByPath(path) ?? reasonByFileName(baseName(path))) &&
    !parentOf(path).split("/").some(reasonByFolderName) &&
    !isWithinAny(parentOf(path), skipped) &&
    !isMemignored(view.root, path);
  const isIndexedCode = (path: string): boolean => view.snapshot.fileAt(path) !== undefined && isCode(view, path);
  const needed = changed.filter((file) => {
    if (file.blob === undefined) return false;
    if (isDeleted(file)) return wasReadable(file.path);
    return isIndexedCode(file.path) || (file.from !== undefined && wasReadable(file.from));
  });
  needed.sort((a, b) => Number(isCode(view, b.path)) - Number(isCode(view, a.path)));
  for (const [at, file] of needed.entries()) {
    if (file.filter !== undefined) file.problem = `git's filter ${file.filter} is not run`;
    else if (at >= MAX_COMPARED_FILES) file.problem = "too many files have changed";
  }
  return needed.filter(({ problem }) => problem === undefined);
}

async function readCommitted(files: ComparedFile[], settings: Settings): Promise<Map<ComparedFile, Buffer>> {
  const contents = new Map<ComparedFile, Buffer>();
  for (const [repository, group] of groupBy(files, (file) => file.repository)) {
    const ids = group.map(({ blob }) => blob!);
    let problem = "its committed version is not fetched, or too large";
    const blobs = await readBlobs(repository, ids, settings.MAX_FILE_BYTES).catch((error) => {
      if (!(error instanceof GitError)) throw error;
      problem = error.message;
    });
    for (const file of group) {
      const bytes = blobs?.get(file.blob!);
      if (bytes) contents.set(file, bytes);
      else file.problem = problem;
    }
  }
  return contents;
}

/** Turns each deleted file that has become a new one into a rename, and returns the list without those new files. */
function withUnstagedRenames(
  view: IndexView,
  changed: ComparedFile[],
  contents: Map<ComparedFile, Buffer>,
): ComparedFile[] {
  const deleted = new Map([...contents.keys()].filter(isDeleted).map((file) => [file.path, file]));
  if (deleted.size === 0) return changed;
  const added = changed.filter(({ status }) => status === "added").slice(0, MAX_COMPARED_FILES);
  const renames = findRenamedFiles(
    new Map([...deleted].map(([path, file]) => [path, decodeText(contents.get(file)!).split("\n")])),
    new Map(added.map(({ path }) => [path, view.lines(path)])),
  );
  for (const [path, from] of renames) Object.assign(deleted.get(from)!, { status: "renamed", path, from });
  return changed.filter(({ path, status }) => status !== "added" || !renames.has(path));
}

async function compareAll(
  index: WorkspaceIndex,
  contents: Map<ComparedFile, Buffer>,
  { parsers, settings, signal }: DiffOptions,
): Promise<void> {
  const { root, snapshot } = index.read(({ root, snapshot }) => ({ root, snapshot }));
  const [earlier, latest] = [cache.get(index), new Map<string, Comparison>()];
  const pool = parsers.priorityPool;
  const queue = [...contents];
  const stale: string[] = [];
  const worker = async (): Promise<void> => {
    for (let next = queue.pop(); next; next = queue.pop()) {
      signal?.throwIfAborted();
      const [file, bytes] = next;
      const { path, from = path, blob } = file;
      const indexedHash = snapshot.fileAt(path)?.hash;
      const keyOf = (hash: string | undefined): string => [path, from, blob, hash].join("\0");
      const job = { root, path, maxFileBytes: settings.MAX_FILE_BYTES, committed: { path: from, bytes } };
      // A file that was renamed to a path that is not indexed is as good as deleted.
      const result =
        earlier?.get(keyOf(indexedHash)) ??
        (await pool.compare(
          { ...job, isDeleted: indexedHash === undefined || isDeleted(file) },
          settings.PARSE_TIMEOUT_MS,
        ));
      if ("reason" in result) {
        file.problem = result.reason;
        continue;
      }
      file.comparison = result;
      latest.set(keyOf(result.hash), result);
      if (result.hash !== indexedHash) stale.push(path);
    }
  };
  await Promise.all(Array.from({ length: Math.min(pool.capacity, queue.length) }, worker));
  cache.set(index, latest);
  if (stale.length === 0) return;
  await index.scanner.refresh(stale);
  await syncGraph(index);
}
