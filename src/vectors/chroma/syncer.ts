/** Keeps one workspace's collection in sync with its index, and knows whether it may answer a question. */

import { setTimeout as sleep } from "node:timers/promises";
import { Backoff } from "../../async/backoff.ts";
import { type ProgressListener, TaskQueue } from "../../async/task-queue.ts";
import type { Snapshot } from "../../index/snapshot.ts";
import { waitForLock } from "../../store/lock.ts";
import type { QuestionVector } from "../vector-sets.ts";
import type { CheckpointStore } from "./checkpoints.ts";
import { type ChromaCollection, countRecords } from "./collection.ts";
import { ChromaTimeout, type Endpoint } from "./endpoint.ts";
import type { ChromaServer } from "./server.ts";
import { collectionSource, type IndexedVectors, indexState, passageOfRecord, snapshotState } from "./source.ts";
import { dropForgotten, syncCollection } from "./sync.ts";
import { isChromaError } from "./transport.ts";

/** A burst of saves becomes one run, and the question that follows a save has the processor first. */
const DEBOUNCE_MS = 300;
/** The waits after each consecutive failure. Past the last, only a question, an edit or a scan brings another try. */
const RETRY_DELAYS_MS = [100, 300, 1000, 5000, 30_000, 120_000];
/** The managed server gets enough attempts to have been restarted, and then emptied. */
const MAX_ATTEMPTS = { managed: 4, external: 2 };
const FIRST_BACKOFF_MS = 1000;
const MAX_BACKOFF_MS = 300_000;
/** A collection in use is counted this often, in case another program has changed it. */
const RECHECK_MS = 60_000;

export class CollectionSyncer {
  /** The reason why the latest attempt failed, until one succeeds. */
  problem?: string;
  private readonly queue = new TaskQueue((signal) => this.run(signal));
  /** A collection that answers too slowly is left out of questions for a while. */
  private readonly queryBackoff = new Backoff(FIRST_BACKOFF_MS, MAX_BACKOFF_MS);
  private synced?: { collection: ChromaCollection; revision: string; at: number };
  private timer?: NodeJS.Timeout;
  private failures = 0;
  private hasProgressed = false;
  private retryAt = 0;
  private needsAudit = false;

  constructor(
    private readonly server: ChromaServer,
    private readonly checkpoints: CheckpointStore,
    private readonly workspace: IndexedVectors,
  ) {}

  /** Syncs the collection soon, in the background. */
  scheduleSync(): void {
    if (this.timer || this.queue.isClosed) return;
    this.timer = setTimeout(() => this.startSync(), Math.max(DEBOUNCE_MS, this.retryAt - Date.now())).unref();
  }

  /** Starts the background sync without its wait, and resolves after the first attempt. */
  async startSync(): Promise<void> {
    clearTimeout(this.timer);
    this.timer = undefined;
    await this.queue.add().finished;
    if (this.shouldRetry && this.failures < RETRY_DELAYS_MS.length) this.scheduleSync();
  }

  /** Syncs the collection now. It never fails: `problem` says why it gave up. */
  sync(onProgress?: ProgressListener): Promise<void> {
    return this.queue.observe(onProgress, async () => {
      await this.queue.add().finished;
      for (let attempts = 1; this.shouldRetry && attempts < MAX_ATTEMPTS[this.server.kind]; attempts++) {
        await sleep(RETRY_DELAYS_MS[attempts - 1]);
        await this.queue.add().finished;
      }
    });
  }

  /** Stops querying the collection until it has been checked again. */
  invalidate(): void {
    this.synced = undefined;
    this.scheduleSync();
  }

  /** Tells whether the collection is left out of questions, because it has lately answered too slowly. */
  get isSlow(): boolean {
    return this.queryBackoff.isActive;
  }

  isSyncedAt(revision: string): boolean {
    return this.synced?.revision === revision;
  }

  /** Returns the nearest passages' numbers, or undefined if the collection is out of sync or times out. */
  async nearest(snapshot: Snapshot, { vector, set }: QuestionVector, count: number): Promise<number[] | undefined> {
    const { synced } = this;
    const { revision, passages } = snapshotState(snapshot, set);
    if (synced?.revision !== revision || Date.now() - synced.at > RECHECK_MS) this.scheduleSync();
    if (synced?.revision !== revision || this.isSlow) return undefined;
    try {
      const records = await synced.collection.nearest(vector, count, this.server.queryTimeoutMs);
      const found = records.flatMap(({ id }) => passageOfRecord(snapshot, id) ?? []);
      this.queryBackoff.reset();
      if (found.length < records.length) this.needsAudit = true;
      // Like the exact scan, this leaves out what has nothing in common with the question.
      else if (found.length === Math.min(count, passages)) return found.filter((_, at) => records[at]!.cosine > 0);
    } catch (error) {
      this.problem = this.server.explain(error);
      if (error instanceof ChromaTimeout) this.queryBackoff.recordFailure();
    }
    this.invalidate();
    return undefined;
  }

  close(): Promise<void> {
    clearTimeout(this.timer);
    return this.queue.close();
  }

  private get shouldRetry(): boolean {
    return this.failures > 0 && !this.queue.isClosed && !this.server.unavailableReason();
  }

  private async run(signal: AbortSignal): Promise<void> {
    if (signal.aborted || this.server.unavailableReason()) return;
    try {
      await this.syncOnce(signal);
      this.problem = undefined;
      this.failures = 0;
      this.retryAt = 0;
    } catch (error) {
      this.synced = undefined;
      if (!signal.aborted) this.recordFailure(error);
    }
  }

  private async syncOnce(signal: AbortSignal): Promise<void> {
    const { server, checkpoints, workspace } = this;
    const { workspaceId } = workspace;
    this.hasProgressed = false;
    if (indexState(workspace) === undefined) return;
    const endpoint = await server.connect(signal);
    await dropForgotten(server, endpoint, checkpoints, signal);
    const lock = await waitForLock(checkpoints.lockPath(workspaceId), signal, () => this.reportStored(endpoint));
    try {
      const source = collectionSource(workspace);
      if (source === undefined) return;
      const audit = this.needsAudit;
      const onProgress = (done: number): void => {
        this.hasProgressed = true;
        this.queue.report({ done, total: source.passages });
      };
      const request = { server, endpoint, checkpoints, workspaceId, source, audit, signal, onProgress };
      this.synced = { collection: await syncCollection(request), revision: source.revision, at: Date.now() };
      this.needsAudit = false;
      // A change that another process has made to the index is not announced.
      if (indexState(workspace)?.revision !== source.revision) this.scheduleSync();
    } finally {
      lock.release();
    }
  }

  private async reportStored(endpoint: Endpoint): Promise<void> {
    if (!this.queue.isObserved) return;
    const name = this.server.collectionName(this.workspace.workspaceId);
    const done = await countRecords(endpoint, name).catch(() => undefined);
    const total = indexState(this.workspace)?.passages;
    if (done !== undefined && total !== undefined) this.queue.report({ done: Math.min(done, total), total });
  }

  private recordFailure(error: unknown): void {
    // A long fill can outlast several owners of the server, and their exit says nothing about the data.
    this.failures = this.hasProgressed && isChromaError(error, "Connection") ? 1 : this.failures + 1;
    this.retryAt = Date.now() + (RETRY_DELAYS_MS[this.failures - 1] ?? RETRY_DELAYS_MS.at(-1)!);
    this.problem = this.server.explain(error);
    this.server.recover(error, this.failures);
  }
}
