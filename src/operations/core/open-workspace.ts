/** Holds a workspace in use: its index, and all that is kept in sync with the index. */

import { setTimeout as sleep } from "node:timers/promises";
import type { ParserPool } from "../../analysis/parser-pool.ts";
import type { TaskProgress } from "../../async/task-queue.ts";
import type { Briefs } from "../../brief/briefs.ts";
import type { Settings } from "../../config/settings.ts";
import { syncGraph } from "../../graph/linking.ts";
import type { Snapshot } from "../../index/snapshot.ts";
import { resolveAnchors } from "../../notes/anchors/check.ts";
import { logError } from "../../process/log.ts";
import { WorkspaceIndex } from "../../scan/workspace-index.ts";
import { builtinQuestionVector, NEAREST_PASSAGES, type SearchRequest } from "../../search/query-context.ts";
import { hasFilters } from "../../search/scope.ts";
import type { Database } from "../../store/sqlite.ts";
import { UserError } from "../../util/errors.ts";
import type { IndexedVectors } from "../../vectors/chroma/source.ts";
import { RemoteVectors } from "../../vectors/remote/remote-vectors.ts";
import type { VectorStore } from "../../vectors/store.ts";
import type { VectorSet } from "../../vectors/vector-sets.ts";
import type { Workspace } from "../../workspace/identity.ts";

interface Services {
  serverMode: boolean;
  settings(): Settings;
  memory(): Database;
  parsers: ParserPool;
  vectorStore: VectorStore;
  briefs: Briefs;
}

/** Holds what the remote embedder and Chroma contribute to a search. */
export interface SearchVectors {
  /** Returns the vectors for a snapshot. Chroma contributes only to the one that it was asked about. */
  forSnapshot(snapshot: Snapshot): Pick<SearchRequest, "remote" | "nearest">;
  /** A one-line warning, if the latest search had to do without something that the settings ask for. */
  problem?: string;
}

const BACKGROUND_DELAY_MS = 20;

export class OpenWorkspace implements IndexedVectors {
  readonly workspaceId: string;
  readonly index: WorkspaceIndex;
  readonly remote: RemoteVectors;
  private readonly closing = new AbortController();

  constructor(
    readonly workspace: Workspace,
    folder: string,
    private readonly services: Services,
  ) {
    const { serverMode, settings, parsers } = services;
    this.workspaceId = workspace.id;
    const onSynced = (): void => {
      if (!serverMode) return;
      this.afterScan().catch((error) => {
        if (!this.closing.signal.aborted) logError(`background work failed after the scan of ${workspace.name}`, error);
      });
    };
    this.index = new WorkspaceIndex(folder, { root: workspace.path, parsers, settings, serverMode, onSynced });
    this.remote = new RemoteVectors(this.index, settings, serverMode, () => services.vectorStore.scheduleSync(this));
  }

  readonly vectors = (): VectorSet => this.remote.vectors();

  async searchVectors({ question, filters }: SearchRequest, signal?: AbortSignal): Promise<SearchVectors> {
    const { vectorStore, settings } = this.services;
    const remoteFor = await this.remote.embedQuestion(question.text, signal);
    const snapshot = this.index.read((view) => view.snapshot);
    const { remote, caveat } = remoteFor(snapshot);
    // Chroma takes ten times as long with a filter, while the exact scan takes less.
    const nearest =
      hasFilters(filters) || caveat
        ? undefined
        : await vectorStore.nearest(this, snapshot, remote ?? builtinQuestionVector(question), NEAREST_PASSAGES);
    const storeProblem = settings().VECTOR_STORE === "chroma" ? vectorStore.problem(this) : undefined;
    const vectors: SearchVectors = {
      forSnapshot(current) {
        const embedded = current === snapshot ? { remote, caveat, nearest } : remoteFor(current);
        vectors.problem = [embedded.caveat, storeProblem].filter(Boolean).join(" ") || undefined;
        return embedded;
      },
    };
    return vectors;
  }

  /** Waits for all that a server does in the background after a scan. */
  async finishScan(onProgress: (progress: TaskProgress & { stage: string }) => void): Promise<void> {
    const { vectorStore } = this.services;
    const syncVectors = async (): Promise<void> => {
      await this.remote.sync((progress) => onProgress({ stage: "Embedding", ...progress }));
      await vectorStore.sync(this, (progress) => onProgress({ stage: "Filling Chroma", ...progress }));
    };
    await Promise.all([syncVectors(), this.updateMemory()]);
    const { problem } = this.remote.status();
    if (problem === undefined) return;
    throw new UserError(
      `${this.workspace.name} is indexed, but embedding failed. ${problem}\n` +
        "The next scan resumes it; until then questions use the built-in embedding model.",
    );
  }

  async close(): Promise<void> {
    this.closing.abort();
    await Promise.all([this.remote.close(), this.index.scanner.close()]);
    await this.index.close();
  }

  private async afterScan(): Promise<void> {
    const { signal } = this.closing;
    // A question waits for the index, and `scan_workspace` for the graph too. Each gets to answer before more is done.
    await sleep(BACKGROUND_DELAY_MS, undefined, { signal });
    await syncGraph(this.index, signal);
    await sleep(BACKGROUND_DELAY_MS, undefined, { signal });
    this.remote.scheduleSync();
    this.services.vectorStore.scheduleSync(this);
    await this.updateMemory();
  }

  private async updateMemory(): Promise<void> {
    await resolveAnchors({ memory: this.services.memory(), workspaceId: this.workspaceId }, this.index);
    await this.services.briefs.writeFirst(this.workspace, this.index);
  }
}
