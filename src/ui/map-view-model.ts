/** Cuts the map down to the two levels that the treemap shows at a time, so that it stays small in any project. */

import { type Community, codeMap, flatten, type MapFile } from "../graph/map/map.ts";
import type { Call } from "../operations/core/call.ts";
import type { JsonObject } from "../util/collections.ts";
import { UserError } from "../util/errors.ts";

export interface MapViewModel {
  /** The breadcrumb trail: the shown community's ancestors, then that community. It is empty at the top level. */
  trail: Pick<Community, "id" | "name">[];
  /** The community to draw. At the top level, it is a root that holds all the others. */
  shown: Community;
  /** Whether the ranks are relevance to a focus rather than importance. */
  focused: boolean;
  notices: string[];
}

/** More files would each be too small to see. */
const MAX_FILES_BY_DEPTH = [400, 40];
const MAX_KEY_SYMBOLS = 8;

/** Returns the community whose id is `args.part`, or the top level. It throws when that id is no longer on the map. */
export async function buildMapViewModel(
  { communities, notices }: { communities: Community[]; notices: string[] },
  args: JsonObject,
  call: Call,
): Promise<MapViewModel> {
  const { index } = await call.open();
  const fullMap = index.read((view) => codeMap(view, { resolution: Number(args.resolution) || undefined }));
  // A focus that names a community gives that community alone.
  const named = args.focus ? flatten(fullMap).find((community) => community === communities[0]) : undefined;
  const top = named ? fullMap : communities;
  const id = String(args.part ?? named?.id ?? "");
  const trail = flatten(top).filter((community) => `${id}.`.startsWith(`${community.id}.`));
  if (id !== "" && trail.at(-1)?.id !== id) {
    throw new UserError("That part is no longer on the map, as an edit can regroup the code. Start from the top.");
  }
  return {
    trail: trail.map(({ id, name }) => ({ id, name })),
    shown: prune(trail.at(-1) ?? buildRoot(top), 0),
    focused: Boolean(args.focus) && !named,
    notices,
  };
}

function buildRoot(parts: Community[]): Community {
  const total = (field: "fileCount" | "lines" | "rank"): number => parts.reduce((sum, part) => sum + part[field], 0);
  // A part's later symbols rank below another part's first, unless the part ranks far higher.
  const symbols = parts.flatMap(({ keySymbols, rank }) =>
    keySymbols.map((symbol, index) => ({ symbol, weight: rank / 3 ** index })),
  );
  return {
    ...{ id: "", name: "", summary: "", role: "source", keyFiles: [], dependsOn: [], files: [], parts },
    ...{ fileCount: total("fileCount"), lines: total("lines"), rank: total("rank") },
    keySymbols: symbols.sort((left, right) => right.weight - left.weight).map(({ symbol }) => symbol),
  };
}

function prune(community: Community, depth: number): Community {
  const isLastLevel = depth === MAX_FILES_BY_DEPTH.length;
  const largestFirst = community.files.toSorted((left, right) => right.lines - left.lines);
  const trim = (file: MapFile): MapFile => ({ ...file, keySymbols: file.keySymbols.slice(0, MAX_KEY_SYMBOLS) });
  return {
    ...community,
    keySymbols: community.keySymbols.slice(0, MAX_KEY_SYMBOLS),
    parts: isLastLevel ? [] : community.parts.map((part) => prune(part, depth + 1)),
    files: largestFirst.slice(0, MAX_FILES_BY_DEPTH[depth] ?? 0).map(trim),
  };
}
