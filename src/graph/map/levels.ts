/** Chooses which entries of a map to list: one level of the whole map, or the inside of one community. */

import { pluralise } from "../../util/format.ts";
import type { Community, MapFile } from "./map.ts";
import type { MapListing } from "./text.ts";

/** With a focus, an entry with less than this share of the best entry's rank is dropped. */
const MIN_RELATIVE_RANK = 0.02;
const HINT = "Drill down with get_map: give focus a [number], a path or a question.";

/** Lists one level of the map. `focus` describes what the communities were ranked around, if anything. */
export function listLevel(communities: Community[], level: number, focus?: string): MapListing {
  const production = communities.filter(({ role }) => role === "source");
  const total = (field: "fileCount" | "lines"): number =>
    production.reduce((sum, community) => sum + community[field], 0);
  const extent = `${pluralise(total("fileCount"), "source file")}, ${pluralise(total("lines"), "line")}`;
  if (focus === undefined) {
    const [main, mentions] =
      production.length > 0 ? [production, communities.slice(production.length)] : [communities, []];
    return { title: `Map of ${extent}, level ${level}:`, entries: entriesAt(main, level), hint: HINT, mentions };
  }
  const ranked = entriesAt(communities, level).sort((left, right) => right.rank - left.rank);
  const entries = ranked.filter(({ rank }) => rank > MIN_RELATIVE_RANK * ranked[0]!.rank);
  return { title: `Map around ${focus}, level ${level}, nearest first:`, entries, isFocused: true };
}

/** Lists a community's contents at `level`, counted from the top of the map, and at least one level further down. */
export function listInside(community: Community, level = 1): MapListing {
  const { id, name, fileCount } = community;
  const entries = entriesAt([community], Math.max(2, level - id.split(".").length + 1));
  return { title: `Inside [${id}] ${name} (${pluralise(fileCount, "file")}):`, entries };
}

/** The level below a leaf community is its files. */
function entriesAt(communities: Community[], level: number): (Community | MapFile)[] {
  if (level === 1) return [...communities];
  return communities.flatMap(({ parts, files }) =>
    parts.length > 0 ? entriesAt(parts, level - 1) : files.toSorted((left, right) => right.rank - left.rank),
  );
}
