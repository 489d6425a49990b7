/** Brings one collection in sync with an index. Every step is idempotent, so an interrupted run is simply run again. */

import { isDeepStrictEqual } from "node:util";
import { dot } from "../../embed/vector.ts";
import type { Checkpoint, CheckpointStore } from "./checkpoints.ts";
import { ChromaCollection, type VectorRecord } from "./collection.ts";
import type { Endpoint } from "./endpoint.ts";
import type { ChromaServer } from "./server.ts";
import { type CollectionSource, parseRecordId, recordId } from "./source.ts";
import { isChromaError } from "./transport.ts";

export interface SyncRequest {
  server: ChromaServer;
  endpoint: Endpoint;
  checkpoints: CheckpointStore;
  workspaceId: string;
  source: CollectionSource;
  /** Whether to compare the ids one by one, even if the count is right. */
  audit: boolean;
  signal: AbortSignal;
  /** Runs after each write, with the number of the index's passages that the collection holds. */
  onProgress(done: number): void;
}

interface Difference {
  surplusIds: string[];
  missingFiles: number[];
}

/** Encoding this many numbers holds the event loop for about 20 ms. */
const MAX_NUMBERS_PER_BATCH = 32_768;
const MAX_RECORDS_PER_BATCH = 250;
/** A collection is refilled once it has had more records removed than this, and more than it holds. */
const MAX_REMOVALS = 5000;
/** How Chroma's errors speak of a vector index that is incomplete or cannot be loaded. */
const CORRUPT_INDEX = /finding id|hnsw|segment|pickle/i;

/** Updates the collection, or replaces it if it is beyond that, and returns it. The caller holds its lock. */
export async function syncCollection(request: SyncRequest): Promise<ChromaCollection> {
  const { server, endpoint, checkpoints, workspaceId, source, signal } = request;
  const spec = { name: server.collectionName(workspaceId), epoch: source.epoch, expectedRecords: source.passages };
  const checkpoint = checkpoints.read(workspaceId);
  await server.dropAbandoned?.(workspaceId, checkpoint, signal);
  const existing = await ChromaCollection.findOrCreate(endpoint, spec, signal);
  const isFragmented =
    checkpoint?.collectionId === existing.id && checkpoint.removed > Math.max(MAX_REMOVALS, source.passages);
  if (existing.epoch === source.epoch && !isFragmented && (await update(request, existing, checkpoint)))
    return existing;

  await ChromaCollection.drop(endpoint, spec.name, signal);
  const fresh = await ChromaCollection.findOrCreate(endpoint, spec, signal);
  if (await update(request, fresh, undefined)) return fresh;
  throw new Error("a new collection does not keep the records that it is sent");
}

/** Drops the collections of the workspaces that have been forgotten. */
export async function dropForgotten(
  server: ChromaServer,
  endpoint: Endpoint,
  checkpoints: CheckpointStore,
  signal: AbortSignal,
): Promise<void> {
  for (const [workspaceId, last] of checkpoints.forgotten()) {
    await server.dropAbandoned?.(workspaceId, last, signal);
    await ChromaCollection.drop(endpoint, server.collectionName(workspaceId), signal);
    checkpoints.markDropped(workspaceId);
  }
}

/** Returns false if the collection is corrupt beyond what adding and removing records can mend. */
async function update(
  request: SyncRequest,
  collection: ChromaCollection,
  last: Checkpoint | undefined,
): Promise<boolean> {
  const { server, checkpoints, workspaceId, source } = request;
  let checkpoint = last;
  if (checkpoint?.collectionId !== collection.id) checkpoint = { collectionId: collection.id, files: [], removed: 0 };
  const owner = server.collectionOwner?.(workspaceId);
  // A folder that is renamed keeps its collection, and its copies must learn where it is now.
  if (checkpoint !== last || !isDeepStrictEqual(checkpoint.owner, owner)) {
    checkpoint = { ...checkpoint, owner };
    checkpoints.write(workspaceId, checkpoint);
  }
  const count = await collection.count();
  const trustsCheckpoint = !request.audit && count === total(checkpoint.files);
  const difference = trustsCheckpoint
    ? differenceFromCheckpoint(source, checkpoint)
    : differenceFromIds(source, await collection.ids(server.pageSize));
  // This comes before any write, because Chroma would save a corrupt index as if it were whole.
  if (!(await hasIntactVectors(collection, source, difference))) return false;
  if (trustsCheckpoint && checkpoint.revision === source.revision) return true;

  for (let at = 0; at < difference.surplusIds.length; at += MAX_RECORDS_PER_BATCH) {
    await collection.remove(difference.surplusIds.slice(at, at + MAX_RECORDS_PER_BATCH));
  }
  const removedFiles = await addFiles(request, collection, difference.missingFiles);
  const files = [...source.files].filter(([fileId]) => !removedFiles.has(fileId));
  const removed = checkpoint.removed + difference.surplusIds.length;
  checkpoint = { ...checkpoint, files, revision: source.revision, removed };
  checkpoints.write(workspaceId, checkpoint);
  // A file that has gone meanwhile may have left a part behind. It has also changed the index, so another run follows.
  if (removedFiles.size > 0 || (await collection.count()) === total(files)) return true;
  return trustsCheckpoint && update({ ...request, audit: true }, collection, checkpoint);
}

function differenceFromCheckpoint(source: CollectionSource, checkpoint: Checkpoint): Difference {
  const held = new Map(checkpoint.files);
  return {
    surplusIds: checkpoint.files
      .filter(([fileId]) => !source.files.has(fileId))
      .flatMap(([fileId, passages]) => Array.from({ length: passages }, (_, position) => recordId(fileId, position))),
    missingFiles: [...source.files.keys()].filter((fileId) => !held.has(fileId)),
  };
}

function differenceFromIds(source: CollectionSource, ids: string[]): Difference {
  const held = new Map<number, number>();
  const surplusIds: string[] = [];
  for (const id of ids) {
    const record = parseRecordId(id);
    const isWanted = record && record.position < (source.files.get(record.fileId) ?? 0);
    if (isWanted) held.set(record.fileId, (held.get(record.fileId) ?? 0) + 1);
    else surplusIds.push(id);
  }
  const missingFiles = [...source.files.keys()].filter((fileId) => held.get(fileId) !== source.files.get(fileId));
  return { surplusIds, missingFiles };
}

/** Chroma counts records in one file and keeps their vectors in others, which can be lost alone. */
async function hasIntactVectors(
  collection: ChromaCollection,
  source: CollectionSource,
  { missingFiles }: Difference,
): Promise<boolean> {
  const missing = new Set(missingFiles);
  const oldestFile = [...source.files.keys()].find((fileId) => !missing.has(fileId));
  const sample = oldestFile === undefined ? undefined : source.records(oldestFile)?.[Symbol.iterator]().next().value;
  if (sample === undefined) return true;
  try {
    const stored = await collection.vector(sample.id);
    return stored !== undefined && dot(stored, sample.vector) >= 0.99 * dot(sample.vector, sample.vector);
  } catch (error) {
    if (isChromaError(error, "Server") && CORRUPT_INDEX.test(String(error))) return false;
    throw error;
  }
}

/** Returns the files that left the index before their turn came. */
async function addFiles(
  { source, onProgress }: SyncRequest,
  collection: ChromaCollection,
  fileIds: number[],
): Promise<Set<number>> {
  const removedFiles = new Set<number>();
  const batch: VectorRecord[] = [];
  let done = fileIds.reduce((held, fileId) => held - source.files.get(fileId)!, source.passages);
  const send = async (): Promise<void> => {
    await collection.upsert(batch);
    done += batch.splice(0).length;
    onProgress(done);
  };
  for (const fileId of fileIds) {
    const records = source.records(fileId);
    if (records === undefined) removedFiles.add(fileId);
    for (const record of records ?? []) {
      batch.push(record);
      if (batch.length >= Math.min(MAX_RECORDS_PER_BATCH, MAX_NUMBERS_PER_BATCH / record.vector.length)) await send();
    }
  }
  if (batch.length > 0) await send();
  return removedFiles;
}

function total(files: Checkpoint["files"]): number {
  return files.reduce((sum, [, passages]) => sum + passages, 0);
}
