/** Names the index's format by hashing all that affects it, so that no change can leave an outdated index in use. */

import { createHash } from "node:crypto";
import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { packagePath } from "../src/process/package.ts";

const HASHED_FOLDERS = [
  "frameworks",
  "grammars",
  "src/analysis",
  "src/embed",
  "src/encoding",
  "src/graph/resolve",
  "src/graph/routes",
  "src/index",
  "src/manifests",
  "src/parse",
  "src/scan",
  "src/secrets",
  "src/terms",
  "src/tokens",
  "src/util",
  "src/workspace",
];
const HASHED_FILES = ["package.json", "src/graph/edge.ts", "src/graph/linking.ts", "model/embedding.bin"];

export function writeIndexFormat(): void {
  const inFolders = HASHED_FOLDERS.flatMap((folder) =>
    readdirSync(packagePath(folder), { recursive: true, encoding: "utf8" }).map((path) => join(folder, path)),
  );
  const hash = createHash("sha256");
  for (const path of [...HASHED_FILES, ...inFolders.sort()].map((path) => packagePath(path))) {
    if (statSync(path, { throwIfNoEntry: false })?.isFile()) hash.update(readFileSync(path));
  }
  writeFileSync(packagePath("dist", "index-format"), hash.digest("hex").slice(0, 12));
}
