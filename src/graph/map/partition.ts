/** Partitions files into a hierarchy of communities. */

import { getOrCreate, groupBy, sortByWeight } from "../../util/collections.ts";
import { buildFileEdges, buildNetwork } from "./edge-weights.ts";
import { buildFolderTree, commonFolder, type Folder, type InputFile, totalSize } from "./folders.ts";
import { type GraphInput, isProduction } from "./graph-input.ts";
import { leiden, modularity } from "./leiden.ts";
import type { Network } from "./network.ts";

export interface Partition {
  files: InputFile[];
  /** The subcommunities, largest first. There are none, or at least two. */
  parts: Partition[];
}

/** A community this small is easy to read, and is not split. */
const MAX_LEAF_FILES = 6;
/** A folder up to this share of the files being split is one node, since its authors grouped those files on purpose. */
const MAX_FOLDER_NODE_SHARE = 0.4;
/** A community below this share merges into its most heavily linked neighbour. */
const MIN_COMMUNITY_SHARE = 0.02;
/** Standard modularity gives four or five communities for a project of any size, which is too coarse to navigate. */
const FINE_RESOLUTION_FACTOR = 2;
const MAX_MODULARITY_LOSS = 0.1;

/** Returns the top-level communities of the production code, each split recursively until it is small. */
export function partitionProductionCode(input: GraphInput, resolution: number): Partition[] {
  const fileEdges = buildFileEdges(input);
  const partition = (members: InputFile[], isTop = false): Partition => {
    const groups = isTop || members.length > MAX_LEAF_FILES ? findCommunities(members, fileEdges, resolution) : [];
    // A split into mostly single files says no more than the list of files does.
    const isSplit = groups.length > 1 && (isTop || groups.length <= members.length / 2);
    return { files: members, parts: isSplit ? sortByWeight(groups, totalSize).map((group) => partition(group)) : [] };
  };
  const production = input.files.filter(isProduction);
  if (production.length === 0) return [];
  const whole = partition(production, true);
  return whole.parts.length > 0 ? whole.parts : [whole];
}

/** Partitions files as their folders do, which suits tests, docs and the like. */
export function partitionByFolder(files: InputFile[]): Partition {
  const { direct, folders } = commonFolder(buildFolderTree(files));
  const groups = [direct, ...[...folders.values()].map(({ all }) => all)].filter((group) => group.length > 0);
  const isSplit = files.length > MAX_LEAF_FILES && groups.length > 1;
  return { files, parts: isSplit ? sortByWeight(groups, totalSize).map(partitionByFolder) : [] };
}

function findCommunities(members: InputFile[], fileEdges: Network, resolution: number): InputFile[][] {
  const root = commonFolder(buildFolderTree(members));
  const nodes = toNodes(root, Math.min(0.5, MAX_FOLDER_NODE_SHARE / resolution) * root.size);
  const network = buildNetwork(fileEdges, nodes, root);
  const communities = choosePartition(network, resolution);
  mergeSmallCommunities(network, communities, nodes.map(totalSize), (MIN_COMMUNITY_SHARE / resolution) * root.size);
  return [...groupBy(nodes.keys(), (node) => communities[node]).values()].map((group) =>
    group.flatMap((node) => nodes[node]!).sort((left, right) => left.ordinal - right.ordinal),
  );
}

/** Returns the finer partition, unless it loses too much modularity by splitting what clearly belongs together. */
function choosePartition(network: Network, resolution: number): Int32Array {
  const coarse = leiden(network, { resolution, runs: 1 });
  const fine = leiden(network, { resolution: resolution * FINE_RESOLUTION_FACTOR });
  const loss = modularity(network, coarse, resolution) - modularity(network, fine, resolution);
  return loss > MAX_MODULARITY_LOSS ? coarse : fine;
}

/** Returns Leiden's nodes in tree order: a whole folder when it is small enough, and otherwise its files. */
function toNodes({ direct, folders }: Folder, maxSize: number): InputFile[][] {
  const staysWhole = direct.length > 0 && totalSize(direct) <= maxSize / 4;
  const ofFolder = (folder: Folder): InputFile[][] =>
    folder.size <= maxSize ? [folder.all] : toNodes(folder, maxSize);
  return [...(staysWhole ? [direct] : direct.map((file) => [file])), ...[...folders.values()].flatMap(ofFolder)];
}

/** Merges each small community into the neighbour with the most edge weight for its size, so all stay connected. */
function mergeSmallCommunities(network: Network, communities: Int32Array, nodeSizes: number[], minSize: number): void {
  const { starts, targets, weights } = network;
  const groups = new Map<number, { nodes: number[]; size: number }>();
  communities.forEach((community, node) => {
    const group = getOrCreate(groups, community, () => ({ nodes: [], size: 0 }));
    group.nodes.push(node);
    group.size += nodeSizes[node]!;
  });
  for (const [community, { nodes }] of [...groups].sort((left, right) => left[1].size - right[1].size)) {
    const { size } = groups.get(community)!;
    if (size >= minSize || groups.size <= 2) continue;
    const affinities = new Map<number, number>();
    for (const node of nodes) {
      for (let edge = starts[node]!; edge < starts[node + 1]!; edge++) {
        const other = communities[targets[edge]!]!;
        if (other !== community)
          affinities.set(other, (affinities.get(other) ?? 0) + weights[edge]! / Math.sqrt(groups.get(other)!.size));
      }
    }
    const [target] = [...affinities].reduce((best, entry) => (entry[1] > best[1] ? entry : best));
    for (const node of nodes) communities[node] = target;
    groups.get(target)!.nodes.push(...nodes);
    groups.get(target)!.size += size;
    groups.delete(community);
  }
}
