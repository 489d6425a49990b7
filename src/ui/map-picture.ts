/** Cuts the map down to the two levels that the treemap shows at a time, so that its size is not the project's. */

import { type Community, codeMap, flatten, type MapFile } from "../graph/map/map.ts";
import type { Call } from "../operations/core/call.ts";
import { UserError } from "../util/errors.ts";

export interface MapPicture {
  /** The communities that lead to the one shown, and that one. Empty at the top. */
  trail: Pick<Community, "id" | "name">[];
  /** At the top, a community made of all the others. */
  shown: Community;
  /** Whether the ranks are relevance to a focus rather than importance. */
  focused: boolean;
  notices: string[];
}

/** More would each be too small to see. */
const MOST_FILES = [400, 40];
const KEY_SYMBOLS = 8;

/** `given.part` is the id of the community to show. */
export async function mapPicture(
  { communities, notices }: { communities: Community[]; notices: string[] },
  given: Record<string, unknown>,
  call: Call,
): Promise<MapPicture> {
  const { index } = await call.open();
  const whole = index.read((view) => codeMap(view, { resolution: Number(given.resolution) || undefined }));
  // A focus that names a community gives that community alone.
  const named = given.focus ? flatten(whole).find((community) => community === communities[0]) : undefined;
  const top = named ? whole : communities;
  const id = String(given.part ?? named?.id ?? "");
  const trail = flatten(top).filter((community) => `${id}.`.startsWith(`${community.id}.`));
  if (id !== "" && trail.at(-1)?.id !== id) {
    throw new UserError("That part is no longer on the map, as an edit can regroup the code. Start from the top.");
  }
  return {
    trail: trail.map(({ id, name }) => ({ id, name })),
    shown: pruned(trail.at(-1) ?? everything(top), 0),
    focused: Boolean(given.focus) && !named,
    notices,
  };
}

function everything(parts: Community[]): Community {
  const total = (field: "fileCount" | "lines" | "rank"): number => parts.reduce((sum, part) => sum + part[field], 0);
  // A part's later symbols give way to another's first, unless the part ranks far higher.
  const symbols = parts.flatMap(({ keySymbols, rank }) =>
    keySymbols.map((symbol, at) => ({ symbol, weight: rank / 3 ** at })),
  );
  return {
    ...{ id: "", name: "", summary: "", role: "source", keyFiles: [], dependsOn: [], files: [], parts },
    ...{ fileCount: total("fileCount"), lines: total("lines"), rank: total("rank") },
    keySymbols: symbols.sort((left, right) => right.weight - left.weight).map(({ symbol }) => symbol),
  };
}

function pruned(community: Community, depth: number): Community {
  const isDrawnEmpty = depth === MOST_FILES.length;
  const largest = community.files.toSorted((left, right) => right.lines - left.lines).slice(0, MOST_FILES[depth] ?? 0);
  const trimmed = (file: MapFile): MapFile => ({ ...file, keySymbols: file.keySymbols.slice(0, KEY_SYMBOLS) });
  return {
    ...community,
    keySymbols: community.keySymbols.slice(0, KEY_SYMBOLS),
    parts: isDrawnEmpty ? [] : community.parts.map((part) => pruned(part, depth + 1)),
    files: largest.map(trimmed),
  };
}
