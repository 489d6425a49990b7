/** Embeds the passages that a cache lacks. Each batch is stored as it arrives, so a failure costs no finished work. */

import { setImmediate as nextTurn } from "node:timers/promises";
import type { TaskProgress } from "../../async/task-queue.ts";
import { type Embeddings, MAX_EMBEDDING_BATCH } from "../../embed/remote.ts";
import type { FileRange, Snapshot } from "../../index/snapshot.ts";
import type { WorkspaceIndex } from "../../scan/workspace-index.ts";
import { contentHash } from "../../util/hash.ts";
import type { EmbeddingCache } from "./embedding-cache.ts";
import { passageTexts } from "./passage-texts.ts";

export interface EmbeddingJob {
  index: WorkspaceIndex;
  cache: EmbeddingCache;
  signal: AbortSignal;
  embed(texts: string[]): Promise<Embeddings>;
  onProgress?(progress: TaskProgress): void;
}

/** How many passages are read, and recorded as done, at a time. */
const GROUP_PASSAGES = 4 * MAX_EMBEDDING_BATCH;

/** Fills the cache, whose lock the caller holds. A file that has changed on disk is left for the run after its scan. */
export async function embedMissing(job: EmbeddingJob): Promise<void> {
  const snapshot = job.index.read((view) => view.snapshot);
  // If the model changes during one pass, what came before the change needs another.
  for (let pass = 0; pass < 2; pass++) {
    const missing = job.cache.missingFiles(snapshot);
    if (missing.length === 0) break;
    await embedInGroups(job, missing, snapshot.livePassages);
  }
  job.cache.prune(snapshot);
}

export function embeddingProgress(cache: EmbeddingCache, snapshot: Snapshot): TaskProgress {
  const total = snapshot.livePassages;
  return { done: total - passagesIn(cache.missingFiles(snapshot)), total };
}

async function embedInGroups(job: EmbeddingJob, files: FileRange[], total: number): Promise<void> {
  let done = total - passagesIn(files);
  job.onProgress?.({ done, total });
  const group: FileRange[] = [];
  for (const file of files) {
    group.push(file);
    const passages = passagesIn(group);
    if (passages < GROUP_PASSAGES && file !== files.at(-1)) continue;
    await embedFiles(job, group.splice(0));
    done += passages;
    job.onProgress?.({ done, total });
    await nextTurn(undefined, { signal: job.signal });
  }
}

async function embedFiles({ index, cache, embed }: EmbeddingJob, files: FileRange[]): Promise<void> {
  // Reading would bring back the index of a workspace that has been forgotten.
  if (!index.file.exists()) return;
  const textsByHash = new Map<string, string>();
  const hashesByFile = new Map<FileRange, string[]>();
  for (const file of files) {
    const texts = index.read((view) => passageTexts(view, file));
    if (texts === undefined) continue;
    const hashes = texts.map(contentHash);
    hashesByFile.set(file, hashes);
    for (const [at, hash] of hashes.entries()) textsByHash.set(hash, texts[at]!);
  }
  const missing = cache.missingTexts([...textsByHash.keys()]);
  while (missing.length > 0) {
    const hashes = missing.splice(0, MAX_EMBEDDING_BATCH);
    cache.storeVectors(hashes, await embed(hashes.map((hash) => textsByHash.get(hash)!)));
  }
  cache.storeFiles(hashesByFile);
}

function passagesIn(files: FileRange[]): number {
  return files.reduce((sum, { count }) => sum + count, 0);
}
