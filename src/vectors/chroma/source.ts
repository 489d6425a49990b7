/** Turns an index into a collection's records: one record for each passage, with its vector and where its entity is. */

import { readMeta } from "../../index/database.ts";
import { entitiesOfFile, stableId } from "../../index/entity-table.ts";
import { generationOf } from "../../index/file-table.ts";
import { isComplete, scanState } from "../../index/scan-state.ts";
import type { FileRange, Snapshot } from "../../index/snapshot.ts";
import type { WorkspaceIndex } from "../../scan/workspace-index.ts";
import { sql } from "../../store/sqlite.ts";
import type { VectorSet } from "../vector-sets.ts";
import type { VectorRecord } from "./collection.ts";

/** Pairs a workspace's index with the vectors that its questions are compared with now. */
export interface IndexedVectors {
  workspaceId: string;
  index: WorkspaceIndex;
  vectors(): VectorSet;
}

export interface IndexState {
  /** A value that changes with the model and when the index is rebuilt. No record outlives it. */
  epoch: string;
  /** A value that changes with the epoch and with every commit. */
  revision: string;
  passages: number;
}

export interface CollectionSource extends IndexState {
  /** The number of passages by file id, for the files that have any. */
  files: ReadonlyMap<number, number>;
  /** Returns the file's records, or undefined if it has left the index since. */
  records(fileId: number): Iterable<VectorRecord> | undefined;
}

/** Chroma Cloud refuses a batch that has an overlong value. */
const MAX_VALUE_LENGTH = 1000;

/** Returns the state, or undefined while the index or its vectors are incomplete: a scan needs the CPU first. */
export function indexState({ index, vectors }: IndexedVectors): IndexState | undefined {
  if (!index.file.exists()) return undefined;
  return index.read(({ database }) => {
    if (!isComplete(scanState(database))) return undefined;
    const { model, isFallback } = vectors();
    if (isFallback) return undefined;
    const passages = sql<number>(database, "SELECT total(passages) FROM files").pluck().get()!;
    return stateOf(readMeta<string>(database, "id")!, generationOf(database), model, passages);
  });
}

export function snapshotState(snapshot: Snapshot, { model }: VectorSet): IndexState {
  return stateOf(snapshot.indexId, snapshot.generation, model, snapshot.livePassages);
}

export function collectionSource(workspace: IndexedVectors): CollectionSource | undefined {
  if (indexState(workspace) === undefined) return undefined;
  const { index } = workspace;
  // This is one read, so that the set is that of the snapshot.
  const { snapshot, set } = index.read((view) => ({ snapshot: view.snapshot, set: workspace.vectors() }));
  if (set.isFallback) return undefined;
  return {
    ...snapshotState(snapshot, set),
    files: new Map(snapshot.fileRanges.map(({ file, count }) => [file.id, count])),
    records: (fileId) => {
      const metadata = entityMetadata(index, snapshot.indexId, fileId);
      return metadata && recordsOf(snapshot.fileRanges[snapshot.ordinalOf(fileId)!]!, set, metadata);
    },
  };
}

/** Names a passage's record. A changed file gets a new id, so a record is only ever added or removed. */
export function recordId(fileId: number, position: number): string {
  return `${fileId}:${position}`;
}

export function parseRecordId(id: string): { fileId: number; position: number } | undefined {
  const match = /^([1-9]\d*):(0|[1-9]\d*)$/.exec(id);
  return match ? { fileId: Number(match[1]), position: Number(match[2]) } : undefined;
}

/** Returns the number of the record's passage in the snapshot, or undefined if it has none. */
export function passageOfRecord(snapshot: Snapshot, id: string): number | undefined {
  const record = parseRecordId(id);
  const range = record && snapshot.fileRanges[snapshot.ordinalOf(record.fileId) ?? -1];
  return range && record.position < range.count ? range.firstPassage + record.position : undefined;
}

function stateOf(indexId: string, generation: number, model: string, passages: number): IndexState {
  const epoch = `${indexId} ${model}`;
  return { epoch, revision: `${epoch} ${generation}`, passages };
}

/** Returns names and locations only: no signature, doc or other source text. */
function entityMetadata(
  index: WorkspaceIndex,
  indexId: string,
  fileId: number,
): VectorRecord["metadata"][] | undefined {
  if (!index.file.exists()) return undefined;
  return index.read(({ database }) => {
    const entities = readMeta(database, "id") === indexId ? entitiesOfFile(database, fileId) : [];
    if (entities.length === 0) return undefined;
    return entities.map((entity) => ({
      entity_id: stableId(database, entity),
      name: truncateValue(entity.qualifiedName),
      kind: entity.kind,
      language: entity.language,
      path: truncateValue(entity.path),
      start_line: entity.startLine,
      end_line: entity.endLine,
    }));
  });
}

function* recordsOf(
  { file, segment, firstRow, count }: FileRange,
  set: VectorSet,
  metadata: VectorRecord["metadata"][],
): Iterable<VectorRecord> {
  const matrix = set.matrixOf(segment);
  for (let position = 0; position < count; position++) {
    const row = firstRow + position;
    yield { id: recordId(file.id, position), vector: matrix.row(row), metadata: metadata[segment.entities[row]!]! };
  }
}

/** Passing through UTF-8 replaces half a surrogate pair, which Chroma's JSON parser would refuse. */
function truncateValue(text: string): string {
  return Buffer.from(text.slice(0, MAX_VALUE_LENGTH)).toString();
}
