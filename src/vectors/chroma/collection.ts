/** Makes the requests that concern one Chroma collection. */

import type { Collection } from "chromadb";
import { type CallLimits, callChroma, type Endpoint, getFromChroma } from "./endpoint.ts";
import { isChromaError } from "./transport.ts";

export interface VectorRecord {
  id: string;
  vector: Float32Array;
  metadata: Record<string, string | number>;
}

export interface CollectionSpec {
  name: string;
  /** The index and the model that the vectors come from. It is kept in the collection's metadata. */
  epoch: string;
  expectedRecords: number;
}

export interface ListedCollection {
  id: string;
  name: string;
  epoch: unknown;
}

/** This is generous, since the first request after a start loads the whole index. */
const REQUEST_TIMEOUT_MS = 60_000;
const COUNT_TIMEOUT_MS = 2000;
const COLLECTIONS_PER_PAGE = 100;
/** Chroma rewrites a list of all ids each time it saves an index, so a large one saves less often than by default. */
const MAX_SAVES = 100;
const DEFAULT_RECORDS_PER_SAVE = 1000;
/** With its defaults (16 and 100), Chroma misses even the nearest passage for one question in twenty. */
const HNSW_OPTIONS = { space: "cosine", max_neighbors: 32, ef_search: 400 } as const;

export class ChromaCollection {
  private constructor(
    private readonly endpoint: Endpoint,
    private readonly limits: CallLimits,
    readonly id: string,
    readonly epoch: unknown,
  ) {}

  /** Opens the collection, creating it if need be. The signal aborts its later requests too. */
  static async findOrCreate(endpoint: Endpoint, spec: CollectionSpec, signal: AbortSignal): Promise<ChromaCollection> {
    const limits = { timeoutMs: REQUEST_TIMEOUT_MS, signal };
    const recordsPerSave = Math.max(DEFAULT_RECORDS_PER_SAVE, Math.round(spec.expectedRecords / MAX_SAVES));
    const collection = await callChroma(endpoint, limits, (client) =>
      client.getOrCreateCollection({
        name: spec.name,
        metadata: { epoch: spec.epoch },
        embeddingFunction: null,
        configuration: { hnsw: { ...HNSW_OPTIONS, sync_threshold: recordsPerSave } },
      }),
    );
    return new ChromaCollection(endpoint, limits, collection.id, collection.metadata?.epoch);
  }

  static async drop(endpoint: Endpoint, name: string, signal: AbortSignal): Promise<void> {
    const limits = { timeoutMs: REQUEST_TIMEOUT_MS, signal };
    await callChroma(endpoint, limits, (client) => client.deleteCollection({ name })).catch(ignoreNotFound);
  }

  count(): Promise<number> {
    return this.call((collection) => collection.count());
  }

  async ids(pageSize: number): Promise<string[]> {
    const all: string[] = [];
    for (;;) {
      const { ids } = await this.call((collection) =>
        collection.get({ include: [], limit: pageSize, offset: all.length }),
      );
      all.push(...ids);
      if (ids.length < pageSize) return all;
    }
  }

  async vector(id: string): Promise<number[] | undefined> {
    return (await this.call((collection) => collection.get({ ids: [id], include: ["embeddings"] }))).embeddings[0];
  }

  upsert(records: VectorRecord[]): Promise<void> {
    return this.call((collection) =>
      collection.upsert({
        ids: records.map(({ id }) => id),
        embeddings: records.map(({ vector }) => Array.from(vector)),
        metadatas: records.map(({ metadata }) => metadata),
      }),
    );
  }

  async remove(ids: string[]): Promise<void> {
    await this.call((collection) => collection.delete({ ids }));
  }

  /** Returns the `limit` records that are nearest to the query, nearest first. */
  async nearest(query: Float32Array, limit: number, timeoutMs: number): Promise<{ id: string; cosine: number }[]> {
    const { ids, distances } = await this.call(
      (collection) =>
        collection.query({ queryEmbeddings: [Array.from(query)], nResults: limit, include: ["distances"] }),
      { ...this.limits, timeoutMs },
    );
    return (ids[0] ?? []).map((id, at) => ({ id, cosine: 1 - (distances[0]?.[at] ?? 1) }));
  }

  private call<Result>(request: (collection: Collection) => Promise<Result>, limits = this.limits): Promise<Result> {
    return callChroma(this.endpoint, limits, (client) => request(client.collection(this.id)));
  }
}

/** Counts a collection's records for a report, with a short timeout. One that does not exist has none. */
export async function countRecords(endpoint: Endpoint, name: string): Promise<number> {
  const count = callChroma(endpoint, { timeoutMs: COUNT_TIMEOUT_MS }, async (client) =>
    (await client.getCollection({ name })).count(),
  );
  return (await count.catch(ignoreNotFound)) ?? 0;
}

/** Lists the database's collections. The library's listing would import an embedding package for each that names one. */
export async function listCollections(endpoint: Endpoint, signal: AbortSignal): Promise<ListedCollection[]> {
  const all: ListedCollection[] = [];
  for (;;) {
    const path = `collections?limit=${COLLECTIONS_PER_PAGE}&offset=${all.length}`;
    const page = (await getFromChroma(endpoint, { timeoutMs: REQUEST_TIMEOUT_MS, signal }, path)) as Collection[];
    // Collections with legacy names hold their epoch as `basis`.
    all.push(...page.map(({ id, name, metadata }) => ({ id, name, epoch: metadata?.epoch ?? metadata?.basis })));
    if (page.length < COLLECTIONS_PER_PAGE) return all;
  }
}

function ignoreNotFound(error: unknown): undefined {
  if (!isChromaError(error, "NotFound")) throw error;
  return undefined;
}
