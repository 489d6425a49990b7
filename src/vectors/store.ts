/** Chooses where vector candidates come from: a Chroma collection that is in sync, otherwise the exact scan. */

import type { ProgressListener } from "../async/task-queue.ts";
import type { Settings } from "../config/settings.ts";
import type { Snapshot } from "../index/snapshot.ts";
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
  problem?: string;
}

interface Chroma {
  server: ChromaServer;
  checkpoints: CheckpointStore;
  syncers: Map<string, CollectionSyncer>;
}

const FORGET_TIMEOUT_MS = 10_000;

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

  /** Reports which store serves, without ever starting Chroma. */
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
    const isRecorded = state !== undefined && checkpoints.read(workspace.workspaceId)?.revision === state.revision;
    status.level = isRecorded && status.records === state.passages;
    const syncer = this.serverMode ? chroma.syncers.get(workspace.workspaceId) : undefined;
    if (isRecorded && !status.level) syncer?.invalidate();
    if (status.level && (syncer?.canAnswerAt(state!.revision) ?? true)) status.store = "chroma";
    return status;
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
    const { VECTOR_STORE, CHROMA_URL, CHROMA_API_KEY, CHROMA_TENANT, CHROMA_DATABASE, MEMORY_MODE } = settings;
    const external = CHROMA_URL && [CHROMA_URL, CHROMA_API_KEY, CHROMA_TENANT, CHROMA_DATABASE, MEMORY_MODE];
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
