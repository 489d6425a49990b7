/** Resolves Go's packages by the `go.mod` and `go.work` files of the workspace. */

import { LookupKey } from "../../../index/facts.ts";
import { baseName, isWithin, parentOf } from "../../../util/paths.ts";
import { nearest, type ProjectFiles } from "../project.ts";
import type { SourceUnit } from "../unit.ts";
import { joinPaths, type ModuleSearch, RELATIVE_PATH } from "./search.ts";

/** The module with the longest matching name wins. Go's own tree calls itself `std`, which imports omit. */
export function findGoPackage(project: ProjectFiles, from: SourceUnit, path: string): ModuleSearch {
  const folder = parentOf(from.path);
  if (RELATIVE_PATH.test(path)) return packageAt(project, joinPaths(folder, path), true);
  const [module, work] = ["go.mod", "go.work"].map((name) =>
    project.memoise(`${name}\0${folder}`, () => project.openNearest(folder, [name])),
  );
  const parts = path.split("/");
  for (let count = parts.length; count >= 0; count--) {
    const name = parts.slice(0, count).join("/") || "std";
    const root = replacementOf(work, name) ?? replacementOf(module, name) ?? findModuleRoot(project, from, name, work);
    if (root === undefined) continue;
    const declared = project.openFirst([joinPaths(root, "go.mod")])?.facts.manifest;
    const required = [module?.facts.manifest, declared].flatMap((manifest) => manifest?.dependencies ?? []);
    const isOwn = count > 0 && !required.some((other) => other.length > name.length && isWithin(path, other));
    return packageAt(project, joinPaths(root, ...parts.slice(count)), isOwn);
  }
  return {};
}

function packageAt(project: ProjectFiles, name: string, isOwn: boolean): ModuleSearch {
  return { value: { kind: "package", name }, expected: isOwn && !project.hasFolder(name) ? [`${name}/`] : undefined };
}

function replacementOf(manifest: SourceUnit | undefined, name: string): string | undefined {
  const folder = manifest?.facts.manifest?.localDependencies?.find(([replaced]) => replaced === name)?.[1];
  return folder && joinPaths(parentOf(manifest!.path), folder);
}

/** Of several modules with one name, the importer's own wins, then one that its `go.work` uses, then the nearest. */
function findModuleRoot(project: ProjectFiles, from: SourceUnit, name: string, work?: SourceUnit): string | undefined {
  const manifests = project.filesWith(LookupKey.Manifest, name).filter(({ path }) => baseName(path) === "go.mod");
  const members = work?.facts.manifest?.members?.map((member) => joinPaths(parentOf(work.path), member)) ?? [];
  const own = manifests.filter(({ path }) => isWithin(from.path, parentOf(path)));
  const used = manifests.filter(({ path }) => members.includes(parentOf(path)));
  const [manifest] = nearest([own, used].find((files) => files.length > 0) ?? manifests, from.path);
  return manifest && parentOf(manifest.path);
}
