/** Finds the npm packages that are part of the workspace, and what the packages around a file depend on. */

import { LookupKey } from "../../../index/facts.ts";
import { baseName, foldersUpFrom, parentOf } from "../../../util/paths.ts";
import { nearest, type ProjectFiles } from "../project.ts";
import type { SourceUnit } from "../unit.ts";
import { joinPaths } from "./search.ts";

export const PACKAGE_JSON = "package.json";

/** Splits `@a/b/c` into `@a/b` and `./c`. */
export function splitSpecifier(specifier: string): { name: string; subpath: string } {
  const name = specifier.split("/", specifier.startsWith("@") ? 2 : 1).join("/");
  return { name, subpath: `.${specifier.slice(name.length)}` };
}

/** Returns the manifests in the folder and above it, nearest first. */
export function packagesAround(project: ProjectFiles, folder: string): SourceUnit[] {
  return project.memoise(`${PACKAGE_JSON}\0${folder}`, () =>
    foldersUpFrom(folder).flatMap((each) => project.openFirst([joinPaths(each, PACKAGE_JSON)]) ?? []),
  );
}

/** Returns the folder of the nearest package, or undefined. A manifest that only sets `type` or `main` is none. */
export function packageFolderOf(project: ProjectFiles, folder: string): string | undefined {
  const found = packagesAround(project, folder).find(
    ({ facts }) => facts.manifest!.name ?? facts.manifest!.dependencies,
  );
  return found && parentOf(found.path);
}

/** Returns the manifest of the workspace's package that code in `folder` knows by this name. */
export function findPackage(project: ProjectFiles, folder: string, name: string): SourceUnit | undefined {
  const linked = packagesAround(project, folder).flatMap(({ path, facts }) => {
    const target = new Map(facts.manifest!.localDependencies).get(name);
    return target === undefined ? [] : [joinPaths(parentOf(path), target, PACKAGE_JSON)];
  });
  const named = project.filesWith(LookupKey.Manifest, name).filter(({ path }) => baseName(path) === PACKAGE_JSON);
  return project.openFirst([...linked, ...nearest(named, `${folder}/`).map(({ path }) => path)]);
}
