/** Names a community after the folders and files that make it up. */

import { groupBy } from "../../util/collections.ts";
import { type Folder, folderTree, type Place, sizeOf, sortByWeight, stemOf, trunkOf } from "./folders.ts";

export interface Naming {
  name: string;
  /** A list of what else the community holds, most important first. */
  summary: string;
  /** For each file ordinal, the label of the folder or file that represents the file in this community. */
  pieceOf: Map<number, string>;
}

/** A file, or a folder that the community has most of. */
interface Piece {
  /** The folders that lead to it, without uninformative ones, and then its own name. */
  trail: string[];
  places: Place[];
}

/** A community that has this much of a folder may take its name. */
const MOST_OF_A_FOLDER = 0.8;
/** A folder with this share of the project does not tell communities apart. */
const DOMINANT = 0.75;
const CONVENTIONAL = /^(src|sources?|lib|main|java|kotlin|scala)$/i;
/** These names are uninformative when the folder holds only other folders. */
const CONTAINER = /^(packages|crates|pkg|apps|modules)$/i;
/** A file of such a name stands for its folder. */
const FOLDER_FILE = /^(__init__|__main__|package-info|module-info|index|mod|lib|init)$/;
const NAMED_SHARE = 0.85;
const MOST_NAMED = 3;
const MOST_SUMMARISED = 6;

/** Names and summarises these files. `project` is the tree of all production code, and `weigh` scores some files. */
export function nameOf(places: Place[], project: Folder, weigh: (places: Place[]) => number): Naming {
  const byWeight = (pieces: Piece[]): Piece[] => sortByWeight(merged(pieces), ({ places }) => weigh(places));
  const pieces = byWeight(piecesOf(folderTree(places), project, [], DOMINANT * project.size));
  let count = 0;
  for (let left = NAMED_SHARE * weigh(places); left > 0 && count < Math.min(MOST_NAMED, pieces.length); count++) {
    left -= weigh(pieces[count]!.places);
  }
  const named = pieces.slice(0, count);
  const others = pieces.slice(count).filter(({ places }) => !places.every((place) => FOLDER_FILE.test(stemOf(place))));
  const inner = named.flatMap(({ trail, places }) => contentsOf(places, count + others.length > 1 ? trail : []));
  const rest = others.slice(0, inner.length > 0 ? MOST_NAMED : MOST_SUMMARISED);
  const within = listed(byWeight(inner).slice(0, MOST_SUMMARISED));
  const summary = [within, rest.length > 0 && `also ${listed(rest)}`].filter(Boolean).join("; ");
  const labels = pieces.flatMap(({ trail, places }) => places.map(({ number }) => [number, trail.join("/")] as const));
  return { name: listed(named), summary, pieceOf: new Map(labels) };
}

/** Names files that are not production code, such as tests, after their folder and its largest entries. */
export function nameByFolder(places: Place[]): Naming {
  const { path, own, folders } = trunkOf(folderTree(places));
  const entries = [...[...folders.values()].map(trunkOf), ...own].sort((left, right) => right.size - left.size);
  const name = places.length === 1 ? places[0]!.path : path || "./";
  const folder = path ? [path.slice(0, -1)] : [];
  const largest = entries
    .slice(0, MOST_SUMMARISED)
    .map((entry) => ({ trail: [...folder, entry.path.slice(path.length)] }));
  return { name, summary: listed(largest), pieceOf: new Map() };
}

function piecesOf(mine: Folder, whole: Folder, trail: string[], dominant: number): Piece[] {
  const hasMostOwn = mine.own.length > MOST_NAMED && sizeOf(mine.own) >= MOST_OF_A_FOLDER * sizeOf(whole.own);
  const files: Piece[] =
    hasMostOwn && trail.length > 0
      ? [{ trail, places: mine.own }]
      : mine.own.map((place) => ({
          trail: FOLDER_FILE.test(stemOf(place)) && trail.length > 0 ? trail : [...trail, stemOf(place)],
          places: [place],
        }));
  const below = [...mine.folders].flatMap(([name, folder]) => {
    const all = whole.folders.get(name)!;
    const isConventional = CONVENTIONAL.test(name) || (CONTAINER.test(name) && all.own.length === 0);
    const isSilent = isConventional || all.size >= dominant || all.size === whole.size;
    if (isSilent) return piecesOf(folder, all, trail, dominant);
    if (folder.size >= MOST_OF_A_FOLDER * all.size) return [{ trail: [...trail, name], places: folder.all }];
    return piecesOf(folder, all, [...trail, name], dominant);
  });
  return [...files, ...below];
}

function contentsOf(places: Place[], trail: string[]): Piece[] {
  if (new Set(places.map(stemOf)).size === 1) return [];
  const { own, folders } = trunkOf(folderTree(places));
  return [
    ...own.flatMap((place) =>
      FOLDER_FILE.test(stemOf(place)) ? [] : [{ trail: [...trail, stemOf(place)], places: [place] }],
    ),
    ...[...folders].flatMap(([name, { all }]) =>
      CONVENTIONAL.test(name) ? contentsOf(all, trail) : [{ trail: [...trail, name], places: all }],
    ),
  ];
}

/** Merges same-named entries, such as a header and its source. */
function merged(pieces: Piece[]): Piece[] {
  return [...groupBy(pieces, ({ trail }) => trail.join("/")).values()].map((same) => ({
    trail: same.at(-1)!.trail,
    places: same.flatMap(({ places }) => places),
  }));
}

/** Formats entries as in `db/{models, backends}, forms`. */
function listed(pieces: { trail: string[] }[]): string {
  return [...groupBy(pieces, ({ trail }) => trail.slice(0, -1).join("/"))]
    .map(([folder, inside]) => {
      const names = inside.map(({ trail }) => trail.at(-1)!);
      if (folder === "") return names.join(", ");
      return names.length > 1 ? `${folder}/{${names.join(", ")}}` : `${folder}/${names[0]}`;
    })
    .join(", ");
}
