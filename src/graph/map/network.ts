/** Stores weighted graphs in typed arrays, with nodes numbered from 0. */

import { buildAdjacency } from "../edge.ts";

/** A network uses compressed sparse rows: the edges of node `n` are at `starts[n]` up to `starts[n + 1]`. */
export interface Network {
  size: number;
  starts: Uint32Array;
  targets: Int32Array;
  weights: Float64Array;
}

export class NetworkBuilder {
  private readonly sources: number[] = [];
  private readonly targets: number[] = [];
  private readonly weights: number[] = [];

  add(source: number, target: number, weight: number): void {
    this.sources.push(source);
    this.targets.push(target);
    this.weights.push(weight);
  }

  /** Adds an undirected edge. A self-loop counts twice, as it does in the definition of modularity. */
  addUndirected(one: number, other: number, weight: number): void {
    this.add(one, other, weight);
    this.add(other, one, weight);
  }

  /** Returns the network of `size` nodes, with parallel edges summed. */
  build(size: number): Network {
    const { starts, order } = buildAdjacency(this.sources, size);
    const targets = new Int32Array(order.length);
    const weights = new Float64Array(order.length);
    for (let position = 0; position < order.length; position++) {
      targets[position] = this.targets[order[position]!]!;
      weights[position] = this.weights[order[position]!]!;
    }
    return mergeParallelEdges({ size, starts, targets, weights });
  }
}

export function forEachEdge(network: Network, visit: (source: number, target: number, weight: number) => void): void {
  const { size, starts, targets, weights } = network;
  for (let node = 0; node < size; node++) {
    for (let edge = starts[node]!; edge < starts[node + 1]!; edge++) visit(node, targets[edge]!, weights[edge]!);
  }
}

/** Returns the total weight of each node's outgoing edges. */
export function strengthsOf({ size, starts, weights }: Network): Float64Array {
  const strengths = new Float64Array(size);
  for (let node = 0; node < size; node++) {
    for (let edge = starts[node]!; edge < starts[node + 1]!; edge++) strengths[node]! += weights[edge]!;
  }
  return strengths;
}

/** Returns the network with one node for each group. The edges within a group become its self-loop. */
export function aggregate(network: Network, groupOf: ArrayLike<number>, groups: number): Network {
  const starts = new Uint32Array(groups + 1);
  const degreeOf = (node: number): number => network.starts[node + 1]! - network.starts[node]!;
  for (let node = 0; node < network.size; node++) starts[groupOf[node]!]! += degreeOf(node);
  for (let group = 0; group < groups; group++) starts[group + 1]! += starts[group]!;
  const targets = new Int32Array(network.targets.length);
  const weights = new Float64Array(targets.length);
  for (let node = 0; node < network.size; node++) {
    for (let edge = network.starts[node]!; edge < network.starts[node + 1]!; edge++) {
      const position = --starts[groupOf[node]!]!;
      targets[position] = groupOf[network.targets[edge]!]!;
      weights[position] = network.weights[edge]!;
    }
  }
  return mergeParallelEdges({ size: groups, starts, targets, weights });
}

/** Returns the subgraph induced by `nodes`, which are renumbered by their position in the list. */
export function subnetwork({ starts, targets, weights }: Network, nodes: number[]): Network {
  const positions = new Map(nodes.map((node, position) => [node, position]));
  const builder = new NetworkBuilder();
  for (const [node, position] of positions) {
    for (let edge = starts[node]!; edge < starts[node + 1]!; edge++) {
      const target = positions.get(targets[edge]!);
      if (target !== undefined) builder.add(position, target, weights[edge]!);
    }
  }
  return builder.build(nodes.length);
}

/** Sums parallel edges in place. */
function mergeParallelEdges({ size, starts, targets, weights }: Network): Network {
  const lastEdgeTo = new Int32Array(size).fill(-1);
  let count = 0;
  for (let node = 0; node < size; node++) {
    const first = starts[node]!;
    starts[node] = count;
    for (let edge = first; edge < starts[node + 1]!; edge++) {
      const target = targets[edge]!;
      if (lastEdgeTo[target]! >= starts[node]!) {
        weights[lastEdgeTo[target]!]! += weights[edge]!;
      } else {
        lastEdgeTo[target] = count;
        targets[count] = target;
        weights[count++] = weights[edge]!;
      }
    }
  }
  starts[size] = count;
  return { size, starts, targets: targets.subarray(0, count), weights: weights.subarray(0, count) };
}
