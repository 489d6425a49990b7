/** Finds the packages of a project from their manifests. */

import { packagePrecedence, readPackageInfo } from "../manifests/ecosystems.ts";
import type { PackageInfo } from "../manifests/manifest.ts";
import { baseName, parentOf } from "../util/paths.ts";
import { groupFiles, type IndexedProject, sumLines } from "./project.ts";

export interface Package extends PackageInfo {
  /** The manifest's path. */
  path: string;
  folder: string;
  /** The lines of the project's code for which this is the nearest manifest. */
  lines: number;
}

const MAX_MANIFESTS = 60;

/** Returns the root's packages, then the others by size. One with none of the project's code below it is left out. */
export function findPackages(project: IndexedProject): Package[] {
  const manifests = project.files
    .map(({ path }) => ({ path, folder: parentOf(path), precedence: packagePrecedence(baseName(path)) }))
    .filter(({ precedence }) => precedence >= 0);
  const folders = new Set(manifests.map(({ folder }) => folder));
  const nearest = (path: string): string => (path === "" || folders.has(path) ? path : nearest(parentOf(path)));
  const owned = groupFiles(project.code, ({ path }) => nearest(parentOf(path)));
  const linesByFolder = new Map(owned.map(([folder, files]) => [folder, sumLines(files)]));
  const size = (folder: string): number => (folder === "" ? Number.MAX_VALUE : (linesByFolder.get(folder) ?? 0));
  return manifests
    .filter(({ folder }) => size(folder) > 0)
    .sort((left, right) => size(right.folder) - size(left.folder) || left.precedence - right.precedence)
    .slice(0, MAX_MANIFESTS)
    .map(({ path, folder }) => ({
      ...readPackageInfo(baseName(path), project.read(path), { has: (name) => project.hasAbove(folder, name) }),
      folder,
      path,
      lines: linesByFolder.get(folder) ?? 0,
    }));
}

/** Returns the package that the project is known by, preferring one that holds most of its code, or undefined. */
export function mainPackage(project: IndexedProject, packages: Package[]): Package | undefined {
  const named = packages.filter(({ name }) => name !== undefined);
  const half = sumLines(project.code) / 2;
  return (
    named.find(({ folder, lines }) => folder === "" && lines >= half) ??
    named.find(({ name }) => name!.toLowerCase() === project.name.toLowerCase()) ??
    named.find(({ lines }) => lines >= half) ??
    named.find(({ folder }) => folder === "")
  );
}
