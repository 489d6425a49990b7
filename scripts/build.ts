/** Builds `dist/`: the command, its child processes, and the data that they load. */

import { readdirSync, rmSync } from "node:fs";
import { build } from "esbuild";
import manifest from "../package.json" with { type: "json" };
import { packagePath } from "../src/process/package.ts";
import { buildKernels } from "./build-kernel.ts";
import { buildPage } from "./build-page.ts";
import { checkDescriptors, checkFrameworks } from "./check-descriptors.ts";
import { copyGrammars } from "./copy-grammars.ts";
import { copyFallbackDriver } from "./copy-sqlite.ts";
import { writeIndexFormat } from "./index-format.ts";
import { buildTokenTable } from "./token-table.ts";

/** Every start loads these, and their hundreds of files would take longer to find and read than a search takes. */
const INLINED = [
  "@modelcontextprotocol/sdk",
  "commander",
  "dotenv",
  "env-paths",
  "ignore",
  "jsonc-parser",
  "porter2",
  "smol-toml",
  "zod",
];
/** Some of them are CommonJS. */
const REQUIRE_SHIM =
  'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);';

const problems = [...checkDescriptors(), ...checkFrameworks()];
if (problems.length > 0) {
  console.error([...problems, "docs/languages.md and docs/applications.md list the fields."].join("\n"));
  process.exit(1);
}

const childProcesses = readdirSync(packagePath("src"), { recursive: true, encoding: "utf8" })
  .filter((path) => path.endsWith(".process.ts"))
  .map((path) => `src/${path}`);

rmSync(packagePath("dist", "chunks"), { recursive: true, force: true });
await build({
  absWorkingDir: packagePath(),
  entryPoints: ["src/cli/main.ts", ...childProcesses],
  outbase: "src",
  outdir: "dist",
  chunkNames: "chunks/[name]-[hash]",
  bundle: true,
  splitting: true,
  minify: true,
  external: Object.keys(manifest.dependencies).filter((name) => !INLINED.includes(name)),
  mainFields: ["module", "main"],
  banner: { js: REQUIRE_SHIM },
  platform: "node",
  format: "esm",
  target: "node20",
});
buildTokenTable();
await buildKernels();
await buildPage();
copyGrammars();
copyFallbackDriver();
writeIndexFormat();
