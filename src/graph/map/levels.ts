/** Chooses which entries of a map to list: one level of the whole map, or the inside of one community. */

import { pluralise } from "../../util/format.ts";
import type { Community, MapFile } from "./map.ts";
import type { Listing } from "./text.ts";

/** With a focus, an entry with less than this share of the best entry's rank is dropped. */
const LEAST_RELEVANCE = 0.02;
const HINT = "Drill down with get_map: give focus a [number], a path or a question.";

/** Lists one level of the map. `focus` describes what the communities were ranked around, if anything. */
export function listLevel(communities: Community[], level: number, focus?: string): Listing {
  const product = communities.filter(({ role }) => role === "source");
  const total = (field: "fileCount" | "lines"): number => product.reduce((sum, community) => sum + community[field], 0);
  const extent = `${pluralise(total("fileCount"), "source file")}, ${pluralise(total("lines"), "line")}`;
  if (focus === undefined) {
    const [main, asides] = product.length > 0 ? [product, communities.slice(product.length)] : [communities, []];
    return { title: `Map of ${extent}, level ${level}:`, entries: entriesAt(main, level), hint: HINT, asides };
  }
  const ranked = entriesAt(communities, level).sort((left, right) => right.rank - left.rank);
  const entries = ranked.filter(({ rank }) => rank > LEAST_RELEVANCE * ranked[0]!.rank);
  return { title: `Map around ${focus}, level ${level}, nearest first:`, entries, isFocused: true };
}

/** Lists a community's contents at `level`, counted from the top of the map, and at least one level further down. */
export function listInside(community: Community, level = 1): Listing {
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
