/** Finds what a package exports through its entry files: those of `package.json`, or Python's `__init__.py`. */

import { posix } from "node:path";
import type { IndexedEntity } from "../../index/entity-table.ts";
import type { IndexedFile } from "../../index/snapshot.ts";
import type { IndexView } from "../../index/view.ts";
import { readModuleConfig } from "../../manifests/ecosystems.ts";
import { compilePattern, matchesPattern } from "../../parse/descriptor.ts";
import { offsetsOf } from "../../search/occurrences.ts";
import { sql } from "../../store/sqlite.ts";
import { getOrCreate } from "../../util/collections.ts";
import { parentOf } from "../../util/paths.ts";
import { fileNodeKey, isFileNodeKey } from "../edge.ts";
import { type CodeGraph, codeGraph } from "../graph.ts";
import { descriptorOf, fileOf } from "./nodes.ts";

/** A manifest names built files. Their sources have the same path without these folders and extensions. */
const BUILD_FOLDERS = /^(?:(?:dist|build|out|lib|src|source|esm?|cjs|mjs|umd|types|typings|commonjs)\/)+/;
const EXTENSIONS = /(?:\.(?:d|esm?|cjs|umd|min))*\.\w+$/;

const cache = new WeakMap<CodeGraph, Map<string, Set<IndexedFile>>>();

/** Returns the entry file that exports a top-level definition or, without one, the whole file. */
export function findExportingFile(view: IndexView, file: IndexedFile, definition?: IndexedEntity): string | undefined {
  const { usage } = descriptorOf(file.language);
  if (!usage?.reexport || definition?.exported === false) return undefined;
  const entries = publicFiles(view, file);
  if (entries.has(file)) return file.path;
  if (!definition) return undefined;
  const graph = codeGraph(view);
  const importers = graph.incoming(definition.key).filter(({ kind }) => kind === "import");
  return importers.flatMap(({ from, line }) => {
    const importer = fileOf(view, from);
    if (!entries.has(importer)) return [];
    const lines = view.lines(importer.path);
    const statements = lines.join("\n").match(compilePattern(usage.reexport!, "gmu")) ?? [];
    // A default export takes its name from the line that imports it.
    const isNamed = offsetsOf(definition.name, statements.join("\n")).length > 0;
    return isNamed || matchesPattern(usage.reexport, lines[line - 1] ?? "") ? [importer.path] : [];
  })[0];
}

/** Returns whether a `package.json` above the file is left out of the index, so that its entries are not known. */
export function hasSkippedManifest(view: IndexView, { path, language }: IndexedFile): boolean {
  if (descriptorOf(language).references?.modules !== "node") return false;
  const isSkipped = sql(view.database, "SELECT 1 FROM skips WHERE path = ?");
  const folders = path.split("/").map((_, at, names) => names.slice(0, at).join("/"));
  return folders.some((folder) => isSkipped.get(posix.join(folder, "package.json")) !== undefined);
}

/** Returns the entry files of the package that has `file`, and the files that those export whole. */
function publicFiles(view: IndexView, file: IndexedFile): Set<IndexedFile> {
  const graph = codeGraph(view);
  const { usage, references } = descriptorOf(file.language);
  const isNode = references?.modules === "node";
  const markers = filesAbove(view, file.path, isNode ? "package.json" : (references?.indexFile ?? ""));
  if (markers.length === 0) return new Set();
  return getOrCreate(
    getOrCreate(cache, graph, () => new Map()),
    markers[0]!.path,
    () => {
      const found = new Set(isNode ? entryFiles(view, markers[0]!) : markers.slice(-1));
      for (const { id, path } of found) {
        const imports = graph
          .outgoing(fileNodeKey(id))
          .filter(({ kind, to }) => kind === "import" && isFileNodeKey(to));
        const lines = imports.length > 0 ? (view.unmaskedText(path) ?? "").split("\n") : [];
        for (const { to, line } of imports)
          if (matchesPattern(usage?.reexportAll, lines[line - 1] ?? "")) found.add(fileOf(view, to));
      }
      return found;
    },
  );
}

function entryFiles(view: IndexView, manifest: IndexedFile): IndexedFile[] {
  const paths = readModuleConfig("package.json", view.unmaskedText(manifest.path) ?? "")?.paths ?? {};
  const targets = Object.entries(paths).flatMap(([subpath, each]) => (subpath.startsWith(".") ? each : []));
  const folder = manifest.path.slice(0, -"package.json".length);
  const files = [...view.snapshot.files.values()].filter(
    ({ path, language }) => path.startsWith(folder) && descriptorOf(language).references?.modules === "node",
  );
  const modules = files.map(({ path }) => moduleOf(path.slice(folder.length)));
  const matching = (target: string): IndexedFile[] => {
    const [start, end] = moduleOf(posix.normalize(target)).split("*");
    return files.filter((_, at) =>
      end === undefined ? modules[at] === start : modules[at]!.startsWith(start!) && modules[at]!.endsWith(end),
    );
  };
  // A bundle may have any name, and its source is then the index file. That is also Node's default.
  const found = [...new Set(targets)].flatMap(matching);
  if (found.length > 0) return found;
  return targets.length > 0
    ? ["index", "main"].flatMap(matching)
    : files.filter(({ path }) => path === `${folder}index.js`);
}

function moduleOf(path: string): string {
  return path
    .replace(BUILD_FOLDERS, "")
    .replace(EXTENSIONS, "")
    .replace(/\/(?:index)?$/, "");
}

/** Returns the files of this name in the folders above a path, nearest first. */
function filesAbove(view: IndexView, path: string, name: string): IndexedFile[] {
  const folder = parentOf(path);
  const file = view.snapshot.fileAt(posix.join(folder, name));
  return [...(file ? [file] : []), ...(folder === "" ? [] : filesAbove(view, folder, name))];
}
