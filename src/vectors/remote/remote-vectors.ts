/** Keeps a remote embedder's vectors in sync with one workspace's index, and embeds questions while they cover it. */

import { Backoff } from "../../async/backoff.ts";
import { completesBy } from "../../async/deadline.ts";
import { type ProgressListener, type TaskProgress, TaskQueue } from "../../async/task-queue.ts";
import type { Settings } from "../../config/settings.ts";
import { type Embeddings, type RemoteEmbedder, remoteEmbedder } from "../../embed/remote.ts";
import { isComplete, scanState } from "../../index/scan-state.ts";
import type { Snapshot } from "../../index/snapshot.ts";
import type { WorkspaceIndex } from "../../scan/workspace-index.ts";
import { type Lock, waitForLock } from "../../store/lock.ts";
import { errorMessage } from "../../util/errors.ts";
import { formatNumber } from "../../util/format.ts";
import { builtinVectors, type QuestionVector, type VectorSet } from "../vector-sets.ts";
import { embeddingProgress, embedMissing } from "./embed-missing.ts";
import { EmbeddingCache } from "./embedding-cache.ts";

export interface EmbeddingStatus {
  provider: Settings["EMBEDDING_PROVIDER"];
  model?: string;
  /** The passages embedded so far. It is unset for the built-in model, whose vectors are part of the index. */
  progress?: TaskProgress;
  problem?: string;
}

/** Gives a question's remote vector for a snapshot, or why there is none. With the built-in model it gives neither. */
export type RemoteQuestion = (snapshot: Snapshot) => { remote?: QuestionVector; caveat?: string };

/** The embedder that one choice of settings names, and its state. */
interface Model {
  embedder: RemoteEmbedder;
  cache: EmbeddingCache;
  /** No timer retries after a failure: a question or an edit does, once the backoff has passed. */
  backoff: Backoff;
  problem?: string;
}

/** A question waits this long for the vectors of a few edited files, and not at all for more. */
const CATCH_UP_TIMEOUT_MS = 3000;
const MAX_AWAITED_PASSAGES = 500;
const FIRST_BACKOFF_MS = 2000;
const MAX_BACKOFF_MS = 120_000;

export class RemoteVectors {
  private readonly queue = new TaskQueue((signal) => this.run(signal));
  private current?: { settingsKey: string; model?: Model };

  /** In server mode it works in the background. Otherwise it does only what it is told to wait for. */
  constructor(
    private readonly index: WorkspaceIndex,
    private readonly settings: () => Settings,
    private readonly serverMode: boolean,
    private readonly onSynced: () => void,
  ) {}

  /** Returns the vectors that a question is compared with now. */
  vectors(): VectorSet {
    try {
      const model = this.model();
      const set = model ? model.cache.setOf(this.snapshot()) : builtinVectors();
      if (set) return set;
    } catch {
      // `status` and the next question say what is wrong.
    }
    return { ...builtinVectors(), isFallback: true };
  }

  /** Embeds what is missing in the background. Call this when the index may have changed. */
  scheduleSync(): void {
    if (this.serverMode) this.queue.add();
  }

  /** Embeds what is missing, even straight after a failure, and checks the model. `status` tells how that went. */
  sync(onProgress: ProgressListener): Promise<void> {
    return this.queue.observe(onProgress, () => this.queue.add().finished);
  }

  /** Fails only when aborted: whatever else goes wrong becomes a caveat, and the built-in model serves. */
  async embedQuestion(text: string, signal?: AbortSignal): Promise<RemoteQuestion> {
    const fallback = (reason: string) => ({ caveat: `The built-in embedding model was used. ${reason}` });
    let model: Model | undefined;
    try {
      model = this.model();
      if (model === undefined || this.snapshot().livePassages === 0) return () => ({});
      if (!(await this.catchUp(model, signal)) || model.backoff.isActive) {
        const answer = fallback(this.unavailableReason(model));
        return () => answer;
      }
      const { cache, embedder } = model;
      const { vectors, probe } = await embedder.embedQuery(text, signal);
      recordSuccess(model);
      if (cache.setOf(this.snapshot(), probe) === undefined) {
        // Another model has taken the name, and the old one's vectors must go.
        cache.storeVectors([], { vectors: [], probe });
        await this.catchUp(model, signal);
      }
      const [vector] = vectors;
      if (!vector?.some(Boolean)) return () => fallback("The embedder refused the question.");
      return (snapshot) => {
        const set = cache.setOf(snapshot, probe);
        return set ? { remote: { vector, set } } : fallback(this.unavailableReason(model!));
      };
    } catch (error) {
      signal?.throwIfAborted();
      if (model) recordFailure(model, error);
      return () => fallback(errorMessage(error));
    }
  }

  /** Reports what is known without making a request. */
  status(): EmbeddingStatus {
    const { EMBEDDING_PROVIDER: provider, EMBEDDING_MODEL } = this.settings();
    if (provider === "builtin") return { provider };
    const status = { provider, model: EMBEDDING_MODEL };
    try {
      const model = this.model()!;
      const progress = this.index.file.exists() ? this.progress(model) : undefined;
      return { ...status, progress, problem: model.problem };
    } catch (error) {
      return { ...status, problem: errorMessage(error) };
    }
  }

  close(): Promise<void> {
    return this.queue.close();
  }

  /** Tells whether every passage has its vector, after a short wait if few lack one. */
  private async catchUp(model: Model, signal?: AbortSignal): Promise<boolean> {
    if (model.cache.setOf(this.snapshot())) return true;
    const { done, total } = this.progress(model);
    if (total - done > MAX_AWAITED_PASSAGES || model.backoff.isActive) this.scheduleSync();
    else await completesBy(this.queue.add().finished, Date.now() + CATCH_UP_TIMEOUT_MS, signal);
    return model.cache.setOf(this.snapshot()) !== undefined;
  }

  private unavailableReason(model: Model): string {
    if (model.problem !== undefined) return model.problem;
    const { done, total } = this.progress(model);
    const extent = `${this.settings().EMBEDDING_MODEL} has embedded ${formatNumber(done)} of ${formatNumber(total)}`;
    return `So far ${extent} passages. ${this.serverMode ? "It carries on." : "Run `code-memory scan` for the rest."}`;
  }

  /** A run that nobody observes respects the backoff, and makes no request if no vector is missing. */
  private async run(signal: AbortSignal): Promise<void> {
    const { isObserved, report } = this.queue;
    let model: Model | undefined;
    let lock: Lock | undefined;
    try {
      model = this.model();
      if (model === undefined || signal.aborted || (model.backoff.isActive && !isObserved) || !this.isScanned()) return;
      lock = await waitForLock(model.cache.lockPath, signal, () => {
        if (this.queue.isObserved) report(this.progress(model!));
      });
      const embed = this.embedderOf(model, signal);
      if (isObserved) model.cache.storeVectors([], await embed([]));
      await embedMissing({ index: this.index, cache: model.cache, signal, embed, onProgress: report });
      this.onSynced();
    } catch (error) {
      if (model && !signal.aborted) recordFailure(model, error);
    } finally {
      lock?.release();
    }
  }

  private embedderOf(model: Model, signal: AbortSignal): (texts: string[]) => Promise<Embeddings> {
    return async (texts) => {
      // The user may have chosen `local` mode since the last batch.
      if (this.model() !== model) throw new Error("The settings have changed.");
      const embeddings = await model.embedder.embedDocuments(texts, signal);
      recordSuccess(model);
      return embeddings;
    };
  }

  /** Returns the model that the settings name now. Throws if they are incomplete or forbidden. */
  private model(): Model | undefined {
    const settings = this.settings();
    const relevant = Object.entries(settings).filter(([name]) => /^(EMBEDDING_|OLLAMA_HOST|MEMORY_MODE)/.test(name));
    const settingsKey = JSON.stringify(relevant);
    if (this.current?.settingsKey !== settingsKey) {
      const embedder = remoteEmbedder(settings);
      const backoff = new Backoff(FIRST_BACKOFF_MS, MAX_BACKOFF_MS);
      const model = embedder && { embedder, backoff, cache: new EmbeddingCache(this.index.file.folder, embedder) };
      this.current = { settingsKey, model };
    }
    return this.current.model;
  }

  private isScanned(): boolean {
    return this.index.file.exists() && this.index.read(({ database }) => isComplete(scanState(database)));
  }

  private snapshot(): Snapshot {
    if (!this.index.file.exists()) throw new Error("The workspace has no index.");
    return this.index.read((view) => view.snapshot);
  }

  private progress({ cache }: Model): TaskProgress {
    return embeddingProgress(cache, this.snapshot());
  }
}

function recordSuccess(model: Model): void {
  model.problem = undefined;
  model.backoff.reset();
}

function recordFailure(model: Model, error: unknown): void {
  model.problem = errorMessage(error);
  model.backoff.recordFailure();
}
