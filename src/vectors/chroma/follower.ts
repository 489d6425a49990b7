/** Keeps one workspace's collection following its index, and knows whether it may answer a question. */

import { setTimeout as sleep } from "node:timers/promises";
import type { ScanProgress } from "../../index/scan-state.ts";
import type { Snapshot } from "../../index/snapshot.ts";
import { type Lock, tryLock } from "../../store/lock.ts";
import type { QuestionVector } from "../vector-sets.ts";
import { type ChromaCollection, countRecords } from "./collection.ts";
import { ChromaTimeout, type Endpoint, isChromaError } from "./endpoint.ts";
import type { Ledgers } from "./ledger.ts";
import { dropForgotten, levelCollection } from "./level.ts";
import type { ChromaServer } from "./server.ts";
import { collectionSource, type IndexedVectors, indexState, passageOfRecord, snapshotState } from "./source.ts";

/** A burst of saves becomes one run, and the question that follows a save has the processor first. */
const SETTLE_MS = 300;
const LOCK_POLL_MS = 250;
/** The waits after each failure in a row. Past the last, only a question, an edit or a scan brings another try. */
const RETRY_DELAYS_MS = [100, 300, 1000, 5000, 30_000, 120_000];
/** Enough for the managed server to have been restarted, and then emptied. */
const PATIENT_ATTEMPTS = 4;
/** The longest that a collection which answers too slowly is left out of questions. */
const LONGEST_REST_MS = 300_000;
/** A collection in use is counted this often, in case another program has changed it. */
const RECHECK_MS = 60_000;

export class CollectionFollower {
  /** Why the latest attempt failed, until one succeeds. */
  problem?: string;
  private readonly server: ChromaServer;
  private readonly ledgers: Ledgers;
  private readonly workspace: IndexedVectors;
  private readonly closing = new AbortController();
  private readonly listeners = new Set<(progress: ScanProgress) => void>();
  private levelled?: { collection: ChromaCollection; revision: string; at: number };
  private running?: Promise<void>;
  private timer?: NodeJS.Timeout;
  private failures = 0;
  private hasProgressed = false;
  private retryAt = 0;
  private slowAnswers = 0;
  private restsUntil = 0;
  private needsAudit = false;

  constructor(server: ChromaServer, ledgers: Ledgers, workspace: IndexedVectors) {
    this.server = server;
    this.ledgers = ledgers;
    this.workspace = workspace;
  }

  /** Levels the collection soon, in the background. */
  follow(): void {
    if (this.timer || this.closing.signal.aborted) return;
    const run = async (): Promise<void> => {
      await this.running;
      this.timer = undefined;
      if (this.server.obstacle()) return;
      await this.attempt();
      if (this.failures > 0 && this.failures < RETRY_DELAYS_MS.length) this.follow();
    };
    this.timer = setTimeout(run, Math.max(SETTLE_MS, this.retryAt - Date.now())).unref();
  }

  /** Levels the collection now. It never fails: `problem` says why it gave up. */
  async level(onProgress: (progress: ScanProgress) => void): Promise<void> {
    this.listeners.add(onProgress);
    await this.running;
    const attempts = this.server.kind === "managed" ? PATIENT_ATTEMPTS : 2;
    for (let attempt = 0; attempt < attempts && !this.server.obstacle(); attempt++) {
      if (attempt > 0) await sleep(RETRY_DELAYS_MS[attempt - 1]);
      await this.attempt();
      if (this.failures === 0 || this.closing.signal.aborted) break;
    }
    this.listeners.delete(onProgress);
  }

  /** Stops asking the collection until it has been checked again. */
  distrust(): void {
    this.levelled = undefined;
    this.follow();
  }

  answersAt(revision: string): boolean {
    return this.levelled?.revision === revision && Date.now() >= this.restsUntil;
  }

  /** The numbers of the nearest passages, or nothing where the collection is not level or does not answer in time. */
  async nearest(snapshot: Snapshot, { vector, set }: QuestionVector, count: number): Promise<number[] | undefined> {
    const { levelled } = this;
    const { revision, passages } = snapshotState(snapshot, set);
    if (levelled?.revision !== revision || Date.now() - levelled.at > RECHECK_MS) this.follow();
    if (levelled === undefined || !this.answersAt(revision)) return undefined;
    try {
      const records = await levelled.collection.nearest(vector, count, this.server.queryTimeoutMs);
      const found = records.flatMap(({ id }) => passageOfRecord(snapshot, id) ?? []);
      this.slowAnswers = 0;
      if (found.length < records.length) this.needsAudit = true;
      // Like the exact scan, this leaves out what has nothing in common with the question.
      else if (found.length === Math.min(count, passages)) return found.filter((_, at) => records[at]!.cosine > 0);
    } catch (error) {
      this.problem = this.server.explain(error);
      if (error instanceof ChromaTimeout)
        this.restsUntil = Date.now() + Math.min(1000 * 2 ** this.slowAnswers++, LONGEST_REST_MS);
    }
    this.distrust();
    return undefined;
  }

  async close(): Promise<void> {
    this.closing.abort();
    clearTimeout(this.timer);
    await this.running;
  }

  private attempt(): Promise<void> {
    this.running ??= this.levelOnce()
      .then(
        () => this.noteSuccess(),
        (error) => this.noteFailure(error),
      )
      .finally(() => {
        this.running = undefined;
      });
    return this.running;
  }

  private async levelOnce(): Promise<void> {
    const { server, ledgers, workspace } = this;
    const { signal } = this.closing;
    signal.throwIfAborted();
    this.hasProgressed = false;
    if (indexState(workspace) === undefined) return;
    const endpoint = await server.connect(signal);
    await dropForgotten(server, endpoint, ledgers, signal);
    const lock = await this.waitForLock(endpoint);
    try {
      const source = collectionSource(workspace);
      if (source === undefined) return;
      const onProgress = (done: number): void => {
        this.hasProgressed = true;
        this.report({ done, total: source.passages });
      };
      const { workspaceId } = workspace;
      const request = { server, endpoint, ledgers, workspaceId, source, audit: this.needsAudit, signal, onProgress };
      this.levelled = { collection: await levelCollection(request), revision: source.revision, at: Date.now() };
      this.needsAudit = false;
    } finally {
      lock.release();
    }
  }

  /** While another process fills the collection, its progress stands for ours: we will find its work done. */
  private async waitForLock(endpoint: Endpoint): Promise<Lock> {
    const { workspaceId } = this.workspace;
    const { signal } = this.closing;
    for (;;) {
      const lock = tryLock(this.ledgers.lockPath(workspaceId));
      if (lock) return lock;
      await sleep(LOCK_POLL_MS, undefined, { signal });
      if (this.listeners.size === 0) continue;
      const done = await countRecords(endpoint, this.server.collectionName(workspaceId)).catch(() => undefined);
      const total = indexState(this.workspace)?.passages;
      if (done !== undefined && total !== undefined) this.report({ done: Math.min(done, total), total });
    }
  }

  private noteSuccess(): void {
    this.problem = undefined;
    this.failures = 0;
    this.retryAt = 0;
  }

  private noteFailure(error: unknown): void {
    this.levelled = undefined;
    if (this.closing.signal.aborted) return;
    // A long fill can outlast several owners, and their going says nothing about the data.
    this.failures = this.hasProgressed && isChromaError(error, "Connection") ? 1 : this.failures + 1;
    this.retryAt = Date.now() + (RETRY_DELAYS_MS[this.failures - 1] ?? RETRY_DELAYS_MS.at(-1)!);
    this.problem = this.server.explain(error);
    this.server.recover(error, this.failures);
  }

  private report(progress: ScanProgress): void {
    for (const listener of this.listeners) listener(progress);
  }
}
