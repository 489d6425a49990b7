/** Brings an index in sync with the disk. Each batch commits alone, so an interrupted scan resumes where it stopped. */

import { setImmediate as nextTurn } from "node:timers/promises";
import type { ParserPool, ParserResult } from "../analysis/parser-pool.ts";
import type { TaskProgress } from "../async/task-queue.ts";
import type { Settings } from "../config/settings.ts";
import {
  changeIndex,
  type FileUpdate,
  type KnownPath,
  knownPaths,
  removePath,
  storeFiles,
  storeSkip,
  updateStamp,
} from "../index/file-table.ts";
import { recordFinish, recordProgress } from "../index/scan-state.ts";
import { compactOnce, SEGMENT_PASSAGES } from "../index/segment-table.ts";
import { type Database, writeTransaction } from "../store/sqlite.ts";
import { discover } from "../workspace/discover.ts";
import { hashSource } from "../workspace/read.ts";
import type { Skip } from "../workspace/skip.ts";
import type { TrackedFiles } from "../workspace/tracked.ts";
import { dueForRetry, parseFailures, recordOutcomes } from "./retries.ts";
import { updateRoles } from "./roles.ts";

export interface ScanRequest {
  database: Database;
  root: string;
  settings: Settings;
  parsers: ParserPool;
  /** The files and folders to look at; the empty path is the root. */
  within: string[];
  /** Whether to index even the files that look unchanged. Each keeps its old records until its new ones are ready. */
  force?: boolean;
  tracked?: TrackedFiles;
  signal?: AbortSignal;
  onFolders?(folders: string[]): void;
  onProgress?(progress: TaskProgress): void;
}

export interface ScanChanges {
  added: number;
  updated: number;
  removed: number;
}

interface Plan {
  known: Map<string, KnownPath>;
  toIndex: { path: string; stamp: string }[];
  toUpdateStamp: KnownPath[];
  toSkip: Skip[];
  toRemove: KnownPath[];
}

type Batch = (FileUpdate & ParserResult)[];

/** With slow parsers, a batch is written this often even when it is small. */
const MAX_BATCH_MS = 1000;
const REMOVALS_PER_TURN = 100;
const HASHES_PER_TURN = 50;

export async function scan(request: ScanRequest): Promise<ScanChanges> {
  const { database } = request;
  const retries = dueForRetry(parseFailures(database), request.settings.PARSE_TIMEOUT_MS);
  const plan = await planScan({ ...request, within: [...request.within, ...retries] }, new Set(retries));
  const total = plan.toIndex.length;
  if (total + plan.toRemove.length > 0) recordProgress(database, { done: 0, total });
  const changes = await applyPlan(request, plan, (done) => recordProgress(database, { done, total }));
  if (total + plan.toRemove.length > 0) {
    while (changeIndex(database, () => compactOnce(database))) await nextTurn();
  }
  updateRoles(database, request.root);
  recordFinish(database);
  return changes;
}

/** Indexes a few files again, leaving the record of any scan that is under way as it is. */
export async function refreshFiles(request: ScanRequest): Promise<void> {
  await applyPlan(request, await planScan(request), () => {});
  updateRoles(request.database, request.root);
}

async function planScan(
  { database, root, settings, within, force, tracked, signal, onFolders }: ScanRequest,
  retries?: Set<string>,
): Promise<Plan> {
  const found = await discover(root, {
    maxFileBytes: settings.MAX_FILE_BYTES,
    maxFiles: settings.MAX_WORKSPACE_FILES,
    dataFolder: settings.CODE_MEMORY_HOME,
    within,
    tracked,
    signal,
  });
  onFolders?.(found.folders);
  const known = knownPaths(database, within);
  const present = new Set([...found.files, ...found.skipped].map(({ path }) => path));
  const plan: Plan = {
    known,
    toIndex: [],
    toUpdateStamp: [],
    toSkip: found.skipped.filter(({ path, reason }) => known.get(path)?.reason !== reason),
    toRemove: [...known.values()].filter(({ path }) => !present.has(path)),
  };
  for (const file of found.files) {
    const record = force || retries?.has(file.path) ? undefined : known.get(file.path);
    if (file.stamp !== "" && file.stamp === record?.stamp) continue;
    if (record?.hash && record.hash === hashSource(root, file.path, settings.MAX_FILE_BYTES)) {
      plan.toUpdateStamp.push({ ...record, stamp: file.stamp });
    } else {
      plan.toIndex.push(file);
    }
    if (record && (plan.toUpdateStamp.length + plan.toIndex.length) % HASHES_PER_TURN === 0) await nextTurn();
  }
  return plan;
}

async function applyPlan(request: ScanRequest, plan: Plan, onCommit: (done: number) => void): Promise<ScanChanges> {
  const { database } = request;
  const wasIndexed = (path: string): boolean => Boolean(plan.known.get(path)?.hash);
  const pathsToRemove = [...plan.toRemove, ...plan.toSkip.filter(({ path }) => wasIndexed(path))].map(
    ({ path }) => path,
  );
  const changes = { added: 0, updated: 0, removed: pathsToRemove.filter(wasIndexed).length };

  while (pathsToRemove.length > 0) {
    changeIndex(database, () => {
      for (const path of pathsToRemove.splice(0, REMOVALS_PER_TURN)) removePath(database, path);
    });
    await nextTurn();
  }
  writeTransaction(database, () => {
    for (const record of plan.toUpdateStamp) updateStamp(database, record);
    for (const skip of plan.toSkip) storeSkip(database, skip);
    recordOutcomes(
      database,
      [...plan.toRemove, ...plan.toSkip].map(({ path }) => [path]),
    );
  });
  let done = 0;
  await analyseInBatches(request, plan.toIndex, (batch) => {
    done += batch.length;
    changeIndex(database, () => {
      storeFiles(database, batch);
      recordOutcomes(
        database,
        batch.map(({ path, failure }) => [path, failure]),
      );
      onCommit(done);
    });
    for (const { path, analysis } of batch) {
      if (!("reason" in analysis)) changes[wasIndexed(path) ? "updated" : "added"]++;
      else if (wasIndexed(path)) changes.removed++;
    }
  });
  return changes;
}

async function analyseInBatches(
  { database, root, settings, parsers, signal, onProgress }: ScanRequest,
  files: Plan["toIndex"],
  commit: (batch: Batch) => void,
): Promise<void> {
  const queue = files.toReversed();
  const failures = parseFailures(database);
  const batch: Batch = [];
  let passages = 0;
  let batchStart = Date.now();
  let done = 0;

  const worker = async (): Promise<void> => {
    for (let file = queue.pop(); file; file = queue.pop()) {
      const job = { root, path: file.path, maxFileBytes: settings.MAX_FILE_BYTES };
      const { analysis, failure } = await parsers.analyse(job, settings.PARSE_TIMEOUT_MS, failures.has(file.path));
      signal?.throwIfAborted();
      batch.push({ ...file, analysis, failure });
      if ("segment" in analysis) passages += analysis.segment.fileIds.length;
      done++;
      if (passages >= SEGMENT_PASSAGES || done === files.length || Date.now() - batchStart > MAX_BATCH_MS) {
        commit(batch.splice(0));
        [passages, batchStart] = [0, Date.now()];
      }
      onProgress?.({ done, total: files.length });
    }
  };
  const workers = Array.from({ length: Math.min(parsers.capacity, files.length) }, worker);
  try {
    await Promise.all(workers);
  } finally {
    // No worker may still write once the caller has given up the scan's lock.
    queue.length = 0;
    await Promise.allSettled(workers);
  }
}
