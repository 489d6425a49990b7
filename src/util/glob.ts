/** Matches paths against globs. The library is loaded on first use, as most processes never need it. */

import { createRequire } from "node:module";
import type Picomatch from "picomatch";

/** Returns a test for whether a path matches any of the globs. Wildcards match a leading dot too. */
export function matchGlobs(globs: string[]): (path: string) => boolean {
  const picomatch = createRequire(import.meta.url)("picomatch") as typeof Picomatch;
  return picomatch(globs, { dot: true });
}
