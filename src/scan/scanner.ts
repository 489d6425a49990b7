/** Decides when one workspace is scanned: on request or on a watcher's event, and never in two processes at once. */

import { join } from "node:path";
import type { ParserPool } from "../analysis/parser-pool.ts";
import { completesBy } from "../async/deadline.ts";
import { type ProgressListener, type QueuedTask, TaskQueue } from "../async/task-queue.ts";
import type { Settings } from "../config/settings.ts";
import { type IndexFile, isIndexCorruption } from "../index/database.ts";
import { generationOf } from "../index/file-table.ts";
import { isForgotten } from "../index/folder.ts";
import { isComplete, recordTracked, scanState, trackedRecords } from "../index/scan-state.ts";
import { explainFailure } from "../store/failures.ts";
import { isLocked, type Lock, waitForLock } from "../store/lock.ts";
import { UserError } from "../util/errors.ts";
import { isCurrent, TrackedFiles, type TrackedRecord } from "../workspace/tracked.ts";
import { Watcher } from "../workspace/watch.ts";
import { refreshFiles, type ScanChanges, type ScanRequest, scan } from "./scan.ts";

export interface ScannerOptions {
  root: string;
  parsers: ParserPool;
  settings(): Settings;
  /** A server watches the folder and answers during scans; a one-off command scans first and then answers. */
  serverMode: boolean;
  /** Runs whenever a scan or a refresh has brought the index in sync with the disk. */
  onSynced(): void;
}

/** Lets whoever waits for a scan stop waiting, and see its progress. */
export interface WaitOptions {
  signal?: AbortSignal;
  onProgress?: ProgressListener;
}

const EVERYTHING = [""];
/** Questions wait this long for a first scan, and for a later one, before they are answered from a partial index. */
const FIRST_SCAN_TIMEOUT_MS = 10_000;
const UPDATE_TIMEOUT_MS = 3000;
/** An empty index can answer nothing, so it is waited for longer. */
const EMPTY_INDEX_TIMEOUT_MS = 30_000;
const EMPTY_INDEX_POLL_MS = 50;

export class Scanner {
  /** The reason why the latest scan failed, until one succeeds. */
  failure?: UserError;
  /** Whether this process has ever asked for a scan. */
  hasStarted = false;
  private readonly queue = new TaskQueue((signal) => this.run(signal));
  private readonly watcher?: Watcher;
  /** What the next scan must look at, and whether it indexes even the files that look unchanged. */
  private requested = { paths: new Set<string>(), force: false };
  private changes: ScanChanges = { added: 0, updated: 0, removed: 0 };
  /** The limits of the last scan. It is set while every change on disk is either indexed or known to the watcher. */
  private syncedLimits?: string;
  /** What git tracked at this process's last scan. Another process's later scan would not renew our watches. */
  private tracked: TrackedRecord[] = [];
  private waitDeadline = 0;
  private timedOut?: QueuedTask;

  constructor(
    private readonly file: IndexFile,
    private readonly options: ScannerOptions,
  ) {
    const { root, settings, serverMode } = options;
    if (serverMode) this.watcher = new Watcher(root, settings().CODE_MEMORY_HOME, (paths) => this.onChange(paths));
  }

  get isWatching(): boolean {
    return this.isTrackingChanges && this.watcher?.isReliable === true;
  }

  /** Tells whether a question has stopped waiting for a scan that has not ended yet. */
  get isBehind(): boolean {
    return this.timedOut !== undefined && this.queue.has(this.timedOut);
  }

  /** Tells whether this process or another is scanning now. */
  get isScanning(): boolean {
    return this.queue.last !== undefined || isLocked(this.lockPath);
  }

  /** Scans the whole workspace, and tells whether that ended by the deadline. If not, the scan carries on. */
  async scanAll(force: boolean, deadline: number, { signal, onProgress }: WaitOptions): Promise<boolean> {
    this.requested.force ||= force;
    const { finished } = this.enqueue(EVERYTHING, 0);
    try {
      return await this.queue.observe(onProgress, () => completesBy(finished, deadline, signal));
    } catch (error) {
      if (signal?.aborted && !this.queue.isObserved) {
        this.queue.cancelAll();
        this.requested.force = false;
      }
      throw error;
    }
  }

  /** Returns what scans have changed since the last call, the watcher's included. */
  takeChanges(): ScanChanges {
    const taken = this.changes;
    this.changes = { added: 0, updated: 0, removed: 0 };
    return taken;
  }

  /** Starts on whatever has changed on disk, and waits for it as long as a question should. */
  async catchUp(waitOptions: WaitOptions = {}): Promise<void> {
    const pending = (await this.watcher?.takePending()) ?? [];
    const wasBusy = this.queue.last !== undefined;
    const state = scanState(this.file.open());
    if (!this.isWatching || !isComplete(state)) {
      const timeoutMs = state.finishedAt ? UPDATE_TIMEOUT_MS : FIRST_SCAN_TIMEOUT_MS;
      const scansAlone = !this.options.serverMode && !this.isScanning;
      this.enqueue(EVERYTHING, scansAlone ? Number.POSITIVE_INFINITY : timeoutMs);
    } else if (pending.length > 0 || !this.tracked.every((record) => isCurrent(this.options.root, record))) {
      this.enqueue(pending);
    }
    await this.waitForQueue(waitOptions);
    if (!wasBusy || !this.watcher || this.isBehind) return;
    // That scan may have listed a new folder before the question came, and begun to watch it only afterwards.
    const missed = await this.watcher.takePending();
    if (missed.length > 0) this.enqueue(missed);
    await this.waitForQueue(waitOptions);
  }

  /** Indexes these files again now, even during a scan. */
  async refresh(paths: string[]): Promise<void> {
    const parsers = this.options.parsers.priorityPool;
    const tracked = new TrackedFiles(this.options.root, this.tracked);
    await this.retryOnCorruption(() => refreshFiles({ ...this.request(paths), parsers, tracked, force: true }));
    this.options.onSynced();
  }

  close(): Promise<void> {
    this.watcher?.close();
    return this.queue.close();
  }

  private get isTrackingChanges(): boolean {
    return this.syncedLimits === limitsOf(this.options.settings());
  }

  private get lockPath(): string {
    return join(this.file.folder, "scan.lock");
  }

  private onChange(paths: string[]): void {
    // Another process may have forgotten the workspace, and a saved file must not bring its index back.
    if (this.file.exists()) this.enqueue(paths);
    else this.syncedLimits = undefined;
  }

  /** The timeout runs from the start of a scan, so a long scan delays the first questions only. */
  private enqueue(paths: string[], timeoutMs = UPDATE_TIMEOUT_MS): QueuedTask {
    this.hasStarted = true;
    if (!this.queue.last) this.waitDeadline = Date.now() + timeoutMs;
    for (const path of paths) this.requested.paths.add(path);
    return this.queue.add();
  }

  private async waitForQueue({ signal, onProgress }: WaitOptions): Promise<void> {
    const task = this.queue.last;
    if (task) await this.queue.observe(onProgress, () => this.waitFor(task, signal));
  }

  private async waitFor(task: QueuedTask, signal?: AbortSignal): Promise<void> {
    const isEmpty = (): boolean => generationOf(this.file.open()) === 0;
    const settled = Promise.allSettled([task.finished]);
    const emptyDeadline = Date.now() + EMPTY_INDEX_TIMEOUT_MS;
    let ended = await completesBy(settled, this.waitDeadline, signal);
    while (!ended && isEmpty() && Date.now() < emptyDeadline)
      ended = await completesBy(settled, Date.now() + EMPTY_INDEX_POLL_MS, signal);
    if (!ended) this.timedOut = task;
    if (ended && this.failure !== undefined && isEmpty()) throw this.failure;
  }

  /** Nobody waits for a scan that the watcher asked for, so a failure is kept for the next question. */
  private async run(signal: AbortSignal): Promise<void> {
    const { paths, force } = this.requested;
    this.requested = { paths: new Set(), force: false };
    let lock: Lock | undefined;
    try {
      signal.throwIfAborted();
      await this.retryOnCorruption(async () => {
        lock ??= await waitForLock(this.lockPath, signal, () => {
          const { unfinished } = scanState(this.file.open());
          if (unfinished) this.queue.report(unfinished);
        });
        await this.scanOnce(paths, force, signal);
      });
      this.failure = undefined;
    } catch (error) {
      this.syncedLimits = undefined;
      if (!signal.aborted)
        this.failure = new UserError(explainFailure(error, this.options.settings().CODE_MEMORY_HOME));
      throw error;
    } finally {
      lock?.release();
      this.waitDeadline = Math.max(this.waitDeadline, Date.now() + UPDATE_TIMEOUT_MS);
    }
    this.options.onSynced();
  }

  /** Repeats the work on a new index if the old one proved corrupt, or was replaced during the work. */
  private async retryOnCorruption(work: () => Promise<void>): Promise<void> {
    const database = this.file.open();
    try {
      await work();
      if (isForgotten(this.file.folder) || this.file.open() === database) return;
    } catch (error) {
      if (database.open && !isIndexCorruption(error)) throw error;
      if (database.open) this.file.discard();
    }
    await work();
  }

  private async scanOnce(paths: Set<string>, force: boolean, signal: AbortSignal): Promise<void> {
    const isFullScan = paths.has("") || !this.isTrackingChanges || !isComplete(scanState(this.file.open()));
    const database = this.file.open();
    // A full scan tries again where git has failed.
    const earlier = isFullScan ? trackedRecords(database).filter(({ problem }) => !problem && !force) : this.tracked;
    const tracked = new TrackedFiles(this.options.root, earlier, signal);
    const request = this.request(isFullScan ? EVERYTHING : [...paths, ...tracked.outdated]);
    const changes = await scan({
      ...request,
      force,
      tracked,
      signal,
      onFolders: (folders) => this.watcher?.watchFolders(folders, request.within),
      onProgress: this.queue.report,
    });
    this.tracked = tracked.records();
    recordTracked(database, this.tracked);
    this.syncedLimits = limitsOf(request.settings);
    for (const change of ["added", "updated", "removed"] as const) this.changes[change] += changes[change];
  }

  private request(within: string[]): ScanRequest {
    const { root, parsers, settings } = this.options;
    return { database: this.file.open(), root, parsers, settings: settings(), within };
  }
}

function limitsOf({ MAX_FILE_BYTES, MAX_WORKSPACE_FILES }: Settings): string {
  return `${MAX_FILE_BYTES} ${MAX_WORKSPACE_FILES}`;
}
