/** Chooses where vector candidates come from: a Chroma collection that is in sync, otherwise the exact scan. */

import type { ProgressListener } from "../async/task-queue.ts";
import type { Settings } from "../config/settings.ts";
import type { Snapshot } from "../index/snapshot.ts";
import { getOrCreate } from "../util/collections.ts";
import { countRecords } from "./chroma/collection.ts";
import { ExternalChroma } from "./chroma/external.ts";
import { CollectionFollower } from "./chroma/follower.ts";
import { Ledgers, noteForgotten } from "./chroma/ledger.ts";
import { dropForgotten } from "./chroma/level.ts";
import { ManagedChroma } from "./chroma/managed.ts";
import type { ChromaServer } from "./chroma/server.ts";
import { type IndexedVectors, indexState } from "./chroma/source.ts";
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
  ledgers: Ledgers;
  followers: Map<string, CollectionFollower>;
}

const FORGET_TIMEOUT_MS = 10_000;

export class VectorStore {
  private current?: { choice: string; chroma?: Chroma };
  private retired: Promise<unknown> = Promise.resolve();
  private closed = false;

  /** In server mode it works in the background. Otherwise it does only what it is told to wait for. */
  constructor(
    private readonly settings: () => Settings,
    private readonly resident: boolean,
  ) {}

  /** Syncs the collection in the background. Call it when the index or its vectors may have changed. */
  follow(workspace: IndexedVectors): void {
    if (this.resident) this.followerOf(workspace)?.follow();
  }

  /** Syncs the collection now, or finds out why that cannot be done: `status` tells which. */
  async level(workspace: IndexedVectors, onProgress?: ProgressListener): Promise<void> {
    if (!this.resident && this.isLevelAtRest(workspace)) return;
    await this.followerOf(workspace)?.level(onProgress);
    if (this.followerOf(workspace)?.problem) this.follow(workspace);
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
    return this.resident ? this.followerOf(workspace)?.nearest(snapshot, question, count) : undefined;
  }

  /** Returns why Chroma is not working, as far as is known without asking it. */
  problem(workspace: IndexedVectors): string | undefined {
    return this.chroma()?.server.obstacle() ?? this.followerOf(workspace)?.problem;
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
    const { server, ledgers } = chroma;
    Object.assign(status, { server: server.kind, problem: this.problem(workspace) });
    if (server.obstacle()) return status;
    try {
      status.collection = server.collectionName(workspace.workspaceId);
      const endpoint = await server.find();
      if (endpoint === undefined) return { ...status, level: this.isLevelAtRest(workspace) };
      status.records = await countRecords(endpoint, status.collection);
      status.url = endpoint.url;
    } catch (error) {
      return { ...status, problem: server.explain(error) };
    }
    const isRecorded = state !== undefined && ledgers.read(workspace.workspaceId)?.revision === state.revision;
    status.level = isRecorded && status.records === state.passages;
    const follower = this.resident ? chroma.followers.get(workspace.workspaceId) : undefined;
    if (isRecorded && !status.level) follower?.distrust();
    if (status.level && (follower?.answersAt(state!.revision) ?? true)) status.store = "chroma";
    return status;
  }

  /** Drops the workspace's collection now if its server answers, and otherwise when that is next used. */
  async forget(workspaceId: string): Promise<void> {
    const chroma = this.chroma();
    const follower = chroma?.followers.get(workspaceId);
    chroma?.followers.delete(workspaceId);
    await follower?.close();
    noteForgotten(this.settings().CODE_MEMORY_HOME, workspaceId);
    if (chroma === undefined || chroma.ledgers.forgotten().length === 0) return;
    try {
      const endpoint = await chroma.server.find();
      if (endpoint)
        await dropForgotten(chroma.server, endpoint, chroma.ledgers, AbortSignal.timeout(FORGET_TIMEOUT_MS));
    } catch {
      // The marker stays, and the next connection acts on it.
    }
  }

  async close(): Promise<void> {
    this.closed = true;
    this.retire();
    await this.retired;
  }

  private isLevelAtRest(workspace: IndexedVectors): boolean {
    const chroma = this.chroma();
    const ledger = chroma?.ledgers.read(workspace.workspaceId);
    if (chroma === undefined || ledger?.revision === undefined) return false;
    return ledger.revision === indexState(workspace)?.revision && chroma.server.keepsAtRest(ledger.collectionId);
  }

  private followerOf(workspace: IndexedVectors): CollectionFollower | undefined {
    const chroma = this.chroma();
    if (chroma === undefined) return undefined;
    const { server, ledgers, followers } = chroma;
    return getOrCreate(followers, workspace.workspaceId, () => new CollectionFollower(server, ledgers, workspace));
  }

  /** Returns the Chroma that the settings name now. */
  private chroma(): Chroma | undefined {
    if (this.closed) return undefined;
    const settings = this.settings();
    const { VECTOR_STORE, CHROMA_URL, CHROMA_API_KEY, CHROMA_TENANT, CHROMA_DATABASE, MEMORY_MODE } = settings;
    const external = CHROMA_URL && [CHROMA_URL, CHROMA_API_KEY, CHROMA_TENANT, CHROMA_DATABASE, MEMORY_MODE];
    const choice = JSON.stringify([settings.CODE_MEMORY_HOME, VECTOR_STORE === "sqlite", external]);
    if (this.current?.choice !== choice) {
      this.retire();
      this.current = { choice, chroma: VECTOR_STORE === "sqlite" ? undefined : openChroma(settings) };
    }
    return this.current.chroma;
  }

  private retire(): void {
    const chroma = this.current?.chroma;
    this.current = undefined;
    if (chroma === undefined) return;
    const followers = [...chroma.followers.values()].map((follower) => follower.close());
    this.retired = Promise.all([this.retired, ...followers]).then(() => chroma.server.close());
  }
}

function openChroma(settings: Settings): Chroma {
  const { CHROMA_URL, CODE_MEMORY_HOME } = settings;
  const followers = new Map<string, CollectionFollower>();
  const takeOver = (): void => {
    for (const follower of followers.values()) follower.distrust();
  };
  const server = CHROMA_URL ? new ExternalChroma(CHROMA_URL, settings) : new ManagedChroma(CODE_MEMORY_HOME, takeOver);
  return { server, ledgers: new Ledgers(CODE_MEMORY_HOME, server.identity), followers };
}
