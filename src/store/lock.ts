/** Provides locks between processes. They are SQLite's file locks, which the system frees however their holder dies. */

import { truncateSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { withRepair } from "../util/errors.ts";
import { connect, isBusy, isCorruption } from "./sqlite.ts";

export interface Lock {
  release(): void;
}

const POLL_MS = 50;
const POLLS_PER_CALLBACK = 5;

/** Takes the lock, or returns undefined if another holder has it. */
export function tryLock(path: string): Lock | undefined {
  try {
    return acquire(path, 0);
  } catch (error) {
    if (isBusy(error)) return undefined;
    throw error;
  }
}

/** Holds the lock during `work`, or skips the work and returns undefined if another holder has it. */
export function tryWithLock<Result>(path: string, work: () => Result): Result | undefined {
  const lock = tryLock(path);
  try {
    return lock && work();
  } finally {
    lock?.release();
  }
}

export function isLocked(path: string): boolean {
  return tryWithLock(path, () => false) ?? true;
}

/** Waits for the lock without blocking, and calls `onWait` now and then, so that the holder's progress can be shown. */
export async function waitForLock(path: string, signal: AbortSignal, onWait: () => unknown): Promise<Lock> {
  for (let polls = 0; ; polls++) {
    const lock = tryLock(path);
    if (lock) return lock;
    if (polls % POLLS_PER_CALLBACK === 0) await onWait();
    await sleep(POLL_MS, undefined, { signal });
  }
}

/** Waits for the lock and holds it during `work`. The wait blocks this thread, so the work must be brief. */
export function withLock<Result>(path: string, work: () => Result): Result {
  const lock = acquire(path);
  try {
    return work();
  } finally {
    lock.release();
  }
}

function acquire(path: string, waitMs?: number): Lock {
  // A lock's file holds nothing, and nobody can hold one that is corrupt.
  const empty = (): void => truncateSync(path);
  return withRepair(() => begin(path, waitMs), isCorruption, empty);
}

function begin(path: string, waitMs?: number): Lock {
  const database = connect(path, waitMs);
  try {
    database.pragma("journal_mode = MEMORY");
    // Unlike an exclusive lock, this one cannot be denied to both of two simultaneous contenders.
    database.exec("BEGIN IMMEDIATE");
    return { release: () => void database.close() };
  } catch (error) {
    database.close();
    throw error;
  }
}
