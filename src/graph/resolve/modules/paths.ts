/** Resolves `#include "a/b.h"`, `require("a.b")` or `import A.B` to the nearest file whose path has that suffix. */

import { posix } from "node:path";
import { LookupKey, moduleStem } from "../../../index/facts.ts";
import { matchesPattern } from "../../../parse/descriptor.ts";
import { baseName, parentOf } from "../../../util/paths.ts";
import { nearest, type ProjectFiles } from "../project.ts";
import type { SourceFile, SourceUnit } from "../unit.ts";
import { foundModule, joinPaths, type ModuleSearch, RELATIVE_PATH } from "./search.ts";

const DART_PACKAGE = /^package:(\w+)\/(.*)/;
const PUBSPEC = "pubspec.yaml";
/** A path that starts from a variable, as in `$DIR/lib.sh`. */
const VARIABLE_FOLDER = /^.*\$[{(]?\w+[})]?\//;

export function findByPath(project: ProjectFiles, from: SourceUnit, specifier: string): ModuleSearch {
  const folder = parentOf(from.path);
  const [, packageName, inPackage] = DART_PACKAGE.exec(specifier) ?? [];
  if (packageName && project.openNearest(folder, [PUBSPEC]))
    return findInDartPackage(project, from, packageName, inPackage!);
  const bare = inPackage ?? specifier.replace(VARIABLE_FOLDER, "");
  const file = findBySuffix(project, from, bare);
  if (file) return foundModule(project.open(file)) ?? {};
  if (/[$#%*]/.test(specifier)) return {};
  if (RELATIVE_PATH.test(specifier) || matchesPattern(from.rules.localImport, specifier))
    return { expected: [joinPaths(folder, specifier)] };
  return { expected: expectedInOwnFolder(project, from, specifier) };
}

function findInDartPackage(project: ProjectFiles, from: SourceUnit, name: string, path: string): ModuleSearch {
  const manifests = project.filesWith(LookupKey.Manifest, name).filter((file) => baseName(file.path) === PUBSPEC);
  const expected = nearest(manifests, from.path).map((file) => joinPaths(parentOf(file.path), "lib", path));
  return foundModule(project.openAnySpelling(expected)) ?? (expected.length > 0 ? { expected } : {});
}

function findBySuffix(project: ProjectFiles, from: SourceUnit, bare: string): SourceFile | undefined {
  const { indexFile, exactCaseImports } = from.rules;
  const relativePath = posix.join(parentOf(from.path), bare);
  for (const path of [bare.replace(/^(?:\.\.?\/)+/, ""), bare.replaceAll(".", "/")]) {
    const suffixes = [
      `/${path}`,
      `/${path}${posix.extname(from.path)}`,
      ...(indexFile ? [`/${path}/${indexFile}`] : []),
    ];
    const endsIn = (file: SourceFile, suffix: string): boolean => {
      if (exactCaseImports) return `/${file.path}`.endsWith(suffix);
      const above = file.path.split("/").slice(0, 1 - suffix.split("/").length);
      return project.isSpelled(file, [...above, suffix.slice(1)].join("/"));
    };
    const files = project
      .filesWith(LookupKey.Stem, moduleStem(path))
      .filter((file) => suffixes.some((suffix) => endsIn(file, suffix)));
    const file =
      files.find((each) => each.path.startsWith(relativePath)) ??
      files.find((each) =>
        project.isSpelled(each, relativePath + (posix.extname(relativePath) ? "" : posix.extname(each.path))),
      ) ??
      nearest(files, from.path)[0];
    if (file && file !== from.file) return file;
  }
  return undefined;
}

/** `shop/cart` looks local when `shop` is a module of the project, and has a folder of code. */
function expectedInOwnFolder(project: ProjectFiles, from: SourceUnit, specifier: string): string[] | undefined {
  const isPath = specifier.includes("/");
  const path = isPath ? specifier : specifier.replaceAll(".", "/");
  const outer = parentOf(path);
  if (outer === "" || path.startsWith("/")) return undefined;
  const module = findBySuffix(project, from, outer)?.path;
  const beside =
    module && (baseName(module) === from.rules.indexFile ? parentOf(module) : module.replace(/\.\w+$/, ""));
  const isFileName = isPath && posix.extname(path) !== "";
  const folders = [beside ?? [], isFileName ? [outer, joinPaths(parentOf(from.path), outer)] : []].flat();
  const expected = folders.filter((each) => project.hasFolder(each)).map((each) => joinPaths(each, baseName(path)));
  return expected.length > 0 ? expected : undefined;
}
