/** The packages of a project, from their manifests. */

import type { Declared, ManifestKind } from "../manifests/manifest.ts";
import { SCRIPTED_MANIFESTS } from "../manifests/scripted.ts";
import { STRUCTURED_MANIFESTS } from "../manifests/structured.ts";
import { nameOf, parentOf } from "../workspace/paths.ts";
import { groupFiles, linesOf, type Project } from "./project.ts";

export interface Package extends Declared {
  folder: string;
  /** The lines of the project's code for which this is the nearest manifest. */
  lines: number;
}

const KINDS = [...STRUCTURED_MANIFESTS, ...SCRIPTED_MANIFESTS];
const MOST_MANIFESTS = 60;
/** Bounds the work of the patterns. What a brief needs stands near a manifest's start. */
const LONGEST_SCRIPT = 50_000;

/** The root's come first, then the others by size. A manifest with none of the project's code below it is left out. */
export function packagesOf(project: Project): Package[] {
  const manifests = project.files.flatMap(({ path }) => {
    const kind = KINDS.find(({ fileName }) => fileName.test(nameOf(path)));
    return kind === undefined ? [] : [{ path, kind, folder: parentOf(path) }];
  });
  const folders = new Set(manifests.map(({ folder }) => folder));
  const nearest = (path: string): string => (path === "" || folders.has(path) ? path : nearest(parentOf(path)));
  const owned = groupFiles(project.code, ({ path }) => nearest(parentOf(path)));
  const linesByFolder = new Map(owned.map(([folder, files]) => [folder, linesOf(files)]));
  const size = (folder: string): number => (folder === "" ? Number.MAX_VALUE : (linesByFolder.get(folder) ?? 0));
  return manifests
    .filter(({ folder }) => size(folder) > 0)
    .sort(
      (left, right) => size(right.folder) - size(left.folder) || KINDS.indexOf(left.kind) - KINDS.indexOf(right.kind),
    )
    .slice(0, MOST_MANIFESTS)
    .map(({ path, kind, folder }) => ({
      ...declaredIn(project, path, kind),
      folder,
      lines: linesByFolder.get(folder) ?? 0,
    }));
}

/** The package that the project is known by: the one that holds most of its code, where there is such a one. */
export function mainPackage(project: Project, packages: Package[]): Package | undefined {
  const named = packages.filter(({ name }) => name !== undefined);
  const half = linesOf(project.code) / 2;
  return (
    named.find(({ folder, lines }) => folder === "" && lines >= half) ??
    named.find(({ name }) => name!.toLowerCase() === project.name.toLowerCase()) ??
    named.find(({ lines }) => lines >= half) ??
    named.find(({ folder }) => folder === "")
  );
}

/** A manifest that is malformed, perhaps only while it is being edited, declares nothing. */
function declaredIn(project: Project, path: string, kind: ManifestKind): Declared {
  const text = project.read(path);
  try {
    return kind.read(SCRIPTED_MANIFESTS.includes(kind) ? text.slice(0, LONGEST_SCRIPT) : text, project);
  } catch {
    return {};
  }
}
