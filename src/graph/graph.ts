/** Loads the code graph of one index generation into flat arrays. */

import { entityKey, fileIdOf } from "../index/entity-table.ts";
import { generationOf } from "../index/file-table.ts";
import { isComplete, scanState } from "../index/scan-state.ts";
import type { IndexView } from "../index/view.ts";
import type { Database } from "../store/sqlite.ts";
import {
  type Adjacency,
  buildAdjacency,
  EDGE_KINDS,
  EDGE_STRIDE,
  type Edge,
  type EdgeKind,
  FILE_POSITION,
  fileNodeKey,
} from "./edge.ts";
import { isGraphInSync, type LinkedFile, loadLinkedFiles } from "./linking.ts";

/** Holds one item for each edge in each array, grouped by file in path order. `from` and `to` are node numbers. */
export interface EdgeColumns {
  from: Uint32Array;
  to: Uint32Array;
  /** Each edge's index in `EDGE_KINDS`. */
  kinds: Uint8Array;
  certain: Uint8Array;
  lines: Uint32Array;
}

const cache = new WeakMap<Database, { generation: number; hasAllEdges: boolean; graph: CodeGraph }>();

/** Returns the code graph. It is the same object for as long as the index is unchanged, so it can key a cache. */
export function codeGraph(view: IndexView): CodeGraph {
  const { database } = view;
  const generation = generationOf(database);
  const cached = cache.get(database);
  if (cached?.generation === generation && cached.hasAllEdges) return cached.graph;
  const hasAllEdges = isGraphInSync(database) || isComplete(scanState(database));
  cache.set(database, { generation, hasAllEdges, graph: new CodeGraph(loadLinkedFiles(view)) });
  return cache.get(database)!.graph;
}

/** Holds the graph, with nodes numbered from 0: each code file in path order, followed by that file's definitions. */
export class CodeGraph {
  /** Each node's entity key or file node key. */
  readonly keys: Float64Array;
  readonly edges: EdgeColumns;
  private readonly files = new Map<number, { node: number; definitions: number }>();
  private forward?: Adjacency;
  private backward?: Adjacency;

  constructor(files: LinkedFile[]) {
    this.keys = new Float64Array(files.reduce((sum, file) => sum + 1 + file.definitions, 0));
    const nodeOfPath = new Map<string, number>();
    let next = 0;
    for (const { id, path, definitions } of files) {
      this.files.set(id, { node: next, definitions });
      nodeOfPath.set(path, next);
      this.keys[next++] = fileNodeKey(id);
      for (let position = 0; position < definitions; position++) this.keys[next++] = entityKey(id, position);
    }
    this.edges = unpackEdges(files, nodeOfPath);
  }

  /** Returns the key's node number, or undefined when it is not code, such as a chunk or a heading. */
  nodeOf(key: number): number | undefined {
    const id = fileIdOf(key);
    const file = this.files.get(id);
    const position = key - entityKey(id, 0);
    if (!file || (position !== FILE_POSITION && position >= file.definitions)) return undefined;
    return nodeAt(file.node, position);
  }

  outgoing(key: number): Edge[] {
    this.forward ??= buildAdjacency(this.edges.from, this.keys.length);
    return this.edgesAt(key, this.forward);
  }

  /** Returns the keys at which a node's edges of one kind end. It costs far less than `outgoing`. */
  targetsOf(key: number, kind: EdgeKind): number[] {
    this.forward ??= buildAdjacency(this.edges.from, this.keys.length);
    const [node, wanted] = [this.nodeOf(key), EDGE_KINDS.indexOf(kind)];
    if (node === undefined) return [];
    const { starts, order } = this.forward;
    const targets: number[] = [];
    for (let at = starts[node]!; at < starts[node + 1]!; at++)
      if (this.edges.kinds[order[at]!] === wanted) targets.push(this.keys[this.edges.to[order[at]!]!]!);
    return targets;
  }

  incoming(key: number): Edge[] {
    return this.edgesAt(key, this.byTarget);
  }

  /** The edges by their target node, for a search that is too wide to make an object of each. */
  get byTarget(): Adjacency {
    this.backward ??= buildAdjacency(this.edges.to, this.keys.length);
    return this.backward;
  }

  private edgesAt(key: number, { starts, order }: Adjacency): Edge[] {
    const node = this.nodeOf(key);
    if (node === undefined) return [];
    const { from, to, kinds, certain, lines } = this.edges;
    return Array.from(order.subarray(starts[node], starts[node + 1]), (edge) => ({
      from: this.keys[from[edge]!]!,
      to: this.keys[to[edge]!]!,
      kind: EDGE_KINDS[kinds[edge]!]!,
      certain: certain[edge] === 1,
      line: lines[edge]!,
    }));
  }
}

function nodeAt(fileNode: number, position: number): number {
  return position === FILE_POSITION ? fileNode : fileNode + 1 + position;
}

function unpackEdges(files: LinkedFile[], nodeOfPath: Map<string, number>): EdgeColumns {
  const count = files.reduce((sum, file) => sum + file.packed.length, 0) / EDGE_STRIDE;
  const [from, to, lines] = [new Uint32Array(count), new Uint32Array(count), new Uint32Array(count)];
  const [kinds, certain] = [new Uint8Array(count), new Uint8Array(count)];
  let edge = 0;
  for (const { path, targets, packed } of files) {
    const source = nodeOfPath.get(path)!;
    const targetNodes = targets.map((target) => nodeOfPath.get(target)!);
    for (let offset = 0; offset < packed.length; offset += EDGE_STRIDE, edge++) {
      from[edge] = nodeAt(source, packed[offset]! >>> 16);
      to[edge] = nodeAt(targetNodes[packed[offset + 1]!]!, packed[offset]! & 0xffff);
      lines[edge] = packed[offset + 2]! >>> 4;
      kinds[edge] = (packed[offset + 2]! >>> 1) & 7;
      certain[edge] = packed[offset + 2]! & 1;
    }
  }
  return { from, to, kinds, certain, lines };
}
