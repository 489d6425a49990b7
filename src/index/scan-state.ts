/** Records a scan's progress with each batch, so that every process sees it and a crash cannot falsify it. */

import type { TaskProgress } from "../async/task-queue.ts";
import type { Database } from "../store/sqlite.ts";
import type { TrackedRecord } from "../workspace/tracked.ts";
import { readMeta, writeMeta } from "./database.ts";

export interface ScanState {
  /** The time at which a scan last brought the index in sync with the disk. It is unset until the first one ends. */
  finishedAt?: string;
  /** The progress of a scan that is under way or was interrupted, while files wait to be indexed. */
  unfinished?: TaskProgress;
}

export function scanState(database: Database): ScanState {
  return readMeta<ScanState>(database, "scan") ?? {};
}

export function isComplete(state: ScanState): boolean {
  return state.finishedAt !== undefined && state.unfinished === undefined;
}

export function recordProgress(database: Database, unfinished: TaskProgress): void {
  writeMeta(database, "scan", { ...scanState(database), unfinished });
}

/** Returns what git last said about ignored files, which spares the next process from asking again. */
export function trackedRecords(database: Database): TrackedRecord[] {
  return readMeta<TrackedRecord[]>(database, "tracked") ?? [];
}

export function recordTracked(database: Database, records: TrackedRecord[]): void {
  if (JSON.stringify(records) !== JSON.stringify(trackedRecords(database))) writeMeta(database, "tracked", records);
}

export function recordFinish(database: Database): void {
  writeMeta(database, "scan", { finishedAt: new Date().toISOString() });
}
