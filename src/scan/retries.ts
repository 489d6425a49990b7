/**
 * Decides when a file that the parser failed on is tried again. The machine may have been at fault, so no failure is
 * final. The file may have been, so the waits grow.
 */

import type { ParserFailure } from "../analysis/parser-pool.ts";
import { readMeta, writeMeta } from "../index/database.ts";
import { type Database, writeTransaction } from "../store/sqlite.ts";

interface RecordedFailure extends ParserFailure {
  /** The number of consecutive scans that have failed on this content. */
  count: number;
  failedAt: number;
  /** Whether a scan that was asked for has cut the wait short. */
  isRequested?: boolean;
}

/** Holds the failures by path. */
type ParseFailures = Map<string, RecordedFailure>;

const META_KEY = "parse failures";
const HOUR_MS = 60 * 60 * 1000;
/** The waits after each consecutive failure. The last one repeats. */
const RETRY_DELAYS_MS = [HOUR_MS / 12, HOUR_MS, 24 * HOUR_MS, 7 * 24 * HOUR_MS];
const MAX_REQUESTED_RETRIES = 2;

export function parseFailures(database: Database): ParseFailures {
  return new Map(readMeta<[string, RecordedFailure][]>(database, META_KEY));
}

/** Lists the files that are to be parsed again now, though they have not changed. */
export function dueForRetry(failures: ParseFailures, timeoutMs: number): string[] {
  const isDue = (failure: RecordedFailure): boolean => {
    const delayMs = RETRY_DELAYS_MS[failure.count - 1] ?? RETRY_DELAYS_MS.at(-1)!;
    // The clock may have been wrong at the time.
    return failure.isRequested || timeoutMs > failure.timeoutMs || Math.abs(Date.now() - failure.failedAt) >= delayMs;
  };
  return [...failures].filter(([, failure]) => isDue(failure)).map(([path]) => path);
}

/** Makes the next scan retry the files that have not failed often, without waiting. */
export function requestRetries(database: Database): void {
  changeFailures(database, (failures) => {
    for (const failure of failures.values()) failure.isRequested = failure.count <= MAX_REQUESTED_RETRIES;
  });
}

/** Records the outcome for each path: a failure, or undefined if it was parsed or has left the index. */
export function recordOutcomes(database: Database, outcomes: [path: string, failure?: ParserFailure][]): void {
  changeFailures(database, (failures) => {
    for (const [path, failure] of outcomes) {
      const last = failures.get(path);
      const count = last && last.hash === failure?.hash ? last.count + 1 : 1;
      if (failure) failures.set(path, { ...failure, count, failedAt: Date.now() });
      else failures.delete(path);
    }
  });
}

function changeFailures(database: Database, change: (failures: ParseFailures) => void): void {
  writeTransaction(database, () => {
    const failures = parseFailures(database);
    const hadAny = failures.size > 0;
    change(failures);
    if (hadAny || failures.size > 0) writeMeta(database, META_KEY, [...failures]);
  });
}
