/** Computes PageRank by power iteration. */

import { type Network, strengthsOf } from "./network.ts";

const TOLERANCE = 1e-6;

/**
 * Returns ranks that sum to 1, or zeros when every seed is 0. The random walk follows an edge with probability
 * `damping`. Otherwise, or at a dangling node, it restarts at a node drawn in proportion to `seeds`.
 */
export function pageRank(network: Network, seeds: Float64Array, damping: number): Float64Array {
  const { size, starts, targets, weights } = network;
  const seedTotal = seeds.reduce((sum, seed) => sum + seed, 0);
  if (seedTotal === 0) return new Float64Array(size);
  const strengths = strengthsOf(network);
  let ranks = seeds.map((seed) => seed / seedTotal);
  let next = new Float64Array(size);
  for (let change = 1; change > TOLERANCE; [ranks, next] = [next, ranks.fill(0)]) {
    let restartMass = 1;
    for (let node = 0; node < size; node++) {
      if (ranks[node] === 0 || strengths[node] === 0) continue;
      const share = (damping * ranks[node]!) / strengths[node]!;
      for (let edge = starts[node]!; edge < starts[node + 1]!; edge++) next[targets[edge]!]! += share * weights[edge]!;
      restartMass -= damping * ranks[node]!;
    }
    change = 0;
    for (let node = 0; node < size; node++) {
      next[node]! += (restartMass * seeds[node]!) / seedTotal;
      change += Math.abs(next[node]! - ranks[node]!);
    }
  }
  return ranks;
}
