/** Keeps a remote embedder's vectors following one workspace's index, and embeds questions while they cover it. */

import { setTimeout as sleep } from "node:timers/promises";
import { completesBy } from "../../async/deadline.ts";
import type { Settings } from "../../config/settings.ts";
import { type Embeddings, type RemoteEmbedder, remoteEmbedder } from "../../embed/remote.ts";
import { isComplete, type ScanProgress, scanState } from "../../index/scan-state.ts";
import type { Snapshot } from "../../index/snapshot.ts";
import type { WorkspaceIndex } from "../../scan/workspace-index.ts";
import type { Lock } from "../../store/lock.ts";
import { errorMessage } from "../../util/errors.ts";
import { formatNumber } from "../../util/format.ts";
import { builtinVectors, type QuestionVector, type VectorSet } from "../vector-sets.ts";
import { embeddingProgress, embedMissing } from "./embed-missing.ts";
import { EmbeddingCache } from "./embedding-cache.ts";

export interface EmbeddingStatus {
  provider: Settings["EMBEDDING_PROVIDER"];
  model?: string;
  /** In passages. Unset for the built-in model, whose vectors are part of the index. */
  progress?: ScanProgress;
  problem?: string;
}

/** A question as the remote model sees it. With the built-in model chosen, there is neither a vector nor a caveat. */
export type RemoteQuestion = (snapshot: Snapshot) => { remote?: QuestionVector; caveat?: string };

type ProgressListener = (progress: ScanProgress) => void;

/** What one choice of settings has brought about. */
interface Model {
  embedder: RemoteEmbedder;
  cache: EmbeddingCache;
  failure?: { problem: string; inARow: number; restsUntil: number };
}

const LOCK_POLL_MS = 100;
/** A question waits this long for the vectors of a few edited files, and not at all for more. */
const PATIENCE_MS = 3000;
const FEW_PASSAGES = 500;
/** After a failure the server is left alone, twice as long each time. No timer retries: a question or an edit does. */
const FIRST_REST_MS = 2000;
const LONGEST_REST_MS = 120_000;

export class RemoteVectors {
  private readonly index: WorkspaceIndex;
  private readonly settings: () => Settings;
  private readonly resident: boolean;
  private readonly onFilled: () => void;
  private readonly closing = new AbortController();
  private chosen?: { choice: string; model?: Model };
  private last: Promise<void> = Promise.resolve();
  private isQueued = false;

  /** A resident one works in the background. That of a one-off command does only what it is told to wait for. */
  constructor(index: WorkspaceIndex, settings: () => Settings, resident: boolean, onFilled: () => void) {
    this.index = index;
    this.settings = settings;
    this.resident = resident;
    this.onFilled = onFilled;
  }

  /** The vectors that a question is compared with now. */
  vectors(): VectorSet {
    try {
      const model = this.model();
      const set = model ? model.cache.setOf(this.snapshot()) : builtinVectors();
      if (set) return set;
    } catch {
      // `status` and the next question say what is wrong.
    }
    return { ...builtinVectors(), isStopgap: true };
  }

  /** Call this when the index may have changed. */
  follow(): void {
    if (this.resident) void this.enqueue();
  }

  /** Embeds what is missing, even straight after a failure, and checks the model. `status` tells how that went. */
  fill(onProgress: ProgressListener): Promise<void> {
    this.last = this.last.then(() => this.run(onProgress));
    return this.last;
  }

  /** Fails only when aborted: whatever else goes wrong becomes a caveat, and the built-in model serves. */
  async embedQuestion(text: string, signal?: AbortSignal): Promise<RemoteQuestion> {
    const without = (reason: string) => ({ caveat: `The built-in embedding model was used. ${reason}` });
    let model: Model | undefined;
    try {
      model = this.model();
      if (model === undefined || this.snapshot().livePassages === 0) return () => ({});
      if (!(await this.catchUp(model, signal)) || isResting(model)) {
        const answer = without(this.hindrance(model));
        return () => answer;
      }
      const { cache, embedder } = model;
      const { vectors, probe } = await embedder.embedQuery(text, signal);
      model.failure = undefined;
      if (cache.setOf(this.snapshot(), probe) === undefined) {
        // Another model has taken the name, and the old one's vectors must go.
        cache.storeVectors([], { vectors: [], probe });
        await this.catchUp(model, signal);
      }
      const [vector] = vectors;
      if (!vector?.some(Boolean)) return () => without("The embedder refused the question.");
      return (snapshot) => {
        const set = cache.setOf(snapshot, probe);
        return set ? { remote: { vector, set } } : without(this.hindrance(model!));
      };
    } catch (error) {
      signal?.throwIfAborted();
      if (model) noteFailure(model, error);
      return () => without(errorMessage(error));
    }
  }

  /** Makes no request. */
  status(): EmbeddingStatus {
    const { EMBEDDING_PROVIDER: provider, EMBEDDING_MODEL } = this.settings();
    if (provider === "builtin") return { provider };
    const status = { provider, model: EMBEDDING_MODEL };
    try {
      const model = this.model()!;
      const progress = this.index.file.exists() ? this.progress(model) : undefined;
      return { ...status, progress, problem: model.failure?.problem };
    } catch (error) {
      return { ...status, problem: errorMessage(error) };
    }
  }

  async close(): Promise<void> {
    this.closing.abort();
    await this.last;
  }

  /** Says whether every passage has its vector, after a short wait if few lack one. */
  private async catchUp(model: Model, signal?: AbortSignal): Promise<boolean> {
    if (model.cache.setOf(this.snapshot())) return true;
    const { done, total } = this.progress(model);
    if (total - done > FEW_PASSAGES || isResting(model)) this.follow();
    else await completesBy(this.enqueue(), Date.now() + PATIENCE_MS, signal);
    return model.cache.setOf(this.snapshot()) !== undefined;
  }

  private hindrance(model: Model): string {
    if (model.failure) return model.failure.problem;
    const { done, total } = this.progress(model);
    const extent = `${this.settings().EMBEDDING_MODEL} has embedded ${formatNumber(done)} of ${formatNumber(total)}`;
    return `So far ${extent} passages. ${this.resident ? "It carries on." : "Run `code-memory scan` for the rest."}`;
  }

  /** A run that has yet to start serves all who ask meanwhile. */
  private enqueue(): Promise<void> {
    if (this.isQueued) return this.last;
    this.isQueued = true;
    this.last = this.last.then(() => {
      this.isQueued = false;
      return this.run();
    });
    return this.last;
  }

  /** Without a listener it runs in the background, where it lets a failing server rest and asks only for what it lacks. */
  private async run(onProgress?: ProgressListener): Promise<void> {
    const { signal } = this.closing;
    let model: Model | undefined;
    let lock: Lock | undefined;
    try {
      model = this.model();
      if (model === undefined || signal.aborted || (isResting(model) && !onProgress) || !this.isScanned()) return;
      lock = await this.waitForLock(model, onProgress);
      const embed = this.embedderOf(model);
      if (onProgress) model.cache.storeVectors([], await embed([]));
      await embedMissing({ index: this.index, cache: model.cache, signal, embed, onProgress });
      this.onFilled();
    } catch (error) {
      if (model && !signal.aborted) noteFailure(model, error);
    } finally {
      lock?.release();
    }
  }

  private embedderOf(model: Model): (texts: string[]) => Promise<Embeddings> {
    return async (texts) => {
      // The user may have chosen `local` mode since the last batch.
      if (this.model() !== model) throw new Error("The settings have changed.");
      const embeddings = await model.embedder.embedDocuments(texts, this.closing.signal);
      model.failure = undefined;
      return embeddings;
    };
  }

  /** While another process embeds, its progress stands for ours: we will find its work done. */
  private async waitForLock(model: Model, onProgress?: ProgressListener): Promise<Lock> {
    for (let polls = 0; ; polls++) {
      const lock = model.cache.tryLock();
      if (lock) return lock;
      if (polls % 10 === 0) onProgress?.(this.progress(model));
      await sleep(LOCK_POLL_MS, undefined, { signal: this.closing.signal });
    }
  }

  /** What the settings name now. Throws where they are incomplete or forbidden. */
  private model(): Model | undefined {
    const settings = this.settings();
    const relevant = Object.entries(settings).filter(([name]) => /^(EMBEDDING_|OLLAMA_HOST|MEMORY_MODE)/.test(name));
    const choice = JSON.stringify(relevant);
    if (this.chosen?.choice !== choice) {
      const embedder = remoteEmbedder(settings);
      const model = embedder && { embedder, cache: new EmbeddingCache(this.index.file.folder, embedder) };
      this.chosen = { choice, model };
    }
    return this.chosen.model;
  }

  private isScanned(): boolean {
    return this.index.file.exists() && this.index.read(({ database }) => isComplete(scanState(database)));
  }

  private snapshot(): Snapshot {
    if (!this.index.file.exists()) throw new Error("The workspace has no index.");
    return this.index.read((view) => view.snapshot);
  }

  private progress({ cache }: Model): ScanProgress {
    return embeddingProgress(cache, this.snapshot());
  }
}

function noteFailure(model: Model, error: unknown): void {
  const inARow = (model.failure?.inARow ?? 0) + 1;
  const restsUntil = Date.now() + Math.min(FIRST_REST_MS * 2 ** (inARow - 1), LONGEST_REST_MS);
  model.failure = { problem: errorMessage(error), inARow, restsUntil };
}

function isResting({ failure }: Model): boolean {
  return failure !== undefined && Date.now() < failure.restsUntil;
}
