/** Builds the part of a map that does not depend on its focus: each community's files, name and dependencies. */

import { getOrCreate } from "../../util/collections.ts";
import type { FileRole } from "../../workspace/file-role.ts";
import { buildFolderTree, type InputFile, totalSize } from "./folders.ts";
import { type GraphInput, isProduction } from "./graph-input.ts";
import { type Naming, nameByFolder, nameCommunity } from "./names.ts";
import { type Partition, partitionByFolder, partitionProductionCode } from "./partition.ts";

export interface UnrankedCommunity extends Naming {
  id: string;
  role: FileRole;
  files: InputFile[];
  parts: UnrankedCommunity[];
  dependsOn: CommunityDependency[];
}

export interface CommunityDependency {
  id: string;
  /** The most used folder or file of that community. */
  name: string;
  references: number;
}

const ROLE_GROUPS: [name: string, ...roles: FileRole[]][] = [
  ["Tests", "test"],
  ["Examples", "example"],
  ["Docs", "docs", "changelog"],
  ["Tooling and data", "data"],
  ["Vendored code", "vendored"],
];
/** A dependency below this share of a community's references may come only from wrong name matches. */
const MIN_DEPENDENCY_SHARE = 0.02;

/** Returns the top-level communities. A file's size and its PageRank, in `ranks`, decide whether a name mentions it. */
export function buildCommunities(input: GraphInput, ranks: Float64Array, resolution: number): UnrankedCommunity[] {
  const production = buildFolderTree(input.files.filter(isProduction));
  const rankOf = (files: InputFile[]): number => files.reduce((sum, { ordinal }) => sum + ranks[ordinal]!, 0);
  const totalRank = rankOf(production.all) || 1;
  const weigh = (files: InputFile[]): number => rankOf(files) / totalRank + totalSize(files) / production.size;
  const toCommunity = ({ files, parts }: Partition, id: string, role: FileRole): UnrankedCommunity => ({
    ...(role === "source" ? nameCommunity(files, production, weigh) : nameByFolder(files)),
    id,
    role,
    files,
    parts: parts.map((part, i) => toCommunity(part, `${id}.${i + 1}`, role)),
    dependsOn: [],
  });
  const communities = partitionProductionCode(input, resolution).map((partition, i) =>
    toCommunity(partition, `${i + 1}`, "source"),
  );
  for (const [name, ...roles] of ROLE_GROUPS) {
    const files = input.files.filter(({ role }) => roles.includes(role));
    if (files.length > 0)
      communities.push({ ...toCommunity(partitionByFolder(files), `${communities.length + 1}`, roles[0]!), name });
  }
  addDependencies(communities, input);
  return communities;
}

/** A reference counts for each community that it leaves, as a dependency on the largest one that it enters. */
function addDependencies(communities: UnrankedCommunity[], { files, definitions, references }: GraphInput): void {
  const { starts, targets, weights } = references;
  const ancestors = files.map((): UnrankedCommunity[] => []);
  const visit = (community: UnrankedCommunity): UnrankedCommunity[] => {
    for (const { ordinal } of community.files) ancestors[ordinal]!.push(community);
    return [community, ...community.parts.flatMap(visit)];
  };
  for (const community of communities.flatMap(visit)) {
    const depth = ancestors[community.files[0]!.ordinal]!.indexOf(community);
    const uses = new Map<UnrankedCommunity, Map<string, number>>();
    let total = 0;
    for (const { ordinal: source } of community.files) {
      for (let edge = starts[source]!; edge < starts[source + 1]!; edge++) {
        const target = targets[edge]!;
        total += weights[edge]!;
        const used = ancestors[target]!.find((other, i) => i <= depth && other !== ancestors[source]![i]);
        if (used?.role !== "source" || definitions[target]!.length === 0) continue;
        const byLabel = getOrCreate(uses, used, () => new Map<string, number>());
        const label = used.labelOfFile.get(target)!;
        byLabel.set(label, (byLabel.get(label) ?? 0) + weights[edge]!);
      }
    }
    const all = [...uses].map(([{ id }, byLabel]) => ({
      id,
      name: [...byLabel].reduce((best, entry) => (entry[1] > best[1] ? entry : best))[0],
      references: Math.ceil([...byLabel.values()].reduce((sum, count) => sum + count)),
    }));
    community.dependsOn = all
      .filter(({ references }) => references >= MIN_DEPENDENCY_SHARE * total)
      .sort((left, right) => right.references - left.references);
  }
}
