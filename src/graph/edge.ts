/** Defines the code graph's edges and node keys, and the packed form of one file's edges. */

import { entityKey, fileIdOf } from "../index/entity-table.ts";

/** Lists the kinds. `implements` also links a method to the one it overrides, `routes` a route to its handler, and `uses` is any other reference. */
export const EDGE_KINDS = ["call", "import", "inherits", "implements", "contains", "uses", "routes"] as const;

export type EdgeKind = (typeof EDGE_KINDS)[number];

/** An edge is one reference site. Both ends are entity keys or file node keys, and `line` is in the file of `from`. */
export interface Edge {
  from: number;
  to: number;
  kind: EdgeKind;
  /** Whether it was resolved through scopes, imports and types. Otherwise it is "likely": matched by name. */
  certain: boolean;
  line: number;
}

/** Holds the edges that start in one file. Targets are paths, so the edges survive edits to a target's bodies. */
export interface FileEdges {
  targets: string[];
  /** Each edge's `from << 16 | to` as entity positions, index in `targets`, and `line << 4 | kind << 1 | certain`. */
  packed: Uint32Array;
}

/** Describes an import that looks local, and for which the index holds no code. */
export interface MissedImport {
  line: number;
  specifier: string;
  /** The module's last word, as `moduleStem` gives it for a file. */
  stem: string;
  /** The names that are taken from the module. */
  names: string[];
  /** Where the module should be. These paths may lack an extension, and a folder's ends in a slash. */
  expected: string[];
}

/** Adds the importing file to a missed import. */
export type UnresolvedImport = MissedImport & { path: string };

/** Groups edges by node, as compressed sparse rows: node `n` has `order.subarray(starts[n], starts[n + 1])`. */
export interface Adjacency {
  starts: Uint32Array;
  order: Uint32Array;
}

export const EDGE_STRIDE = 3;

/** This entity position denotes the file itself: its top-level code, and the target of an import of the file. */
export const FILE_POSITION = 0xffff;

export function fileNodeKey(fileId: number): number {
  return entityKey(fileId, FILE_POSITION);
}

/** Returns whether the key denotes a file. Such a key has no row in the entity table. */
export function isFileNodeKey(key: number): boolean {
  return key === fileNodeKey(fileIdOf(key));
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
