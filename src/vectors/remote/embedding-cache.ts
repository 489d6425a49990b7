/**
 * Caches one remote model's vectors for one workspace, by the hash of the text. It is a separate file, so that
 * rebuilding the index costs no embedding, and each model has its own, so that no two can mix.
 */

import { randomBytes } from "node:crypto";
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { type Embeddings, isSameModel, type RemoteEmbedder } from "../../embed/remote.ts";
import { quantise } from "../../embed/vector.ts";
import { readMeta, writeMeta } from "../../index/database.ts";
import type { FileRange, LoadedSegment, Snapshot } from "../../index/snapshot.ts";
import {
  type Database,
  enableWriteAheadLog,
  isCorruption,
  removeDatabase,
  sql,
  withDatabase,
  writeTransaction,
} from "../../store/sqlite.ts";
import { withRepair } from "../../util/errors.ts";
import { contentHash } from "../../util/hash.ts";
import { VectorMatrix } from "../matrix.ts";
import type { VectorSet } from "../vector-sets.ts";
import { fileCacheKey } from "./passage-texts.ts";

/** Identifies the model whose vectors the cache holds. */
interface CachedModel {
  /** An id that changes whenever the cache is emptied. */
  id: string;
  probe: number[];
}

const SCHEMA = `
  CREATE TABLE IF NOT EXISTS meta (key TEXT PRIMARY KEY, value TEXT NOT NULL) WITHOUT ROWID;
  CREATE TABLE IF NOT EXISTS vectors (hash TEXT PRIMARY KEY, scale REAL NOT NULL, bytes BLOB NOT NULL);
  -- A row is written once all of a file's passages have vectors. It lists their hashes, as JSON.
  CREATE TABLE IF NOT EXISTS files (key TEXT PRIMARY KEY, hashes TEXT NOT NULL);`;
const MISSING_HASHES = "SELECT value FROM json_each(?) WHERE value NOT IN (SELECT hash FROM vectors)";

export class EmbeddingCache {
  private readonly modelName: string;
  private readonly path: string;
  private loaded?: { modelId: string; matrices: WeakMap<LoadedSegment, VectorMatrix> };

  constructor(folder: string, { id, model }: RemoteEmbedder) {
    this.modelName = model;
    this.path = join(folder, `embeddings-${contentHash(id).slice(0, 16)}.db`);
  }

  /** Returns the path of the lock that lets one process at a time ask the embedder for missing vectors. */
  get lockPath(): string {
    return `${this.path}.lock`;
  }

  /** Lists the snapshot's files that are still to be embedded. */
  missingFiles({ fileRanges }: Snapshot): FileRange[] {
    return this.use((database) => {
      const find = sql(database, "SELECT 1 FROM files WHERE key = ?");
      return database.transaction(() => fileRanges.filter((file) => find.get(fileCacheKey(file)) === undefined))();
    });
  }

  /** Returns those of the hashes that have no vector. */
  missingTexts(hashes: string[]): string[] {
    return this.use((database) => missingHashes(database, hashes));
  }

  /** Stores the vectors. If they come from another model than the cache's, they replace all that it holds. */
  storeVectors(hashes: string[], { vectors, probe }: Embeddings): void {
    this.change((database) => {
      if (!isSameModel(probe, modelOf(database)?.probe ?? [])) {
        database.exec("DELETE FROM vectors; DELETE FROM files");
        writeMeta(database, "model", { id: randomBytes(8).toString("hex"), probe: [...probe] } satisfies CachedModel);
      }
      hashes.forEach((hash, at) => {
        const bytes = new Int8Array(probe.length);
        const scale = quantise(vectors[at]!, bytes);
        sql(database, "INSERT OR REPLACE INTO vectors VALUES (?, ?, ?)").run(hash, scale, bytes);
      });
    });
  }

  /** Records the hashes of each file's passages, provided that all have vectors. */
  storeFiles(files: Map<FileRange, string[]>): void {
    this.change((database) => {
      for (const [file, hashes] of files) {
        if (missingHashes(database, hashes).length > 0) continue;
        sql(database, "INSERT OR REPLACE INTO files VALUES (?, ?)").run(fileCacheKey(file), JSON.stringify(hashes));
      }
    });
  }

  /** Returns the snapshot's vectors, or undefined if one is missing or they are not from the model of `probe`. */
  setOf(snapshot: Snapshot, probe?: Float32Array): VectorSet | undefined {
    return this.use((database) =>
      database.transaction(() => {
        const model = modelOf(database);
        if (model === undefined || (probe && !isSameModel(probe, model.probe))) return undefined;
        if (this.loaded?.modelId !== model.id) this.loaded = { modelId: model.id, matrices: new WeakMap() };
        const { matrices } = this.loaded;
        // The newest segments are the likeliest to lack vectors.
        for (const { segment } of snapshot.segments.toReversed()) {
          const matrix = matrices.get(segment) ?? readMatrix(database, snapshot, segment, model.probe.length);
          if (matrix === undefined) return undefined;
          matrices.set(segment, matrix);
        }
        return { model: `${this.modelName}-${model.id}`, matrixOf: (segment: LoadedSegment) => matrices.get(segment)! };
      })(),
    );
  }

  /** Drops old versions of files once they outnumber the live. Until then they make a return to another branch free. */
  prune({ fileRanges }: Snapshot): void {
    this.change((database) => {
      if (sql<number>(database, "SELECT count(*) FROM files").pluck().get()! <= 2 * fileRanges.length + 100) return;
      const live = JSON.stringify(fileRanges.map(fileCacheKey));
      sql(database, "DELETE FROM files WHERE key NOT IN (SELECT value FROM json_each(?))").run(live);
      database.exec("DELETE FROM vectors WHERE hash NOT IN (SELECT value FROM files, json_each(hashes))");
    });
  }

  private change(work: (database: Database) => void): void {
    this.use((database) => writeTransaction(database, () => work(database)));
  }

  /** The file is opened for each use, so one that was deleted or corrupt is simply begun again. */
  private use<Result>(work: (database: Database) => Result): Result {
    const attempt = (): Result => {
      // A forgotten workspace's folder must not come back.
      if (!existsSync(dirname(this.path))) throw new Error("The workspace's index has been removed.");
      return withDatabase(this.path, (database) => {
        enableWriteAheadLog(database);
        database.pragma("synchronous = NORMAL");
        database.exec(SCHEMA);
        return work(database);
      });
    };
    return withRepair(attempt, isCorruption, () => removeDatabase(this.path));
  }
}

function modelOf(database: Database): CachedModel | undefined {
  return readMeta<CachedModel>(database, "model");
}

function missingHashes(database: Database, hashes: string[]): string[] {
  return sql<string>(database, MISSING_HASHES).pluck().all(JSON.stringify(hashes));
}

/** The rows of files that have left the index stay zero. */
function readMatrix(
  database: Database,
  snapshot: Snapshot,
  segment: LoadedSegment,
  dimensions: number,
): VectorMatrix | undefined {
  const scales = new Float32Array(segment.fileIds.length);
  const rows = new Int8Array(scales.length * dimensions);
  const vectorsOfFile = sql<{ position: number; scale: number; bytes: Uint8Array }>(
    database,
    `SELECT passage.key AS position, scale, bytes
     FROM files, json_each(hashes) AS passage CROSS JOIN vectors ON hash = passage.value WHERE files.key = ?`,
  );
  for (const { fileId, firstRow, count } of segment.runs) {
    const ordinal = snapshot.ordinalOf(fileId);
    if (ordinal === undefined) continue;
    const vectors = vectorsOfFile.all(fileCacheKey(snapshot.fileRanges[ordinal]!));
    if (vectors.length !== count) return undefined;
    for (const { position, scale, bytes } of vectors) {
      scales[firstRow + position] = scale;
      rows.set(bytes, (firstRow + position) * dimensions);
    }
  }
  return new VectorMatrix(rows, scales);
}
