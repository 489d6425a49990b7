/** Decides which folders hold a project's dependencies and build output. `build` or `vendor` elsewhere is source. */

import { PROJECT_TYPES } from "../manifests/ecosystems.ts";
import { REASON } from "./skip.ts";

export interface DefaultExclusion {
  /** The path from the folder that holds the manifest. */
  folder: string;
  reason: string;
  /** Whether people also keep source under this name, so that the folder's own files decide. */
  unlessSource: boolean;
}

export const REPOSITORY_FOLDERS: ReadonlySet<string> = new Set([".git", ".hg", ".svn", ".jj", ".bzr"]);

/** Files that mark a folder of any name as made by a tool. */
const MARKER_FILES = new Map([
  ["pyvenv.cfg", REASON.dependencies],
  ["conda-meta", REASON.dependencies],
  [".cargo-checksum.json", REASON.dependencies],
  [".package-lock.json", REASON.dependencies],
  ["CACHEDIR.TAG", REASON.cache],
  ["CMakeCache.txt", REASON.buildOutput],
]);

/** Files that people write, and that builds do not put at the top of their output. */
const SOURCE_FILE =
  /(?<!\.d)\.(?:[cm]?ts|tsx)$|\.(?:py|go|rs|rb|php|java|kts?|scala|swift|dart|cs|gradle|sh|ps1|mk|cmake)$|^Dockerfile|\.(?:conf|config)\.[cm]?js$|^(?:webpack|rollup|gulpfile|build)\.(?:.+\.)?[cm]?js$/;

const ANY_MANIFEST = new RegExp(PROJECT_TYPES.map(({ fileName }) => fileName.source).join("|"));
const EXCLUSIONS = PROJECT_TYPES.map((type) => ({
  fileName: type.fileName,
  exclusions: [
    ...exclusionsOf(type.dependencies, REASON.dependencies, false),
    ...exclusionsOf(type.output, REASON.buildOutput, false),
    ...exclusionsOf(type.likelyDependencies, REASON.dependencies, true),
    ...exclusionsOf(type.likelyOutput, REASON.buildOutput, true),
  ],
}));
const CONDITIONAL_FOLDERS = new Set(
  EXCLUSIONS.flatMap(({ exclusions }) => exclusions.filter((rule) => rule.unlessSource).map((rule) => rule.folder)),
);

export function isManifest(name: string): boolean {
  return name === ".memignore" || ANY_MANIFEST.test(name);
}

/** Returns the folders that the manifests among a folder's entries exclude. */
export function defaultExclusions(names: string[]): DefaultExclusion[] {
  const manifests = names.filter(isManifest);
  if (manifests.length === 0) return [];
  return EXCLUSIONS.flatMap((type) => (manifests.some((name) => type.fileName.test(name)) ? type.exclusions : []));
}

/** Returns why a folder's own entries exclude it, or undefined. A project built in place is still a project. */
export function reasonByMarkerFile(names: string[]): string | undefined {
  const marker = names.find((name) => MARKER_FILES.has(name));
  if (marker === undefined || (marker === "CMakeCache.txt" && names.includes("CMakeLists.txt"))) return undefined;
  return MARKER_FILES.get(marker);
}

export function containsSource(names: string[]): boolean {
  return names.some((name) => SOURCE_FILE.test(name));
}

/** Tells whether the presence of `name` in a folder called `folderName` can change what else is excluded there. */
export function affectsExclusions(name: string, folderName: string): boolean {
  return isManifest(name) || MARKER_FILES.has(name) || (CONDITIONAL_FOLDERS.has(folderName) && SOURCE_FILE.test(name));
}

function exclusionsOf(folders: string[] | undefined, reason: string, unlessSource: boolean): DefaultExclusion[] {
  return (folders ?? []).map((folder) => ({ folder, reason, unlessSource }));
}
