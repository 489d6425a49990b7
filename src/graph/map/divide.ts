/** Partitions files into a hierarchy of communities. */

import { getOrCreate, groupBy } from "../../util/collections.ts";
import { type Folder, folderTree, type Place, sizeOf, sortByWeight, trunkOf } from "./folders.ts";
import { leiden, modularity } from "./leiden.ts";
import type { Network } from "./network.ts";
import { isProduct, type Survey } from "./survey.ts";
import { tiesOf, unitNetwork } from "./ties.ts";

export interface Division {
  places: Place[];
  /** The subcommunities, largest first. There are none, or at least two. */
  parts: Division[];
}

/** A community this small is easy to read, and is not split. */
const MOST_UNDIVIDED_FILES = 6;
/** A folder up to this share of the files being split is one node, since its authors grouped those files on purpose. */
const LARGEST_WHOLE_FOLDER = 0.4;
/** A community below this share merges into its most heavily linked neighbour. */
const LEAST_SHARE = 0.02;
/** Standard modularity gives four or five communities for a project of any size, which is too coarse to navigate. */
const FINER = 2;
const MOST_MODULARITY_LOST = 0.1;

/** Returns the top-level communities of the production code, each split recursively until it is small. */
export function divideProduct(survey: Survey, resolution: number): Division[] {
  const ties = tiesOf(survey);
  const divide = (members: Place[], isTop = false): Division => {
    const groups = isTop || members.length > MOST_UNDIVIDED_FILES ? communitiesOf(members, ties, resolution) : [];
    // A split into mostly single files says no more than the list of files does.
    const isDivided = groups.length > 1 && (isTop || groups.length <= members.length / 2);
    return { places: members, parts: isDivided ? sortByWeight(groups, sizeOf).map((group) => divide(group)) : [] };
  };
  const product = survey.places.filter(isProduct);
  if (product.length === 0) return [];
  const whole = divide(product, true);
  return whole.parts.length > 0 ? whole.parts : [whole];
}

/** Partitions files as their folders do, which suits tests, docs and the like. */
export function divideByFolder(places: Place[]): Division {
  const { own, folders } = trunkOf(folderTree(places));
  const groups = [own, ...[...folders.values()].map(({ all }) => all)].filter((group) => group.length > 0);
  const isDivided = places.length > MOST_UNDIVIDED_FILES && groups.length > 1;
  return { places, parts: isDivided ? sortByWeight(groups, sizeOf).map(divideByFolder) : [] };
}

function communitiesOf(members: Place[], ties: Network, resolution: number): Place[][] {
  const trunk = trunkOf(folderTree(members));
  const units = unitsOf(trunk, Math.min(0.5, LARGEST_WHOLE_FOLDER / resolution) * trunk.size);
  const network = unitNetwork(ties, units, trunk);
  const communities = finestClear(network, resolution);
  absorbSmall(network, communities, units.map(sizeOf), (LEAST_SHARE / resolution) * trunk.size);
  return [...groupBy(units.keys(), (node) => communities[node]).values()].map((nodes) =>
    nodes.flatMap((node) => units[node]!).sort((left, right) => left.number - right.number),
  );
}

/** Returns the finer partition, unless it loses too much modularity by splitting what clearly belongs together. */
function finestClear(network: Network, resolution: number): Int32Array {
  const plain = leiden(network, { resolution, runs: 1 });
  const fine = leiden(network, { resolution: resolution * FINER });
  const loss = modularity(network, plain, resolution) - modularity(network, fine, resolution);
  return loss > MOST_MODULARITY_LOST ? plain : fine;
}

/** Returns Leiden's nodes in tree order: a whole folder when it is small enough, and otherwise its files. */
function unitsOf({ own, folders }: Folder, largest: number): Place[][] {
  const staysWhole = own.length > 0 && sizeOf(own) <= largest / 4;
  const ofFolder = (folder: Folder): Place[][] => (folder.size <= largest ? [folder.all] : unitsOf(folder, largest));
  return [...(staysWhole ? [own] : own.map((place) => [place])), ...[...folders.values()].flatMap(ofFolder)];
}

/** Merges each small community into the neighbour with the most edge weight for its size, so all stay connected. */
function absorbSmall(network: Network, communities: Int32Array, unitSizes: number[], least: number): void {
  const { starts, targets, weights } = network;
  const groups = new Map<number, { units: number[]; size: number }>();
  communities.forEach((community, unit) => {
    const group = getOrCreate(groups, community, () => ({ units: [], size: 0 }));
    group.units.push(unit);
    group.size += unitSizes[unit]!;
  });
  for (const [community, { units }] of [...groups].sort((left, right) => left[1].size - right[1].size)) {
    const { size } = groups.get(community)!;
    if (size >= least || groups.size <= 2) continue;
    const pulls = new Map<number, number>();
    for (const unit of units) {
      for (let edge = starts[unit]!; edge < starts[unit + 1]!; edge++) {
        const other = communities[targets[edge]!]!;
        if (other !== community)
          pulls.set(other, (pulls.get(other) ?? 0) + weights[edge]! / Math.sqrt(groups.get(other)!.size));
      }
    }
    const [home] = [...pulls].reduce((best, pull) => (pull[1] > best[1] ? pull : best));
    for (const unit of units) communities[unit] = home;
    groups.get(home)!.units.push(...units);
    groups.get(home)!.size += size;
    groups.delete(community);
  }
}
