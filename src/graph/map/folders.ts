/** Defines the map's input files, and builds the folder tree of any set of them. */

import type { IndexedFile } from "../../index/snapshot.ts";
import { categoryOf } from "../../parse/languages.ts";
import { getOrCreate } from "../../util/collections.ts";
import { baseName } from "../../util/paths.ts";

export interface InputFile extends IndexedFile {
  /** The file's position among all files, in path order. */
  ordinal: number;
  /** The file's line count, discounted when it is generated or is not code. */
  size: number;
}

export interface Folder {
  /** The path, which is empty for the root and otherwise ends in a slash. */
  path: string;
  size: number;
  /** The files directly in it. */
  direct: InputFile[];
  /** The files at any depth. */
  all: InputFile[];
  folders: Map<string, Folder>;
}

/** A long table or a generated file says less about a project than its length suggests. */
const MAX_COUNTED_LINES = 3000;
const NON_CODE_WEIGHT = 0.1;

export function sizeOf({ role, language, lines }: IndexedFile): number {
  const isAuthoredCode = role !== "generated" && categoryOf(language) === "code";
  return 1 + Math.min(lines, MAX_COUNTED_LINES) * (isAuthoredCode ? 1 : NON_CODE_WEIGHT);
}

export function buildFolderTree(files: InputFile[]): Folder {
  const root = emptyFolder("");
  for (const file of files) {
    let folder = root;
    for (const name of file.path.split("/").slice(0, -1)) {
      folder.all.push(file);
      folder.size += file.size;
      folder = getOrCreate(folder.folders, name, () => emptyFolder(`${folder.path}${name}/`));
    }
    folder.all.push(file);
    folder.size += file.size;
    folder.direct.push(file);
  }
  return root;
}

/** Returns the deepest folder that holds all the tree's files. */
export function commonFolder(folder: Folder): Folder {
  const [only] = folder.folders.values();
  return only?.all.length === folder.all.length ? commonFolder(only) : folder;
}

export function totalSize(files: InputFile[]): number {
  return files.reduce((sum, file) => sum + file.size, 0);
}

/** Returns the file's name without its extension. */
export function fileStem({ path }: InputFile): string {
  return baseName(path).replace(/(?<=.)\.[^.]*$/, "");
}

function emptyFolder(path: string): Folder {
  return { path, size: 0, direct: [], all: [], folders: new Map() };
}
