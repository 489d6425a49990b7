/** Finds this package's files and its version. */

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

// This code lies two folders deep both in `src/` and in `dist/`.
const packageRoot = fileURLToPath(new URL("../..", import.meta.url));

export function packagePath(...parts: string[]): string {
  return join(packageRoot, ...parts);
}

export function packageVersion(): string {
  return (JSON.parse(readFileSync(packagePath("package.json"), "utf8")) as { version: string }).version;
}
