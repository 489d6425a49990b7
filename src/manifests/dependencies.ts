/** Tells a parser which packages a folder's manifest depends on. */

import { readFileSync } from "node:fs";
import { join } from "node:path";

/** Returns a test for whether the `package.json` in a folder under `root` lists a package. One that cannot be read lists none. */
export function dependencyTest(root: string): (folder: string, name: string) => boolean {
  return (folder, name) => {
    try {
      const { dependencies, devDependencies } = JSON.parse(
        readFileSync(join(root, folder, "package.json"), "utf8").trim(),
      );
      return name in { ...dependencies, ...devDependencies };
    } catch {
      return false;
    }
  };
}
