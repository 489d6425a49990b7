/** Chooses where vector candidates come from: a Chroma collection that is in sync, otherwise the exact scan. */

import { completesBy } from "../async/deadline.ts";
import type { ProgressListener } from "../async/task-queue.ts";
import type { Settings } from "../config/settings.ts";
import type { Snapshot } from "../index/snapshot.ts";
import { isLocked } from "../store/lock.ts";
import { getOrCreate } from "../util/collections.ts";
import { CheckpointStore, markForgotten } from "./chroma/checkpoints.ts";
import { countRecords } from "./chroma/collection.ts";
import { ExternalChroma } from "./chroma/external.ts";
import { ManagedChroma } from "./chroma/managed.ts";
import type { ChromaServer } from "./chroma/server.ts";
import { type IndexedVectors, indexState } from "./chroma/source.ts";
import { dropForgotten } from "./chroma/sync.ts";
import { CollectionSyncer } from "./chroma/syncer.ts";
import type { QuestionVector } from "./vector-sets.ts";

export interface VectorStatus {
  setting: Settings["VECTOR_STORE"];
  /** What answers a question without filters now. A one-off command reports what a server would use. */
  store: "chroma" | "exact";
  server?: ChromaServer["kind"];
  /** The server's address, while it answers. */
  url?: string;
  collection?: string;
  /** Whether the collection is in sync with the index. `--json` has released it under this name. */
  level: boolean;
  /** The number of passages in the index. It is unset during a scan. */
  passages?: number;
  /** The number of records in the collection. It is unset while the server does not answer. */
  records?: number;
  /** The reason why the exact scan serves while the server answers. */
  waitingFor?: "index" | "running sync" | "next sync" | "faster answers";
  problem?: string;
}

interface Chroma {
  server: ChromaServer;
  checkpoints: CheckpointStore;
  syncers: Map<string, CollectionSyncer>;
}

const FORGET_TIMEOUT_MS = 10_000;
/** The status waits this long for the check of a collection that another process has synced. */
const CHECK_TIMEOUT_MS = 2000;

export class VectorStore {
  private current?: { settingsKey: string; chroma?: Chroma };
  private closing: Promise<unknown> = Promise.resolve();
  private closed = false;

  /** In server mode it works in the background. Otherwise it does only what it is told to wait for. */
  constructor(
    private readonly settings: () => Settings,
    private readonly serverMode: boolean,
  ) {}

  /** Syncs the collection in the background. Call it when the index or its vectors may have changed. */
  scheduleSync(workspace: IndexedVectors): void {
    if (this.serverMode) this.syncerOf(workspace)?.scheduleSync();
  }

  /** Syncs the collection now, or finds out why that cannot be done: `status` tells which. */
  async sync(workspace: IndexedVectors, onProgress?: ProgressListener): Promise<void> {
    if (!this.serverMode && this.isSyncedOnDisk(workspace)) return;
    await this.syncerOf(workspace)?.sync(onProgress);
    if (this.syncerOf(workspace)?.problem) this.scheduleSync(workspace);
  }

  /**
   * Returns the numbers of Chroma's nearest passages, or undefined if the exact scan must serve. That scan serves
   * every one-off search, being done long before Chroma's client library would have loaded.
   */
  async nearest(
    workspace: IndexedVectors,
    snapshot: Snapshot,
    question: QuestionVector,
    count: number,
  ): Promise<number[] | undefined> {
    return this.serverMode ? this.syncerOf(workspace)?.nearest(snapshot, question, count) : undefined;
  }

  /** Returns why Chroma is not working, as far as is known without asking it. */
  problem(workspace: IndexedVectors): string | undefined {
    return this.chroma()?.server.unavailableReason() ?? this.syncerOf(workspace)?.problem;
  }

  /** Reports which store serves, without starting Chroma. A server that finds its collection behind syncs it. */
  async status(workspace: IndexedVectors): Promise<VectorStatus> {
    const chroma = this.chroma();
    const state = indexState(workspace);
    const status: VectorStatus = {
      setting: this.settings().VECTOR_STORE,
      store: "exact",
      level: false,
      passages: state?.passages,
    };
    if (chroma === undefined) return status;
    const { server, checkpoints } = chroma;
    Object.assign(status, { server: server.kind, problem: this.problem(workspace) });
    if (server.unavailableReason()) return status;
    try {
      status.collection = server.collectionName(workspace.workspaceId);
      const endpoint = await server.find();
      if (endpoint === undefined) return { ...status, level: this.isSyncedOnDisk(workspace) };
      status.records = await countRecords(endpoint, status.collection);
      status.url = endpoint.url;
    } catch (error) {
      return { ...status, problem: server.explain(error) };
    }
    if (state === undefined) return { ...status, waitingFor: "index" };
    const { workspaceId } = workspace;
    status.level = checkpoints.read(workspaceId)?.revision === state.revision && status.records === state.passages;
    const syncer = this.serverMode ? this.syncerOf(workspace) : undefined;
    if (!status.level) {
      syncer?.invalidate();
      const isSyncing = syncer !== undefined || isLocked(checkpoints.lockPath(workspaceId));
      return { ...status, waitingFor: isSyncing ? "running sync" : "next sync" };
    }
    if (syncer && !syncer.isSyncedAt(state.revision)) {
      await completesBy(syncer.startSync(), Date.now() + CHECK_TIMEOUT_MS);
      status.problem = syncer.problem;
      if (!syncer.isSyncedAt(state.revision)) return { ...status, waitingFor: "running sync" };
    }
    return syncer?.isSlow ? { ...status, waitingFor: "faster answers" } : { ...status, store: "chroma" };
  }

  /** Drops the workspace's collection now if its server answers, and otherwise when that is next used. */
  async forget(workspaceId: string): Promise<void> {
    const chroma = this.chroma();
    const syncer = chroma?.syncers.get(workspaceId);
    chroma?.syncers.delete(workspaceId);
    await syncer?.close();
    markForgotten(this.settings().CODE_MEMORY_HOME, workspaceId);
    if (chroma === undefined || chroma.checkpoints.forgotten().length === 0) return;
    try {
      const endpoint = await chroma.server.find();
      if (endpoint)
        await dropForgotten(chroma.server, endpoint, chroma.checkpoints, AbortSignal.timeout(FORGET_TIMEOUT_MS));
    } catch {
      // The marker stays, and the next connection acts on it.
    }
  }

  async close(): Promise<void> {
    this.closed = true;
    this.closeCurrent();
    await this.closing;
  }

  private isSyncedOnDisk(workspace: IndexedVectors): boolean {
    const chroma = this.chroma();
    const checkpoint = chroma?.checkpoints.read(workspace.workspaceId);
    if (chroma === undefined || checkpoint?.revision === undefined) return false;
    return (
      checkpoint.revision === indexState(workspace)?.revision && chroma.server.hasIntactOnDisk(checkpoint.collectionId)
    );
  }

  private syncerOf(workspace: IndexedVectors): CollectionSyncer | undefined {
    const chroma = this.chroma();
    if (chroma === undefined) return undefined;
    const { server, checkpoints, syncers } = chroma;
    return getOrCreate(syncers, workspace.workspaceId, () => new CollectionSyncer(server, checkpoints, workspace));
  }

  /** Returns the Chroma that the settings name now. */
  private chroma(): Chroma | undefined {
    if (this.closed) return undefined;
    const settings = this.settings();
    const { VECTOR_STORE, CHROMA_URL } = settings;
    const external = CHROMA_URL && Object.entries(settings).filter(([name]) => /^(CHROMA_|MEMORY_MODE)/.test(name));
    const settingsKey = JSON.stringify([settings.CODE_MEMORY_HOME, VECTOR_STORE === "sqlite", external]);
    if (this.current?.settingsKey !== settingsKey) {
      this.closeCurrent();
      this.current = { settingsKey, chroma: VECTOR_STORE === "sqlite" ? undefined : openChroma(settings) };
    }
    return this.current.chroma;
  }

  private closeCurrent(): void {
    const chroma = this.current?.chroma;
    this.current = undefined;
    if (chroma === undefined) return;
    const syncers = [...chroma.syncers.values()].map((syncer) => syncer.close());
    this.closing = Promise.all([this.closing, ...syncers]).then(() => chroma.server.close());
  }
}

function openChroma(settings: Settings): Chroma {
  const { CHROMA_URL, CODE_MEMORY_HOME } = settings;
  const syncers = new Map<string, CollectionSyncer>();
  const invalidateAll = (): void => {
    for (const syncer of syncers.values()) syncer.invalidate();
  };
  const server = CHROMA_URL
    ? new ExternalChroma(CHROMA_URL, settings)
    : new ManagedChroma(CODE_MEMORY_HOME, invalidateAll);
  return { server, checkpoints: new CheckpointStore(CODE_MEMORY_HOME, server.identity), syncers };
}
