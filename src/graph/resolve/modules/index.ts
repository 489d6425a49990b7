/** Finds the module that an import names, by the rules of its language. */

import { posix } from "node:path";
import { LookupKey, moduleStem } from "../../../index/facts.ts";
import type { ReferenceRules } from "../../../parse/descriptor.ts";
import { parentOf } from "../../../util/paths.ts";
import type { ProjectFiles } from "../project.ts";
import type { SourceUnit } from "../unit.ts";
import type { Value } from "../value.ts";
import { findGoPackage } from "./go.ts";
import { findNodeModule } from "./node.ts";
import { findByPath } from "./paths.ts";
import { findPythonModule, findPythonModuleAt } from "./python.ts";
import { resolveRustChild, resolveRustRoot } from "./rust.ts";
import { foundModule, type ModuleSearch } from "./search.ts";

/** Returns the module that `name` imports in `scope`, or undefined when it is not in the project. */
export function findModule(project: ProjectFiles, from: SourceUnit, scope: number, name: string): Value | undefined {
  return searchForModule(project, from, scope, name).value;
}

export function searchForModule(project: ProjectFiles, from: SourceUnit, scope: number, name: string): ModuleSearch {
  const { modules } = from.rules;
  const inFolder = `${modules}\0${parentOf(from.path)}\0${name}`;
  const inScope = `${modules}\0${from.path}:${scope}\0${name}`;
  switch (modules) {
    case "python":
      return project.memoise(inFolder, () => findPythonModule(project, from, name));
    case "node":
      return findNodeModule(project, from, name);
    case "rust":
      return project.memoise(inScope, () => ({ value: resolveRustRoot(project, from, scope, name) }));
    case "go":
      return project.memoise(inFolder, () => findGoPackage(project, from, name));
    case "namespaces":
      return { value: { kind: "package", name } };
    case "paths":
      return project.memoise(inScope, () => findByPath(project, from, name));
  }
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
  if (rules.modules === "rust") return foundModule(resolveRustChild(project, parent.unit!, name))?.value;
  return findPythonModuleAt(project, posix.join(parent.folder!, name));
}
