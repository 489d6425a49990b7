/** Finds the module that an import names, by the rules of its language. */

import { posix } from "node:path";
import { LookupKey, moduleStem } from "../../../index/facts.ts";
import type { ReferenceRules } from "../../../parse/descriptor.ts";
import { indexFiles } from "../../../parse/languages.ts";
import { parentOf } from "../../../util/paths.ts";
import { nearest, type ProjectFiles } from "../project.ts";
import type { SourceFile, SourceUnit } from "../unit.ts";
import type { Value } from "../value.ts";
import { resolveNodeModule } from "./node.ts";
import { findPythonModule, findPythonModuleAt } from "./python.ts";
import { resolveRustChild, resolveRustRoot } from "./rust.ts";

/** Returns the module that `name` imports in `scope`, or undefined when it is not in the project. */
export function findModule(project: ProjectFiles, from: SourceUnit, scope: number, name: string): Value | undefined {
  const { modules } = from.rules;
  const origin = modules === "rust" || modules === "paths" ? `${from.path}:${scope}` : parentOf(from.path);
  return project.memoise(`${modules}\0${origin}\0${name}`, () => resolveModule(project, from, scope, name));
}

/** Returns a child module, in languages whose modules nest as their files do, or undefined when there is none. */
export function findSubmodule(
  project: ProjectFiles,
  rules: ReferenceRules,
  parent: Value & { kind: "module" },
  name: string,
): Value | undefined {
  if (rules.modules !== "rust" && parent.folder === undefined) return undefined;
  // Most members are not modules, which one lookup shows.
  if (name !== "super" && project.filesWith(LookupKey.Stem, moduleStem(name)).length === 0) return undefined;
  if (rules.modules === "rust") return moduleOf(resolveRustChild(project, parent.unit!, name));
  return findPythonModuleAt(project, posix.join(parent.folder!, name));
}

function resolveModule(project: ProjectFiles, from: SourceUnit, scope: number, name: string): Value | undefined {
  switch (from.rules.modules) {
    case "python":
      return findPythonModule(project, from, name);
    case "node":
      return moduleOf(resolveNodeModule(project, from, name));
    case "rust":
      return resolveRustRoot(project, from, scope, name);
    case "go":
      return findGoPackage(project, from, name);
    case "namespaces":
      return { kind: "package", name };
    case "paths":
      return moduleOf(findByPathSuffix(project, from, name));
  }
}

function moduleOf(unit: SourceUnit | undefined): Value | undefined {
  return unit && !unit.facts.manifest ? { kind: "module", unit } : undefined;
}

/** The module with the longest matching name wins. Go's own tree calls itself `std`, which imports omit. */
function findGoPackage(project: ProjectFiles, from: SourceUnit, path: string): Value | undefined {
  const parts = path.split("/");
  if (parts[0] === "." || parts[0] === "..") return { kind: "package", name: posix.join(parentOf(from.path), path) };
  for (let count = parts.length; count >= 0; count--) {
    const name = parts.slice(0, count).join("/") || "std";
    const manifests = project.filesWith(LookupKey.Manifest, name).filter((file) => file.path.endsWith("go.mod"));
    const manifest = nearest(manifests, from.path)[0];
    if (manifest)
      return { kind: "package", name: [parentOf(manifest.path), ...parts.slice(count)].filter(Boolean).join("/") };
  }
  return undefined;
}

/** Resolves `#include "a/b.h"`, `require("a.b")` or `import A.B` to the nearest file whose path has that suffix. */
function findByPathSuffix(project: ProjectFiles, from: SourceUnit, specifier: string): SourceUnit | undefined {
  const bare = specifier.replace(/^package:\w+\/|^.*\$[{(]?\w+[})]?\//, "");
  const relativePath = posix.join(parentOf(from.path), bare);
  for (const path of [bare.replace(/^(?:\.\.?\/)+/, ""), bare.replaceAll(".", "/")]) {
    const suffixes = [
      `/${path}`,
      `/${path}${posix.extname(from.path)}`,
      ...indexFiles("paths").map((name) => `/${path}/${name}`),
    ];
    const endsIn = (file: SourceFile, suffix: string): boolean => {
      if (from.rules.exactCaseImports) return `/${file.path}`.endsWith(suffix);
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
    if (file && file !== from.file) return project.open(file);
  }
  return undefined;
}
