/** Chooses what to list of a map: one level of the whole, or the inside of one community. */

import { pluralise } from "../../util/format.ts";
import type { Community, MapFile } from "./map.ts";
import type { Listing } from "./text.ts";

/** Around a focus, what has less than this share of the best entry's rank is beside the point. */
const LEAST_RELEVANCE = 0.02;
const HINT = "Drill down with get_map: give focus a [number], a path or a question.";

/** `focus` describes what the communities were ranked around, if anything. */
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

/** A level counts from the top of the map, and one that is not below the community means the next one down. */
export function listInside(community: Community, level = 1): Listing {
  const { id, name, fileCount } = community;
  const entries = entriesAt([community], Math.max(2, level - id.split(".").length + 1));
  return { title: `Inside [${id}] ${name} (${pluralise(fileCount, "file")}):`, entries };
}

/** Below the smallest communities are their files. */
function entriesAt(communities: Community[], level: number): (Community | MapFile)[] {
  if (level === 1) return [...communities];
  return communities.flatMap(({ parts, files }) =>
    parts.length > 0 ? entriesAt(parts, level - 1) : files.toSorted((left, right) => right.rank - left.rank),
  );
}
