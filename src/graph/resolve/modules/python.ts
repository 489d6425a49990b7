/** Resolves Python's modules. The search path is unknown, so any folder that is not itself a package may be on it. */

import { posix } from "node:path";
import { LookupKey, moduleStem } from "../../../index/facts.ts";
import { foldersUpFrom, isWithin, parentOf } from "../../../util/paths.ts";
import { nearest, type ProjectFiles } from "../project.ts";
import type { SourceUnit } from "../unit.ts";
import type { Value } from "../value.ts";
import { joinPaths, type ModuleSearch } from "./search.ts";

const SUFFIXES = ["/__init__.py", ".py", "/__init__.pyi", ".pyi"];

export function findPythonModule(project: ProjectFiles, from: SourceUnit, dotted: string): ModuleSearch {
  const dots = /^\.*/.exec(dotted)![0].length;
  const parts = dotted.slice(dots).split(".").filter(Boolean);
  if (dots > 0) return findLocal(project, joinPaths(parentOf(from.path), "../".repeat(dots - 1), ...parts));
  // The workspace may be a package itself.
  if (parts[0] === project.name && project.fileAt("__init__.py"))
    return findLocal(project, joinPaths(...parts.slice(1)));
  const value = findOnSearchPath(project, from, parts);
  if (value) return { value };
  const top = parts.length > 1 ? findOnSearchPath(project, from, parts.slice(0, 1)) : undefined;
  // A package among tests or examples may have a library's name without hiding that library.
  const isOwn =
    top?.kind === "module" &&
    top.folder !== undefined &&
    (top.unit!.file.role === "source" || isWithin(from.path, top.folder));
  if (isOwn) return findLocal(project, joinPaths(top.folder!, ...parts.slice(1)));
  // A folder without `__init__.py` may be a namespace package, which a lookup of one of its modules confirms.
  const path = parts.join("/");
  const roots = project.memoise(`python roots\0${parentOf(from.path)}`, () =>
    rootsAround(project, parentOf(from.path)),
  );
  const folder = roots.map((root) => joinPaths(root, path)).find((each) => project.hasFolder(each));
  return { value: { kind: "module", folder: folder ?? path } };
}

function findLocal(project: ProjectFiles, path: string): ModuleSearch {
  const folder = path || ".";
  const value = findPythonModuleAt(project, folder);
  return value
    ? { value }
    : { value: { kind: "module", folder }, expected: project.hasFolder(path) ? undefined : [path] };
}

/** Returns the folders above a module that are not packages, each with its `src`. */
function rootsAround(project: ProjectFiles, folder: string): string[] {
  const roots = foldersUpFrom(folder).filter((each) => !project.fileAt(joinPaths(each, "__init__.py")));
  return roots.flatMap((root) => [root, joinPaths(root, "src")]);
}

function findOnSearchPath(project: ProjectFiles, from: SourceUnit, parts: string[]): Value | undefined {
  const path = parts.join("/");
  const roots = project.filesWith(LookupKey.Stem, moduleStem(path)).flatMap((file) => {
    const suffix = SUFFIXES.find((each) => `/${file.path}`.endsWith(`/${path}${each}`));
    const root = suffix && file.path.slice(0, -(path + suffix).length);
    if (root === undefined || !mayBeOnSearchPath(project, root)) return [];
    // A standalone script is importable from its folder, but must not shadow a library for the whole project.
    const isReachable =
      parts.length > 1 || suffix?.startsWith("/") || from.path.startsWith(root) || /(?:^|\/)(?:src|lib)\/$/.test(root);
    return isReachable ? [{ path: root }] : [];
  });
  const root = nearest(roots, from.path).sort((a, b) => a.path.length - b.path.length)[0];
  return root && findPythonModuleAt(project, root.path + path);
}

/** A stray `__init__.py` does not take `src`, or the folder of Django's `manage.py`, off the search path. */
function mayBeOnSearchPath(project: ProjectFiles, root: string): boolean {
  return !project.fileAt(`${root}__init__.py`) || /(?:^|\/)src\/$/.test(root) || !!project.fileAt(`${root}manage.py`);
}

/** Returns the module or package at `path`, which has no extension, or undefined when there is none. */
export function findPythonModuleAt(project: ProjectFiles, path: string): Value | undefined {
  const unit = project.openFirst(SUFFIXES.map((suffix) => posix.normalize(path + suffix)));
  return unit && { kind: "module", unit, folder: unit.path.includes("__init__.") ? path : undefined };
}
