/** Builds the weighted edges that clustering runs on, from references and from proximity in the folder tree. */

import { type Folder, type Place, sizeOf, stemOf } from "./folders.ts";
import { collapse, forEachEdge, type Network, NetworkBuilder, strengthsOf, subnetwork } from "./network.ts";
import { isProduct, type Survey } from "./survey.ts";

/** The weight of the edges between the parts of a split folder, as a share of their references. */
const FOLDER_PULL = 0.2;
/** The number of neighbours on each side. A huge flat folder gets fewer, to bound the number of edges. */
const FOLDER_NEIGHBOURS = 24;
const MOST_FOLDER_TIES = 20_000;
const LEAST_NEARNESS = 0.02;
const FEWEST_FOUNDATION_USERS = 5;
/** These weigh a node's self-loop, so that the faintest edge does not absorb a node that has few references. */
const FILE_WEIGHT = 0.2;
const FOLDER_WEIGHT = 0.8;
/** Same-named files that refer to each other, such as a header and its source, are two halves of one thing. */
const NAMESAKE_WEIGHT = 3;
/** A file with no definitions only re-exports names, and must not pull together all the files that it lists. */
const RELAY_WEIGHT = 0.1;

/** Returns directed edges between files. A widely used target and repeated references say little, so are discounted. */
export function tiesOf({ places, references, definitions }: Survey): Network {
  const users = new Int32Array(places.length);
  forEachEdge(references, (source, target) => {
    if (isProduct(places[source]!)) users[target]!++;
  });
  const stems = places.map(stemOf);
  const ties = new NetworkBuilder();
  forEachEdge(references, (source, target, count) => {
    const weight = Math.sqrt(count / users[target]!) * (stems[source] === stems[target] ? NAMESAKE_WEIGHT : 1);
    const isRelay = definitions[source]!.length === 0 || definitions[target]!.length === 0;
    if (isProduct(places[source]!)) ties.add(source, target, isRelay ? weight * RELAY_WEIGHT : weight);
  });
  return ties.build(places.length);
}

/** Returns the undirected network whose nodes are these sets of files under `root`. It is always connected. */
export function unitNetwork(ties: Network, units: Place[][], trunk: Folder): Network {
  const files = units.flat().map(({ number }) => number);
  const unitOf = units.flatMap((unit, at) => unit.map(() => at));
  const directed = collapse(subnetwork(ties, files), unitOf, units.length);
  return withFolderTies(undirected(directed), units, trunk);
}

/**
 * A node with high fan-in and low fan-out, such as settings or utilities, belongs with none of its users. Such nodes
 * get edges to each other, and so form a foundation community.
 */
function undirected(uses: Network): Network {
  const builder = new NetworkBuilder();
  const users = new Int32Array(uses.size);
  const [taken, given] = [new Float64Array(uses.size), new Float64Array(uses.size)];
  forEachEdge(uses, (source, target, weight) => {
    if (source === target) return;
    users[target]!++;
    given[target]! += weight;
    taken[source]! += weight;
  });
  const isFoundation = (unit: number): boolean =>
    users[unit]! >= Math.max(FEWEST_FOUNDATION_USERS, uses.size / 3) && given[unit]! >= 3 * taken[unit]!;
  forEachEdge(uses, (source, target, weight) => {
    builder.link(source, target, isFoundation(target) && !isFoundation(source) ? weight / 2 : weight);
  });
  const foundation = [...users.keys()].filter(isFoundation);
  const total = foundation.reduce((sum, unit) => sum + given[unit]!, 0);
  for (const one of foundation) {
    for (const other of foundation) if (one < other) builder.link(one, other, (given[one]! * given[other]!) / total);
  }
  return builder.build(uses.size);
}

/**
 * Links each node to its neighbours in the folder tree, which also connects files that have no references. The smaller
 * the folder that two nodes share, the heavier their edge.
 */
function withFolderTies(network: Network, units: Place[][], trunk: Folder): Network {
  const builder = new NetworkBuilder();
  forEachEdge(network, (source, target, weight) => builder.add(source, target, weight));
  const strengths = strengthsOf(network);
  const strengthPerLine = (strengths.reduce((sum, strength) => sum + strength) || 1) / trunk.size;
  const ownWeights = units.map(
    (unit) => (unit.length > 1 ? FOLDER_WEIGHT : FILE_WEIGHT) * strengthPerLine * sizeOf(unit),
  );
  const masses = ownWeights.map((weight, unit) => weight + strengths[unit]!);
  const reach = Math.min(FOLDER_NEIGHBOURS, Math.ceil(MOST_FOLDER_TIES / units.length));
  units.forEach(([place], unit) => {
    builder.add(unit, unit, ownWeights[unit]!);
    const first = Math.max(0, unit - reach);
    const neighbours = units.slice(first, unit + reach + 1).flatMap(([other], at) => {
      if (first + at === unit) return [];
      const proximity = LEAST_NEARNESS + 1 - sharedFolder(trunk, place!, other!).size / trunk.size;
      return [{ other: first + at, proximity, mass: proximity * masses[first + at]! }];
    });
    const total = neighbours.reduce((sum, { mass }) => sum + mass, 0);
    for (const { other, proximity, mass } of neighbours) {
      builder.link(unit, other, (FOLDER_PULL * masses[unit]! * proximity * mass) / total);
    }
  });
  return builder.build(units.length);
}

function sharedFolder(folder: Folder, one: Place, other: Place): Folder {
  const inner = folder.folders.get(one.path.slice(folder.path.length).split("/", 1)[0]!);
  return inner && other.path.startsWith(inner.path) ? sharedFolder(inner, one, other) : folder;
}
