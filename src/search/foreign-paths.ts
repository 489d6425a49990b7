/** Finds the indexed file that a path from elsewhere means: a container's, another machine's or a bundler's. */

import type { IndexedFile } from "../index/snapshot.ts";
import type { IndexView } from "../index/view.ts";
import { tryOrUndefined } from "../util/errors.ts";
import { baseName, foldPath } from "../util/paths.ts";
import { workspacePath } from "./scope.ts";

const URL_ORIGIN = /^[a-z][\w+-]+:\/\/[^/]*/i;
const FULL_PATH = /^(?:[a-z][\w+-]*:)?[\\/]|^~[\\/]/i;
/** Matches up to the folder that installed packages and a language's own library are in. */
const INSTALLED =
  /^.*\/(?:node_modules|(?:site|dist)-packages|gems|vendor|pkg\/mod|\.cargo|rustc|go\/src(?=\/\w+\/)|lib\/(?:python|ruby)[\d.]*)\//;
/** A file's name alone identifies it only near the top of a path, as in `/app/main.py` and `/usr/src/app/main.py`. */
const MOUNT_POINT = /^(?:[a-z]:\/)?(?:(?:usr\/src|var\/www|opt|srv|home\/[^/]+)\/)?(?:[^/]+\/)?[^/]+$/;

/** Returns the files that share the longest ending with the path. Nothing outside the index is ever read. */
export function filesForForeignPath({ snapshot, root }: IndexView, written: string): IndexedFile[] {
  const files = [...snapshot.files.values()];
  const isUrl = URL_ORIGIN.test(written);
  const plain = isUrl ? decode(written.replace(URL_ORIGIN, "").replace(/[?#].*$/, "")) : written;
  const path = foldPath(plain.replaceAll("\\", "/"));
  const names = path.split("/").filter((name) => !/^\.{0,2}$/.test(name));
  // A path that starts in this workspace and matches nothing names a file that is missing, not its namesake.
  const isLocal = FULL_PATH.test(written)
    ? workspacePath(written, root).length < written.replace(/^file:|\/$/g, "").replace(/^[\\/]+/, "").length
    : files.some((file) => foldPath(file.path).startsWith(`${names[0]}/`)) && !path.startsWith("../");
  if (isLocal || names.length === 0) return [];

  const installed = INSTALLED.exec(`/${names.join("/")}`)?.[0];
  const inPackage = installed === undefined ? 0 : names.length - installed.split("/").length + 2;
  const candidates = files
    .filter((file) => foldPath(baseName(file.path)) === names.at(-1))
    .map((file) => {
      const own = foldPath(file.path).split("/");
      const differs = own.toReversed().findIndex((name, at) => name !== names.at(-1 - at));
      return { file, shared: differs < 0 ? own.length : differs, isWhole: differs < 0 };
    })
    .filter(({ shared, isWhole }) => {
      // The project may be installed as a package itself, but then all of the path in that package is the project's.
      if (shared < inPackage) return false;
      return shared > 1 || (FULL_PATH.test(written) && (isWhole || MOUNT_POINT.test(names.join("/"))));
    });
  const rankOf = ({ shared, isWhole }: (typeof candidates)[number]): number => 2 * shared + Number(isWhole);
  const best = candidates.reduce((max, candidate) => Math.max(max, rankOf(candidate)), 0);
  return candidates.filter((candidate) => rankOf(candidate) === best).map(({ file }) => file);
}

function decode(path: string): string {
  return tryOrUndefined(() => decodeURIComponent(path)) ?? path;
}
