/** Finds the module that an import names, by the rules of its language. */

import { posix } from "node:path";
import { Key, stemOf } from "../../../index/facts.ts";
import type { ReferenceRules } from "../../../parse/descriptor.ts";
import { parentOf } from "../../../workspace/paths.ts";
import { nearest, type Project } from "../project.ts";
import type { Unit } from "../unit.ts";
import type { Value } from "../value.ts";
import { nodeModule } from "./node.ts";
import { pythonModule, pythonModuleAt } from "./python.ts";
import { rustChild, rustRoot } from "./rust.ts";

/** Returns the module that `name` imports in the scope `within`, or undefined when it is not in the project. */
export function findModule(project: Project, from: Unit, within: number, name: string): Value | undefined {
  const { modules } = from.rules;
  const origin = modules === "rust" || modules === "paths" ? `${from.path}:${within}` : parentOf(from.path);
  return project.remember(`${modules}\0${origin}\0${name}`, () => search(project, from, within, name));
}

/** Returns a child module, in languages whose modules nest as their files do, or undefined when there is none. */
export function submodule(
  project: Project,
  rules: ReferenceRules,
  parent: Value & { is: "module" },
  name: string,
): Value | undefined {
  if (rules.modules !== "rust" && parent.folder === undefined) return undefined;
  // Most members are not modules, which one lookup shows.
  if (name !== "super" && project.filesWith(Key.Stem, stemOf(name)).length === 0) return undefined;
  if (rules.modules === "rust") return moduleOf(rustChild(project, parent.unit!, name));
  return pythonModuleAt(project, posix.join(parent.folder!, name));
}

function search(project: Project, from: Unit, within: number, name: string): Value | undefined {
  switch (from.rules.modules) {
    case "python":
      return pythonModule(project, from, name);
    case "node":
      return moduleOf(nodeModule(project, from, name));
    case "rust":
      return rustRoot(project, from, within, name);
    case "go":
      return goPackage(project, from, name);
    case "namespaces":
      return { is: "package", name };
    case "paths":
      return moduleOf(byPath(project, from, name));
  }
}

function moduleOf(unit: Unit | undefined): Value | undefined {
  return unit && !unit.facts.manifest ? { is: "module", unit } : undefined;
}

/** The module with the longest matching name wins. Go's own tree calls itself `std`, which imports omit. */
function goPackage(project: Project, from: Unit, path: string): Value | undefined {
  const parts = path.split("/");
  if (parts[0] === "." || parts[0] === "..") return { is: "package", name: posix.join(parentOf(from.path), path) };
  for (let count = parts.length; count >= 0; count--) {
    const name = parts.slice(0, count).join("/") || "std";
    const manifests = project.filesWith(Key.Manifest, name).filter((file) => file.path.endsWith("go.mod"));
    const manifest = nearest(manifests, from.path)[0];
    if (manifest)
      return { is: "package", name: [parentOf(manifest.path), ...parts.slice(count)].filter(Boolean).join("/") };
  }
  return undefined;
}

/** Resolves `#include "a/b.h"`, `require("a.b")` or `import A.B` to the nearest file whose path has that suffix. */
function byPath(project: Project, from: Unit, written: string): Unit | undefined {
  const plain = written.replace(/^package:\w+\/|^.*\$[{(]?\w+[})]?\//, "");
  const beside = posix.join(parentOf(from.path), plain);
  for (const path of [plain.replace(/^(?:\.\.?\/)+/, ""), plain.replaceAll(".", "/")]) {
    const endings = [`/${path}`, `/${path}${posix.extname(from.path)}`, `/${path}/init.lua`];
    const files = project
      .filesWith(Key.Stem, stemOf(path))
      .filter((file) => endings.some((ending) => `/${file.path}`.endsWith(ending)));
    const file = files.find((each) => each.path.startsWith(beside)) ?? nearest(files, from.path)[0];
    if (file && file !== from.file) return project.open(file);
  }
  return undefined;
}
