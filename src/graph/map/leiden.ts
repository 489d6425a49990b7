/**
 * Implements the Leiden algorithm for modularity (Traag, Waltman and van Eck, 2019): move nodes, refine communities
 * into well-connected subsets, aggregate those, and repeat. Unlike Louvain's, its communities are connected.
 */

import { getOrCreate } from "../../util/collections.ts";
import { aggregate, forEachEdge, type Network, strengthsOf } from "./network.ts";

export interface LeidenOptions {
  /** A higher resolution gives more and smaller communities. */
  resolution?: number;
  seed?: number;
  /** The best of this many independent runs is kept. */
  runs?: number;
}

/** The parameters that stay the same through a run. */
interface RunParameters {
  /** The resolution over the total strength. Times two nodes' strengths, it is the null model's expected weight. */
  nullModel: number;
  /** The mean weight of an edge, so that scaling all weights changes nothing. */
  meanWeight: number;
  random(): number;
}

/** The randomness of the refinement phase, which is the paper's θ. */
const RANDOMNESS = 0.01;
/** A smaller gain is rounding error, and acting on it could go on for ever. */
const MIN_GAIN = 1e-9;
const MAX_PASSES = 10;

/** Returns each node's community in an undirected network. Communities are numbered in order of their first nodes. */
export function leiden(network: Network, { resolution = 1, seed = 1, runs = 4 }: LeidenOptions = {}): Int32Array {
  const total = network.weights.reduce((sum, weight) => sum + weight, 0);
  let best = { communities: singletons(network.size), quality: Number.NEGATIVE_INFINITY };
  if (total === 0) return best.communities;
  const run = { nullModel: resolution / total, meanWeight: total / network.weights.length, random: seededRandom(seed) };
  for (let attempt = 0; attempt < runs; attempt++) {
    let communities = singletons(network.size);
    let quality = Number.NEGATIVE_INFINITY;
    for (let pass = 0; pass < MAX_PASSES; pass++) {
      const before = quality;
      communities = runPass(network, communities, run);
      quality = modularity(network, communities, resolution);
      if (quality < before + MIN_GAIN) break;
    }
    if (quality > best.quality + MIN_GAIN) best = { communities, quality };
  }
  return best.communities;
}

export function modularity(network: Network, communities: ArrayLike<number>, resolution = 1): number {
  const strengths = new Float64Array(network.size);
  let within = 0;
  let total = 0;
  forEachEdge(network, (source, target, weight) => {
    total += weight;
    strengths[communities[source]!]! += weight;
    if (communities[source] === communities[target]) within += weight;
  });
  return strengths.reduce((sum, strength) => sum - resolution * (strength / total) ** 2, within / total);
}

/** Runs one pass. The communities are connected, since each is an aggregated subset that grew along edges. */
function runPass(original: Network, start: Int32Array, run: RunParameters): Int32Array {
  let network = original;
  let communities = start.slice();
  let nodeOf = singletons(original.size);
  for (;;) {
    const strengths = strengthsOf(network);
    moveNodes(network, strengths, communities, run);
    const refined = refine(network, strengths, communities, run);
    const count = renumber(refined);
    if (count === network.size) return nodeOf;
    const parentCommunities = new Int32Array(count);
    for (let node = 0; node < network.size; node++) parentCommunities[refined[node]!] = communities[node]!;
    renumber(parentCommunities);
    communities = parentCommunities;
    nodeOf = nodeOf.map((node) => refined[node]!);
    network = aggregate(network, refined, count);
  }
}

/** Moves nodes to their best communities, revisiting only those whose neighbours have moved. */
function moveNodes(network: Network, strengths: Float64Array, communities: Int32Array, run: RunParameters): void {
  const { size, starts, targets, weights } = network;
  const totals = new Float64Array(size);
  const members = new Int32Array(size);
  for (let node = 0; node < size; node++) {
    totals[communities[node]!]! += strengths[node]!;
    members[communities[node]!]!++;
  }
  const unused = [...members.keys()].filter((community) => members[community] === 0);
  const queue = shuffled(size, run);
  const isQueued = new Uint8Array(size).fill(1);
  const adjacent = new WeightAccumulator(size);
  for (let head = 0, waiting = size; waiting > 0; head = (head + 1) % size, waiting--) {
    const node = queue[head]!;
    const current = communities[node]!;
    isQueued[node] = 0;
    totals[current]! -= strengths[node]!;
    if (--members[current]! === 0) unused.push(current);

    adjacent.clear();
    for (let edge = starts[node]!; edge < starts[node + 1]!; edge++) {
      if (targets[edge] !== node) adjacent.add(communities[targets[edge]!]!, weights[edge]!);
    }
    const cost = strengths[node]! * run.nullModel;
    let best = current;
    let bestGain = adjacent.weights[current]! - cost * totals[current]! + MIN_GAIN * run.meanWeight;
    if (bestGain < 0) [best, bestGain] = [unused.at(-1)!, 0];
    for (let i = 0; i < adjacent.count; i++) {
      const community = adjacent.groups[i]!;
      const gain = adjacent.weights[community]! - cost * totals[community]!;
      if (gain > bestGain) [best, bestGain] = [community, gain];
    }

    communities[node] = best;
    totals[best]! += strengths[node]!;
    if (members[best]!++ === 0) unused.pop();
    if (best === current) continue;
    for (let edge = starts[node]!; edge < starts[node + 1]!; edge++) {
      const neighbour = targets[edge]!;
      if (isQueued[neighbour] || communities[neighbour] === best) continue;
      isQueued[neighbour] = 1;
      queue[(head + waiting++) % size] = neighbour;
    }
  }
}

/** Splits communities into subsets. A singleton joins a neighbouring subset if both are well connected to the rest. */
function refine(network: Network, strengths: Float64Array, communities: Int32Array, run: RunParameters): Int32Array {
  const { size, starts, targets, weights } = network;
  const communityTotals = new Float64Array(size);
  for (let node = 0; node < size; node++) communityTotals[communities[node]!]! += strengths[node]!;
  const refined = singletons(size);
  const totals = strengths.slice();
  const hasGrown = new Uint8Array(size);
  const cutWeights = new Float64Array(size);
  forEachEdge(network, (source, target, weight) => {
    if (source !== target && communities[source] === communities[target]) cutWeights[source]! += weight;
  });
  const isWellConnected = (subset: number): boolean =>
    cutWeights[subset]! >= run.nullModel * totals[subset]! * (communityTotals[communities[subset]!]! - totals[subset]!);

  const adjacent = new WeightAccumulator(size);
  for (const node of shuffled(size, run)) {
    if (hasGrown[node] || !isWellConnected(node)) continue;
    adjacent.clear();
    for (let edge = starts[node]!; edge < starts[node + 1]!; edge++) {
      const neighbour = targets[edge]!;
      if (neighbour !== node && communities[neighbour] === communities[node]) {
        adjacent.add(refined[neighbour]!, weights[edge]!);
      }
    }
    let chosen = node;
    let bestDraw = Number.NEGATIVE_INFINITY;
    for (let i = 0; i < adjacent.count; i++) {
      const subset = adjacent.groups[i]!;
      const gain = adjacent.weights[subset]! - run.nullModel * strengths[node]! * totals[subset]!;
      if (gain < 0 || !isWellConnected(subset)) continue;
      // The Gumbel-max trick picks each subset in proportion to exp(gain / θ), and cannot overflow.
      const draw = gain / (RANDOMNESS * run.meanWeight) - Math.log(-Math.log(run.random()));
      if (draw > bestDraw) [chosen, bestDraw] = [subset, draw];
    }
    if (chosen === node) continue;
    refined[node] = chosen;
    hasGrown[chosen] = 1;
    totals[chosen]! += strengths[node]!;
    cutWeights[chosen]! += cutWeights[node]! - 2 * adjacent.weights[chosen]!;
  }
  return refined;
}

/** Accumulates one node's weight to each neighbouring group, and clears in time proportional to their number. */
class WeightAccumulator {
  readonly groups: Int32Array;
  readonly weights: Float64Array;
  count = 0;

  constructor(size: number) {
    this.groups = new Int32Array(size);
    this.weights = new Float64Array(size);
  }

  add(group: number, weight: number): void {
    if (this.weights[group] === 0 && weight > 0) this.groups[this.count++] = group;
    this.weights[group]! += weight;
  }

  clear(): void {
    while (this.count > 0) this.weights[this.groups[--this.count]!] = 0;
  }
}

/** Numbers the groups from 0 in order of appearance, and returns how many there are. */
function renumber(groups: Int32Array): number {
  const numbers = new Map<number, number>();
  groups.forEach((group, node) => {
    groups[node] = getOrCreate(numbers, group, () => numbers.size);
  });
  return numbers.size;
}

function singletons(size: number): Int32Array {
  return new Int32Array(size).map((_, node) => node);
}

function shuffled(size: number, { random }: RunParameters): Int32Array {
  const order = new Int32Array(size);
  for (let node = 0; node < size; node++) {
    const position = Math.floor(random() * (node + 1));
    order[node] = order[position]!;
    order[position] = node;
  }
  return order;
}

/** Returns a generator of numbers strictly between 0 and 1, which passes a counter through an integer hash. */
export function seededRandom(seed: number): () => number {
  let state = seed;
  return () => {
    state = (state + 0x9e3779b9) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return (((bits ^ (bits >>> 16)) >>> 0) + 0.5) / 2 ** 32;
  };
}
