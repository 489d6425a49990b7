/** Checks that imports between the folders of `src/` point down the table in docs/architecture.md. */

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { packagePath } from "../src/process/package.ts";

const layers = [...readFileSync(packagePath("docs", "architecture.md"), "utf8").matchAll(/^\| `src\/([\w-]+)`/gm)].map(
  ([, folder]) => folder,
);
// The compiler lists each file, and below it every import of that file, whether of values or of types alone.
const listing = execFileSync(
  process.execPath,
  [packagePath("node_modules", "typescript", "bin", "tsc"), "--explainFiles", "--listFilesOnly"],
  { cwd: packagePath(), encoding: "utf8", maxBuffer: 2 ** 28 },
).replaceAll("\\", "/");

const problems = new Set<string>();
let imports = 0;
for (const entry of listing.split(/^(?=\S)/m)) {
  const [, file, folder] = /^(src\/([\w-]+)\S*)/.exec(entry) ?? [];
  if (file === undefined) continue;
  if (!layers.includes(folder)) problems.add(`src/${folder} has no row in the table.`);
  for (const [, importer, importerFolder] of entry.matchAll(/ from file '(src\/([\w-]+)[^']*)'/g)) {
    imports++;
    if (layers.indexOf(importerFolder) > layers.indexOf(folder)) problems.add(`${importer} imports ${file}.`);
  }
}
if (imports === 0) throw new Error("The compiler listed no import. Its output may have changed.");
if (problems.size > 0) throw new Error(`Imports must point down docs/architecture.md:\n${[...problems].join("\n")}`);
console.log(`${imports} imports point down ${layers.length} folders.`);
