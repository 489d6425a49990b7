/** Defines the map's input files, and builds the folder tree of any set of them. */

import type { IndexedFile } from "../../index/snapshot.ts";
import { getOrCreate } from "../../util/collections.ts";
import { nameOf } from "../../workspace/paths.ts";

export interface Place extends IndexedFile {
  /** The file's position among all files, in path order. */
  number: number;
  /** The file's line count, discounted when it is generated or is not code. */
  size: number;
}

export interface Folder {
  /** The path, which is empty for the root and otherwise ends in a slash. */
  path: string;
  size: number;
  /** The files directly in it. */
  own: Place[];
  /** The files at any depth. */
  all: Place[];
  folders: Map<string, Folder>;
}

export function folderTree(places: Place[]): Folder {
  const root = emptyFolder("");
  for (const place of places) {
    let folder = root;
    for (const name of place.path.split("/").slice(0, -1)) {
      folder.all.push(place);
      folder.size += place.size;
      folder = getOrCreate(folder.folders, name, () => emptyFolder(`${folder.path}${name}/`));
    }
    folder.all.push(place);
    folder.size += place.size;
    folder.own.push(place);
  }
  return root;
}

/** Returns the deepest folder that holds all the tree's files. */
export function trunkOf(folder: Folder): Folder {
  const [only] = folder.folders.values();
  return only?.all.length === folder.all.length ? trunkOf(only) : folder;
}

export function sizeOf(places: Place[]): number {
  return places.reduce((sum, place) => sum + place.size, 0);
}

/** Returns the items by descending weight, and weighs each only once. */
export function sortByWeight<Item>(items: Item[], weigh: (item: Item) => number): Item[] {
  const weights = new Map(items.map((item) => [item, weigh(item)]));
  return items.toSorted((left, right) => weights.get(right)! - weights.get(left)!);
}

/** Returns the file's name without its extension. */
export function stemOf({ path }: Place): string {
  return nameOf(path).replace(/(?<=.)\.[^.]*$/, "");
}

function emptyFolder(path: string): Folder {
  return { path, size: 0, own: [], all: [], folders: new Map() };
}
