/** Resolves Python's modules. The search path is unknown, so any folder that is not itself a package may be on it. */

import { posix } from "node:path";
import { LookupKey, moduleStem } from "../../../index/facts.ts";
import { parentOf } from "../../../util/paths.ts";
import { nearest, type ProjectFiles } from "../project.ts";
import type { SourceUnit } from "../unit.ts";
import type { Value } from "../value.ts";

const SUFFIXES = ["/__init__.py", ".py", "/__init__.pyi", ".pyi"];

export function findPythonModule(project: ProjectFiles, from: SourceUnit, dotted: string): Value | undefined {
  const dots = /^\.*/.exec(dotted)![0].length;
  const parts = dotted.slice(dots).split(".").filter(Boolean);
  if (dots > 0) {
    const folder = posix.join(parentOf(from.path), "../".repeat(dots - 1), ...parts, ".").replace(/\/$/, "");
    return findPythonModuleAt(project, folder) ?? { kind: "module", folder };
  }
  // The workspace may be a package itself.
  if (parts[0] === project.name && project.fileAt("__init__.py")) {
    const folder = posix.join(".", ...parts.slice(1));
    return findPythonModuleAt(project, folder) ?? { kind: "module", folder };
  }
  const path = parts.join("/");
  const roots = project.filesWith(LookupKey.Stem, moduleStem(path)).flatMap((file) => {
    const suffix = SUFFIXES.find((each) => `/${file.path}`.endsWith(`/${path}${each}`));
    const root = suffix && file.path.slice(0, -(path + suffix).length);
    if (root === undefined || project.fileAt(`${root}__init__.py`)) return [];
    // A standalone script is importable from its folder, but must not shadow a library for the whole project.
    const isReachable =
      parts.length > 1 || suffix?.startsWith("/") || from.path.startsWith(root) || /(?:^|\/)(?:src|lib)\/$/.test(root);
    return isReachable ? [{ path: root }] : [];
  });
  const root = nearest(roots, from.path).sort((a, b) => a.path.length - b.path.length)[0];
  // A folder without `__init__.py` may be a namespace package, which a lookup of one of its modules confirms.
  return root ? findPythonModuleAt(project, root.path + path) : { kind: "module", folder: path };
}

/** Returns the module or package at `path`, which has no extension, or undefined when there is none. */
export function findPythonModuleAt(project: ProjectFiles, path: string): Value | undefined {
  const unit = project.openFirst(SUFFIXES.map((suffix) => posix.normalize(path + suffix)));
  return unit && { kind: "module", unit, folder: unit.path.includes("__init__.") ? path : undefined };
}
