/** Builds the part of a map that does not depend on its focus: each community's files, name and dependencies. */

import { getOrCreate } from "../../util/collections.ts";
import type { FileRole } from "../../workspace/file-role.ts";
import { type Division, divideByFolder, divideProduct } from "./divide.ts";
import { folderTree, type Place, sizeOf } from "./folders.ts";
import { type Naming, nameByFolder, nameOf } from "./names.ts";
import { isProduct, type Survey } from "./survey.ts";

export interface Region extends Naming {
  id: string;
  role: FileRole;
  places: Place[];
  parts: Region[];
  dependsOn: Dependency[];
}

export interface Dependency {
  id: string;
  /** The most used folder or file of that community. */
  name: string;
  references: number;
}

const SUPPORT: [name: string, ...roles: FileRole[]][] = [
  ["Tests", "test"],
  ["Examples", "example"],
  ["Docs", "docs", "changelog"],
  ["Tooling and data", "data"],
  ["Vendored code", "vendored"],
];
/** A dependency below this share of a community's references may come only from wrong name matches. */
const LEAST_DEPENDENCY = 0.02;

/** Returns the top-level communities. A file's size and its PageRank, in `ranks`, decide whether a name mentions it. */
export function regionsOf(survey: Survey, ranks: Float64Array, resolution: number): Region[] {
  const product = folderTree(survey.places.filter(isProduct));
  const rankOf = (places: Place[]): number => places.reduce((sum, { number }) => sum + ranks[number]!, 0);
  const totalRank = rankOf(product.all) || 1;
  const weigh = (places: Place[]): number => rankOf(places) / totalRank + sizeOf(places) / product.size;
  const regionOf = ({ places, parts }: Division, id: string, role: FileRole): Region => ({
    ...(role === "source" ? nameOf(places, product, weigh) : nameByFolder(places)),
    id,
    role,
    places,
    parts: parts.map((part, at) => regionOf(part, `${id}.${at + 1}`, role)),
    dependsOn: [],
  });
  const regions = divideProduct(survey, resolution).map((division, at) => regionOf(division, `${at + 1}`, "source"));
  for (const [name, ...roles] of SUPPORT) {
    const places = survey.places.filter(({ role }) => roles.includes(role));
    if (places.length > 0)
      regions.push({ ...regionOf(divideByFolder(places), `${regions.length + 1}`, roles[0]!), name });
  }
  addDependencies(regions, survey);
  return regions;
}

/** A reference counts for each community that it leaves, as a dependency on the largest one that it enters. */
function addDependencies(regions: Region[], { places, definitions, references }: Survey): void {
  const { starts, targets, weights } = references;
  const lineages = places.map((): Region[] => []);
  const enter = (region: Region): Region[] => {
    for (const { number } of region.places) lineages[number]!.push(region);
    return [region, ...region.parts.flatMap(enter)];
  };
  for (const region of regions.flatMap(enter)) {
    const depth = lineages[region.places[0]!.number]!.indexOf(region);
    const uses = new Map<Region, Map<string, number>>();
    let total = 0;
    for (const { number: source } of region.places) {
      for (let edge = starts[source]!; edge < starts[source + 1]!; edge++) {
        const target = targets[edge]!;
        total += weights[edge]!;
        const used = lineages[target]!.find((other, at) => at <= depth && other !== lineages[source]![at]);
        if (used?.role !== "source" || definitions[target]!.length === 0) continue;
        const byPiece = getOrCreate(uses, used, () => new Map<string, number>());
        const piece = used.pieceOf.get(target)!;
        byPiece.set(piece, (byPiece.get(piece) ?? 0) + weights[edge]!);
      }
    }
    const all = [...uses].map(([{ id }, byPiece]) => ({
      id,
      name: [...byPiece].reduce((most, entry) => (entry[1] > most[1] ? entry : most))[0],
      references: Math.ceil([...byPiece.values()].reduce((sum, count) => sum + count)),
    }));
    region.dependsOn = all
      .filter(({ references }) => references >= LEAST_DEPENDENCY * total)
      .sort((left, right) => right.references - left.references);
  }
}
