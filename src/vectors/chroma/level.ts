/** Brings one collection in sync with an index. Every step can be repeated, so an interrupted run is simply run again. */

import { dot } from "../../embed/vector.ts";
import { ChromaCollection, type VectorRecord } from "./collection.ts";
import { type Endpoint, isChromaError } from "./endpoint.ts";
import type { Ledger, Ledgers } from "./ledger.ts";
import type { ChromaServer } from "./server.ts";
import { type CollectionSource, parseRecordId, recordId } from "./source.ts";

export interface LevelRequest {
  server: ChromaServer;
  endpoint: Endpoint;
  ledgers: Ledgers;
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
const NUMBERS_PER_BATCH = 32_768;
const MOST_RECORDS_PER_BATCH = 250;
/** A collection is refilled once it has had more records removed than this, and more than it holds. */
const TOLERATED_REMOVALS = 5000;
/** How Chroma's errors speak of a vector index that is incomplete or cannot be loaded. */
const DAMAGED_INDEX = /finding id|hnsw|segment|pickle/i;

/** Updates the collection, or replaces it if it is beyond that, and returns it. The caller holds its lock. */
export async function levelCollection(request: LevelRequest): Promise<ChromaCollection> {
  const { server, endpoint, ledgers, workspaceId, source, signal } = request;
  const plan = { name: server.collectionName(workspaceId), basis: source.basis, expectedRecords: source.passages };
  const existing = await ChromaCollection.findOrCreate(endpoint, plan, signal);
  const ledger = ledgers.read(workspaceId);
  const isWorn = ledger?.collectionId === existing.id && ledger.removed > Math.max(TOLERATED_REMOVALS, source.passages);
  if (existing.basis === source.basis && !isWorn && (await update(request, existing, ledger))) return existing;

  await ChromaCollection.drop(endpoint, plan.name, signal);
  const fresh = await ChromaCollection.findOrCreate(endpoint, plan, signal);
  if (await update(request, fresh, undefined)) return fresh;
  throw new Error("a new collection does not keep the records that it is sent");
}

/** Drops the collections of the workspaces that have been forgotten. */
export async function dropForgotten(
  server: ChromaServer,
  endpoint: Endpoint,
  ledgers: Ledgers,
  signal: AbortSignal,
): Promise<void> {
  for (const workspaceId of ledgers.forgotten()) {
    await ChromaCollection.drop(endpoint, server.collectionName(workspaceId), signal);
    ledgers.noteDropped(workspaceId);
  }
}

/** Returns false if the collection is corrupt beyond what adding and removing records can mend. */
async function update(request: LevelRequest, collection: ChromaCollection, last: Ledger | undefined): Promise<boolean> {
  const { server, ledgers, workspaceId, source } = request;
  let ledger = last;
  if (ledger?.collectionId !== collection.id) {
    ledger = { collectionId: collection.id, files: [], removed: 0 };
    ledgers.write(workspaceId, ledger);
  }
  const count = await collection.count();
  const trustsLedger = !request.audit && count === total(ledger.files);
  const difference = trustsLedger
    ? differenceFromLedger(source, ledger)
    : differenceFromIds(source, await collection.ids(server.pageSize));
  // This comes before any write, because Chroma would save a corrupt index as if it were whole.
  if (!(await keepsVectors(collection, source, difference))) return false;
  if (trustsLedger && ledger.revision === source.revision) return true;

  for (let at = 0; at < difference.surplusIds.length; at += MOST_RECORDS_PER_BATCH) {
    await collection.remove(difference.surplusIds.slice(at, at + MOST_RECORDS_PER_BATCH));
  }
  const goneFiles = await addFiles(request, collection, difference.missingFiles);
  const files = [...source.files].filter(([fileId]) => !goneFiles.has(fileId));
  ledger = { ...ledger, files, revision: source.revision, removed: ledger.removed + difference.surplusIds.length };
  ledgers.write(workspaceId, ledger);
  // A file that has gone meanwhile may have left a part behind. It has also changed the index, so another run follows.
  if (goneFiles.size > 0 || (await collection.count()) === total(files)) return true;
  return trustsLedger && update({ ...request, audit: true }, collection, ledger);
}

function differenceFromLedger(source: CollectionSource, ledger: Ledger): Difference {
  const held = new Map(ledger.files);
  return {
    surplusIds: ledger.files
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
async function keepsVectors(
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
    if (isChromaError(error, "Server") && DAMAGED_INDEX.test(String(error))) return false;
    throw error;
  }
}

/** Returns the files that left the index before their turn came. */
async function addFiles(
  { source, onProgress }: LevelRequest,
  collection: ChromaCollection,
  fileIds: number[],
): Promise<Set<number>> {
  const goneFiles = new Set<number>();
  const batch: VectorRecord[] = [];
  let done = fileIds.reduce((held, fileId) => held - source.files.get(fileId)!, source.passages);
  const send = async (): Promise<void> => {
    await collection.upsert(batch);
    done += batch.splice(0).length;
    onProgress(done);
  };
  for (const fileId of fileIds) {
    const records = source.records(fileId);
    if (records === undefined) goneFiles.add(fileId);
    for (const record of records ?? []) {
      batch.push(record);
      if (batch.length >= Math.min(MOST_RECORDS_PER_BATCH, NUMBERS_PER_BATCH / record.vector.length)) await send();
    }
  }
  if (batch.length > 0) await send();
  return goneFiles;
}

function total(files: Ledger["files"]): number {
  return files.reduce((sum, [, passages]) => sum + passages, 0);
}
