/** Finds the manifest that governs a folder. */

import { posix } from "node:path";
import { parentOf } from "../../../workspace/paths.ts";
import type { ProjectFiles } from "../project.ts";
import type { SourceUnit } from "../unit.ts";

/** Returns the nearest file with one of these names, in the folder or above it, or undefined when there is none. */
export function nearestManifest(project: ProjectFiles, folder: string, names: string[]): SourceUnit | undefined {
  const found = project.openFirst(names.map((name) => posix.join(folder, name)));
  return found || folder === "" ? found : nearestManifest(project, parentOf(folder), names);
}
