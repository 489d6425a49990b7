/** Decides when one workspace is scanned: on request, on the watcher's word, and never in two processes at once. */

import { existsSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { ParserPool } from "../analysis/parser-pool.ts";
import { completesBy } from "../async/deadline.ts";
import type { Settings } from "../config/settings.ts";
import { type IndexFile, isIndexDamage } from "../index/database.ts";
import { generationOf } from "../index/file-table.ts";
import { isComplete, type ScanProgress, scanState } from "../index/scan-state.ts";
import { explainFailure } from "../store/failures.ts";
import { type Lock, tryLock } from "../store/lock.ts";
import { UserError } from "../util/errors.ts";
import { Watcher } from "../workspace/watch.ts";
import { refreshFiles, type ScanChanges, type ScanRequest, scan } from "./scan.ts";
import { type QueuedScan, type ScanOrder, ScanQueue } from "./scan-queue.ts";

export interface ScannerOptions {
  root: string;
  parsers: ParserPool;
  settings(): Settings;
  /** A server watches the folder and answers during scans; a one-off command scans first and then answers. */
  resident: boolean;
  /** Called whenever the index has been brought level with the disk. */
  onLevel(): void;
}

export interface Caller {
  signal?: AbortSignal;
  onProgress?(progress: ScanProgress): void;
}

const EVERYTHING = [""];
const LOCK_POLL_MS = 50;
/** How long questions wait for a scan before they make do with what is there: a first scan, and a catching up. */
const FIRST_SCAN_PATIENCE_MS = 10_000;
const UPDATE_PATIENCE_MS = 3000;
/** With nothing indexed yet there is nothing to make do with. */
const EMPTY_INDEX_PATIENCE_MS = 30_000;

export class Scanner {
  /** Why the latest scan failed, until one succeeds. */
  failure?: UserError;
  /** Whether this process has ever asked for a scan. */
  hasStarted = false;
  private readonly file: IndexFile;
  private readonly options: ScannerOptions;
  private readonly queue = new ScanQueue((order, signal) => this.run(order, signal));
  private readonly watcher?: Watcher;
  private readonly callers = new Set<Caller>();
  private changes: ScanChanges = { added: 0, updated: 0, removed: 0 };
  /** Set while every change on disk is either indexed or known to the watcher: the limits under which that is so. */
  private inStepWith?: string;
  private patientUntil = 0;
  private outwaited?: QueuedScan;

  constructor(file: IndexFile, options: ScannerOptions) {
    this.file = file;
    this.options = options;
    if (options.resident) this.watcher = new Watcher(options.root, (paths) => this.onChange(paths));
  }

  get watching(): boolean {
    return this.inStep && this.watcher?.reliable === true;
  }

  /** Whether a question has stopped waiting for a scan that is still to end. */
  get behind(): boolean {
    return this.outwaited !== undefined && this.queue.holds(this.outwaited);
  }

  /** Whether this process or another is scanning now. */
  get scanning(): boolean {
    if (this.queue.last) return true;
    const lock = this.tryLock();
    lock?.release();
    return lock === undefined;
  }

  /** Scans the whole workspace, and says whether that ended by the deadline; otherwise it carries on. */
  async scanAll(force: boolean, deadline: number, caller: Caller): Promise<boolean> {
    const queued = this.enqueue({ within: EVERYTHING, force }, 0);
    try {
      return await this.follow(caller, () => completesBy(queued.finished, deadline, caller.signal));
    } catch (error) {
      if (caller.signal?.aborted && this.callers.size === 0) this.queue.cancelAll();
      throw error;
    }
  }

  /** What scans have changed since the last call, the watcher's included. */
  takeChanges(): ScanChanges {
    const taken = this.changes;
    this.changes = { added: 0, updated: 0, removed: 0 };
    return taken;
  }

  /** Starts on whatever has changed on disk, and waits for it as long as a question should. */
  async catchUp(caller: Caller = {}): Promise<void> {
    const pending = (await this.watcher?.takePending()) ?? [];
    const wasBusy = this.queue.last !== undefined;
    const state = scanState(this.file.open());
    if (!this.watching || !isComplete(state)) {
      const patience = state.finishedAt ? UPDATE_PATIENCE_MS : FIRST_SCAN_PATIENCE_MS;
      const scansAlone = !this.options.resident && !this.scanning;
      this.enqueue({ within: EVERYTHING, force: false }, scansAlone ? Number.POSITIVE_INFINITY : patience);
    } else if (pending.length > 0) {
      this.update(pending);
    }
    await this.waitForQueue(caller);
    if (!wasBusy || !this.watcher || this.behind) return;
    // That scan may have listed a new folder before the question came, and begun to watch it only afterwards.
    const missed = await this.watcher.takePending();
    if (missed.length > 0) this.update(missed);
    await this.waitForQueue(caller);
  }

  /** Indexes these files again now, even during a scan. */
  refresh(paths: string[]): Promise<void> {
    const parsers = this.options.parsers.unqueued;
    return this.despiteDamage(() => refreshFiles({ ...this.request(paths), parsers, force: true }));
  }

  async close(): Promise<void> {
    this.watcher?.close();
    this.queue.cancelAll();
    await Promise.allSettled([this.queue.last?.finished]);
  }

  private get inStep(): boolean {
    return this.inStepWith === limitsOf(this.options.settings());
  }

  private onChange(paths: string[]): void {
    // Another process may have forgotten the workspace, and a saved file must not bring its index back.
    if (this.file.exists()) this.update(paths);
    else this.inStepWith = undefined;
  }

  private update(paths: string[]): void {
    this.enqueue({ within: paths, force: false }, UPDATE_PATIENCE_MS);
  }

  /** Patience runs from the start of a scan, so a long scan delays the first questions only. */
  private enqueue(order: ScanOrder, patienceMs: number): QueuedScan {
    this.hasStarted = true;
    if (!this.queue.last) this.patientUntil = Date.now() + patienceMs;
    return this.queue.add(order);
  }

  private async waitForQueue(caller: Caller): Promise<void> {
    const queued = this.queue.last;
    if (queued) await this.follow(caller, () => this.waitFor(queued, caller.signal));
  }

  private async waitFor(queued: QueuedScan, signal?: AbortSignal): Promise<void> {
    const isEmpty = (): boolean => generationOf(this.file.open()) === 0;
    const settled = Promise.allSettled([queued.finished]);
    const lastChance = Date.now() + EMPTY_INDEX_PATIENCE_MS;
    let ended = await completesBy(settled, this.patientUntil, signal);
    while (!ended && isEmpty() && Date.now() < lastChance)
      ended = await completesBy(settled, Date.now() + LOCK_POLL_MS, signal);
    if (!ended) this.outwaited = queued;
    if (ended && this.failure !== undefined && isEmpty()) throw this.failure;
  }

  private async follow<Result>(caller: Caller, wait: () => Promise<Result>): Promise<Result> {
    this.callers.add(caller);
    return wait().finally(() => this.callers.delete(caller));
  }

  private async run(order: ScanOrder, signal: AbortSignal): Promise<void> {
    let lock: Lock | undefined;
    try {
      signal.throwIfAborted();
      await this.despiteDamage(async () => {
        lock ??= await this.waitForLock(signal);
        await this.scanOnce(order, signal);
      });
      this.failure = undefined;
    } catch (error) {
      this.inStepWith = undefined;
      if (!signal.aborted)
        this.failure = new UserError(explainFailure(error, this.options.settings().CODE_MEMORY_HOME));
      throw error;
    } finally {
      lock?.release();
      this.patientUntil = Math.max(this.patientUntil, Date.now() + UPDATE_PATIENCE_MS);
    }
    this.options.onLevel();
  }

  /** Repeats the work on a new index where the old one proved damaged, or was replaced under it. */
  private async despiteDamage(work: () => Promise<void>): Promise<void> {
    const database = this.file.open();
    try {
      await work();
      // Where its folder has gone too, the workspace has been forgotten.
      if (!existsSync(this.file.folder) || this.file.open() === database) return;
    } catch (error) {
      if (database.open && !isIndexDamage(error)) throw error;
      if (database.open) this.file.discard();
    }
    await work();
  }

  private async scanOnce({ within, force }: ScanOrder, signal: AbortSignal): Promise<void> {
    const isWhole = within.includes("") || !this.inStep || !isComplete(scanState(this.file.open()));
    const scope = isWhole ? EVERYTHING : within;
    const request = this.request(scope);
    const changes = await scan({
      ...request,
      force,
      signal,
      onFolders: (folders) => this.watcher?.follow(folders, scope),
      onProgress: (progress) => this.report(progress),
    });
    this.inStepWith = limitsOf(request.settings);
    for (const change of ["added", "updated", "removed"] as const) this.changes[change] += changes[change];
  }

  /** While another process scans, its progress stands for ours: we will find its work done. */
  private async waitForLock(signal: AbortSignal): Promise<Lock> {
    for (;;) {
      const lock = this.tryLock();
      if (lock) return lock;
      const { unfinished } = scanState(this.file.open());
      if (unfinished) this.report(unfinished);
      await sleep(LOCK_POLL_MS, undefined, { signal });
    }
  }

  private tryLock(): Lock | undefined {
    return tryLock(join(this.file.folder, "scan.lock"));
  }

  private report(progress: ScanProgress): void {
    for (const caller of this.callers) caller.onProgress?.(progress);
  }

  private request(within: string[]): ScanRequest {
    const { root, parsers, settings } = this.options;
    return { database: this.file.open(), root, parsers, settings: settings(), within };
  }
}

function limitsOf({ MAX_FILE_BYTES, MAX_WORKSPACE_FILES }: Settings): string {
  return `${MAX_FILE_BYTES} ${MAX_WORKSPACE_FILES}`;
}
