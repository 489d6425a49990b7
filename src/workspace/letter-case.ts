/** Asks the file system whether it ignores letter case: macOS has volumes that do not, and Linux mounts some that do. */

import { existsSync, readdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { tryOrUndefined } from "../util/errors.ts";
import { isSameFile } from "../util/file-system.ts";

/** Tells whether the path would be found in another case. For one that is gone, the folder above it answers. */
export function ignoresCaseOf(path: string): boolean {
  const parent = dirname(path);
  if (parent === path) return false;
  if (!existsSync(path)) return ignoresCaseIn(parent);
  const swapped = swapCase(basename(path));
  return swapped === basename(path) ? ignoresCaseOf(parent) : isSameFile(path, join(parent, swapped));
}

/** Tells whether the names inside the folder would be found in another case. A mount point's own name may differ. */
export function ignoresCaseIn(folder: string): boolean {
  const name = tryOrUndefined(() => readdirSync(folder))?.find((each) => swapCase(each) !== each);
  return name === undefined ? ignoresCaseOf(folder) : isSameFile(join(folder, name), join(folder, swapCase(name)));
}

function swapCase(name: string): string {
  return name.replace(/[a-z]/i, (letter) => (letter < "a" ? letter.toLowerCase() : letter.toUpperCase()));
}
