/** Builds the weighted edges that clustering runs on, from references and from proximity in the folder tree. */

import { type Folder, fileStem, type InputFile, totalSize } from "./folders.ts";
import { type GraphInput, isProduction } from "./graph-input.ts";
import { aggregate, forEachEdge, type Network, NetworkBuilder, strengthsOf, subnetwork } from "./network.ts";

/** The weight of the edges between the parts of a split folder, as a share of their references. */
const FOLDER_EDGE_SHARE = 0.2;
/** The number of neighbours on each side. A huge flat folder gets fewer, to bound the number of edges. */
const MAX_FOLDER_NEIGHBOURS = 24;
const MAX_FOLDER_EDGES = 20_000;
const MIN_PROXIMITY = 0.02;
const MIN_FOUNDATION_FAN_IN = 5;
/** These weigh a node's self-loop, so that the faintest edge does not absorb a node that has few references. */
const FILE_LOOP_WEIGHT = 0.2;
const FOLDER_LOOP_WEIGHT = 0.8;
/** Same-named files that refer to each other, such as a header and its source, are two halves of one thing. */
const SAME_NAME_WEIGHT = 3;
/** A file with no definitions only re-exports names, and must not pull together all the files that it lists. */
const RE_EXPORT_WEIGHT = 0.1;

/** Returns directed edges between files. A widely used target and repeated references say little, so are discounted. */
export function buildFileEdges({ files, references, definitions }: GraphInput): Network {
  const fanIn = new Int32Array(files.length);
  forEachEdge(references, (source, target) => {
    if (isProduction(files[source]!)) fanIn[target]!++;
  });
  const stems = files.map(fileStem);
  const builder = new NetworkBuilder();
  forEachEdge(references, (source, target, count) => {
    const weight = Math.sqrt(count / fanIn[target]!) * (stems[source] === stems[target] ? SAME_NAME_WEIGHT : 1);
    const isReExport = definitions[source]!.length === 0 || definitions[target]!.length === 0;
    if (isProduction(files[source]!)) builder.add(source, target, isReExport ? weight * RE_EXPORT_WEIGHT : weight);
  });
  return builder.build(files.length);
}

/** Returns the undirected network whose nodes are these sets of files under `root`. It is always connected. */
export function buildNetwork(fileEdges: Network, nodes: InputFile[][], root: Folder): Network {
  const ordinals = nodes.flat().map(({ ordinal }) => ordinal);
  const nodeOfFile = nodes.flatMap((node, i) => node.map(() => i));
  const directed = aggregate(subnetwork(fileEdges, ordinals), nodeOfFile, nodes.length);
  return withFolderEdges(toUndirected(directed), nodes, root);
}

/**
 * A node with high fan-in and low fan-out, such as settings or utilities, belongs with none of its users. Such nodes
 * get edges to each other, and so form a foundation community.
 */
function toUndirected(network: Network): Network {
  const builder = new NetworkBuilder();
  const fanIn = new Int32Array(network.size);
  const [outWeight, inWeight] = [new Float64Array(network.size), new Float64Array(network.size)];
  forEachEdge(network, (source, target, weight) => {
    if (source === target) return;
    fanIn[target]!++;
    inWeight[target]! += weight;
    outWeight[source]! += weight;
  });
  const isFoundation = (node: number): boolean =>
    fanIn[node]! >= Math.max(MIN_FOUNDATION_FAN_IN, network.size / 3) && inWeight[node]! >= 3 * outWeight[node]!;
  forEachEdge(network, (source, target, weight) => {
    builder.addUndirected(source, target, isFoundation(target) && !isFoundation(source) ? weight / 2 : weight);
  });
  const foundation = [...fanIn.keys()].filter(isFoundation);
  const total = foundation.reduce((sum, node) => sum + inWeight[node]!, 0);
  for (const one of foundation) {
    for (const other of foundation)
      if (one < other) builder.addUndirected(one, other, (inWeight[one]! * inWeight[other]!) / total);
  }
  return builder.build(network.size);
}

/**
 * Links each node to its neighbours in the folder tree, which also connects files that have no references. The smaller
 * the folder that two nodes share, the heavier their edge.
 */
function withFolderEdges(network: Network, nodes: InputFile[][], root: Folder): Network {
  const builder = new NetworkBuilder();
  forEachEdge(network, (source, target, weight) => builder.add(source, target, weight));
  const strengths = strengthsOf(network);
  const strengthPerLine = (strengths.reduce((sum, strength) => sum + strength) || 1) / root.size;
  const loopWeights = nodes.map(
    (node) => (node.length > 1 ? FOLDER_LOOP_WEIGHT : FILE_LOOP_WEIGHT) * strengthPerLine * totalSize(node),
  );
  const masses = loopWeights.map((weight, node) => weight + strengths[node]!);
  const radius = Math.min(MAX_FOLDER_NEIGHBOURS, Math.ceil(MAX_FOLDER_EDGES / nodes.length));
  nodes.forEach(([file], node) => {
    builder.add(node, node, loopWeights[node]!);
    const first = Math.max(0, node - radius);
    const neighbours = nodes.slice(first, node + radius + 1).flatMap(([other], i) => {
      if (first + i === node) return [];
      const proximity = MIN_PROXIMITY + 1 - sharedFolder(root, file!, other!).size / root.size;
      return [{ other: first + i, proximity, mass: proximity * masses[first + i]! }];
    });
    const total = neighbours.reduce((sum, { mass }) => sum + mass, 0);
    for (const { other, proximity, mass } of neighbours) {
      builder.addUndirected(node, other, (FOLDER_EDGE_SHARE * masses[node]! * proximity * mass) / total);
    }
  });
  return builder.build(nodes.length);
}

function sharedFolder(folder: Folder, one: InputFile, other: InputFile): Folder {
  const inner = folder.folders.get(one.path.slice(folder.path.length).split("/", 1)[0]!);
  return inner && other.path.startsWith(inner.path) ? sharedFolder(inner, one, other) : folder;
}
