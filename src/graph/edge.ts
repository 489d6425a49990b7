/** What the code graph is made of, and how one file's edges are packed. */

import { entityKey, fileIdOf } from "../index/entity-table.ts";

/** `implements` also joins a method to the one that it overrides. `uses` is a mention that is no call, such as a type. */
export const EDGE_KINDS = ["call", "import", "inherits", "implements", "contains", "uses"] as const;

export type EdgeKind = (typeof EDGE_KINDS)[number];

/** One place in the source. Both ends are entity keys or file keys, and the line is in the file of `from`. */
export interface Edge {
  from: number;
  to: number;
  kind: EdgeKind;
  /** Found through scope, imports and types. Otherwise it is likely: found by name. */
  certain: boolean;
  line: number;
}

/** The edges that start in one file. They name their targets by path, so they outlive edits to a target's bodies. */
export interface FileEdges {
  targets: string[];
  /** For each edge: `from << 16 | to` as positions, the place of its file in `targets`, and `line << 4 | kind << 1 | certain`. */
  words: Uint32Array;
}

/** Edges grouped by node, in compressed sparse row form: node `n` has `order.subarray(starts[n], starts[n + 1])`. */
export interface Adjacency {
  starts: Uint32Array;
  order: Uint32Array;
}

export const WORDS_PER_EDGE = 3;

/** Stands for a file itself: for its code outside any definition, and as what an import names. */
export const FILE_POSITION = 0xffff;

export function fileKey(fileId: number): number {
  return entityKey(fileId, FILE_POSITION);
}

/** A file's key has no row in the table of entities. */
export function isFileKey(key: number): boolean {
  return key === fileKey(fileIdOf(key));
}

/** Groups edges by node with a stable counting sort. `ends` gives each edge's source, or each edge's target. */
export function buildAdjacency(ends: ArrayLike<number>, nodeCount: number): Adjacency {
  const starts = new Uint32Array(nodeCount + 1);
  for (let edge = 0; edge < ends.length; edge++) starts[ends[edge]!]!++;
  for (let node = 0; node < nodeCount; node++) starts[node + 1]! += starts[node]!;
  const order = new Uint32Array(ends.length);
  for (let edge = ends.length - 1; edge >= 0; edge--) order[--starts[ends[edge]!]!] = edge;
  return { starts, order };
}
