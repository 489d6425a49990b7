/** Copies the fallback SQLite driver's prebuilt binaries, and their licence, into `dist/sqlite`. */

import { copyFileSync, mkdirSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { packagePath } from "../src/process/package.ts";

export function copyFallbackDriver(): void {
  const from = packagePath("node_modules", "@photostructure", "sqlite");
  const to = packagePath("dist", "sqlite");
  mkdirSync(to, { recursive: true });
  copyFileSync(join(from, "LICENSE"), join(to, "LICENSE"));
  for (const platform of readdirSync(join(from, "prebuilds"))) {
    for (const name of readdirSync(join(from, "prebuilds", platform))) {
      const source = join(from, "prebuilds", platform, name);
      const target = join(to, platform + name.slice(name.indexOf(".")));
      // A running server may have the copy loaded, and Windows then refuses to replace it.
      if (statSync(target, { throwIfNoEntry: false })?.size !== statSync(source).size) copyFileSync(source, target);
    }
  }
}
