/** Finds the components that are named by their files, and so have no definition of that name. */

import type { IndexedFile, Snapshot } from "../index/snapshot.ts";
import { splitIdentifier } from "../terms/terms.ts";

const COMPONENT_FILE =
  /^(.*?)(?:\/index)?\.(?:vue|svelte|astro|[jt]sx|razor|marko|riot|g[jt]s|blade\.php|component\.ts)$/;
/** A script is a component only by the convention of its capital. */
const COMPONENT_SCRIPT = /^((?:.*\/)?\p{Lu}[^/.]*)(?:\/index)?\.[jt]s$/u;
const COMPONENT_NAME = /^(?:\p{Lu}[\p{L}\p{N}]*|\p{Ll}[\p{Ll}\p{N}]*(?:-[\p{Ll}\p{N}]+)+)$/u;

/** Returns the files that `RecipeCard` or `recipe-card` means. The name may start with folders' names, as in Nuxt. */
export function componentFiles(snapshot: Snapshot, name: string): IndexedFile[] {
  if (!COMPONENT_NAME.test(name)) return [];
  const wanted = name.replaceAll("-", "").toLowerCase();
  const [byName, byFolders]: [IndexedFile[], IndexedFile[]] = [[], []];
  for (const file of snapshot.files.values()) {
    const stem = (COMPONENT_FILE.exec(file.path) ?? COMPONENT_SCRIPT.exec(file.path))?.[1];
    if (stem === undefined) continue;
    const names = stem.split("/");
    const keyOf = (from: number): string => names.slice(from).flatMap(splitIdentifier).join("");
    if (!wanted.endsWith(keyOf(-1))) continue;
    if (keyOf(-1) === wanted) byName.push(file);
    else if (names.includes("components") && keyOf(names.lastIndexOf("components") + 1) === wanted)
      byFolders.push(file);
  }
  return (byName.length > 0 ? byName : byFolders).sort((left, right) => (left.path < right.path ? -1 : 1));
}
