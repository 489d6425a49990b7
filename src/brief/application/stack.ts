/** Finds the technologies that a project is built with, from its manifests, its files and its configuration. */

import { groupBy, sortByWeight } from "../../util/collections.ts";
import { isWithin, parentOf } from "../../util/paths.ts";
import type { Package } from "../packages.ts";
import type { IndexedProject } from "../project.ts";
import { CONFIGURATION_FILE, DATA_ACCESS, DATABASES, FRAMEWORKS, FRONT_ENDS, type Technology } from "./technologies.ts";

export interface UsedTechnology {
  technology: Technology;
  /** The folder of the package that uses it. */
  folder: string;
  /** Whether a file that only an application has shows it. */
  isMarked?: boolean;
}

export interface FrontEnd {
  name: string;
  /** The folders of the packages that depend on it. */
  folders: string[];
  /** Its components or templates, if they can be told by their names. */
  paths: string[];
}

const MAX_MARKERS = 60;
const MAX_ROUTE_FILES = 10;
const MAX_CONFIGURATION_FILES = 30;
/** Fewer templates than this are more likely an email or an error page than a front end. */
const MIN_TEMPLATES = 3;
/** The same holds beside a front end of many more files. */
const MIN_TEMPLATE_SHARE = 0.1;
const COMMENT_LINE = /^[ \t]*(?:#|\/\/).*/gm;

/** Returns the frameworks, first those of the packages with the most routes. `routePaths` has each route's file. */
export function findFrameworks(project: IndexedProject, packages: Package[], routePaths: string[]): UsedTechnology[] {
  const routeFiles = sortByWeight([...groupBy(routePaths, (path) => path)], ([, routes]) => routes.length)
    .slice(0, MAX_ROUTE_FILES)
    .map(([path]) => ({ path, text: project.read(path) }));
  // A package with no code of its own, such as a site of documents, is not among `packages`.
  const isInSite = (path: string): boolean =>
    project.has(`${parentOf(path)}/package.json`) && packageFolderOf(path, packages) !== parentOf(path);
  const found = FRAMEWORKS.flatMap((technology): UsedTechnology[] => {
    const { marker, markerText, text } = technology;
    const marked = (marker ? project.ownPathsMatching(marker) : [])
      .slice(0, MAX_MARKERS)
      .filter((path) => !isInSite(path) && (markerText?.test(project.read(path)) ?? true))
      .map((path) => ({ technology, folder: packageFolderOf(path, packages), isMarked: true }));
    const imported = routeFiles
      .filter((file) => text?.test(file.text))
      .map(({ path }) => ({ technology, folder: packageFolderOf(path, packages) }));
    return [...marked, ...declaredIn(packages, [technology]), ...imported];
  });
  const routesByFolder = groupBy(routePaths, (path) => packageFolderOf(path, packages));
  const linesOf = (folder: string): number => packages.find((each) => each.folder === folder)?.lines ?? 0;
  const bySize = sortByWeight(found, ({ folder }) => linesOf(folder));
  const byRoutes = sortByWeight(bySize, ({ folder }) => routesByFolder.get(folder)?.length ?? 0);
  return withoutCovered(
    sortByWeight(byRoutes, ({ isMarked }) => Number(isMarked === true)),
    byRoutes,
  );
}

/** Returns the databases that the project has a driver for or that its configuration chooses. */
export function findDatabases(project: IndexedProject, packages: Package[]): string[] {
  const configuration = project
    .ownPathsMatching(CONFIGURATION_FILE)
    .slice(0, MAX_CONFIGURATION_FILES)
    .map((path) => project.read(path).replace(COMMENT_LINE, ""));
  const declared = declaredIn(packages, DATABASES).map(({ technology }) => technology);
  const configured = DATABASES.filter(({ text }) => configuration.some((each) => text?.test(each)));
  const found = [...configured, ...declared];
  // A driver among the tools may be for tests alone, so it is only a last resort.
  const databases =
    found.length > 0 ? found : declaredIn(packages, DATABASES, true).map(({ technology }) => technology);
  return [...new Set(databases.map(({ name }) => name))];
}

export function findDataAccess(packages: Package[]): Technology[] {
  return withoutCovered(declaredIn(packages, DATA_ACCESS)).map(({ technology }) => technology);
}

/** Returns the front ends, those with the most files first. Bundled libraries are often development dependencies. */
export function findFrontEnds(project: IndexedProject, packages: Package[]): FrontEnd[] {
  const claimed = new Set<string>();
  const found = FRONT_ENDS.flatMap((technology) => {
    const { name, files } = technology;
    const folders = declaredIn(packages, [technology], true).map(({ folder }) => folder);
    const isUsedAt = (path: string): boolean => !technology.packages || folders.some((each) => isWithin(path, each));
    const paths = (files ? project.ownPathsMatching(files) : []).filter((path) => isUsedAt(path) && !claimed.has(path));
    for (const path of paths) claimed.add(path);
    const isUsed = technology.packages
      ? folders.length > 0 && (!files || paths.length > 0)
      : paths.length >= MIN_TEMPLATES;
    return isUsed ? [{ name, folders, paths }] : [];
  });
  const most = Math.max(0, ...found.map(({ paths }) => paths.length));
  const main = found.filter(({ folders, paths }) => folders.length > 0 || paths.length >= most * MIN_TEMPLATE_SHARE);
  return sortByWeight(main, ({ paths }) => paths.length);
}

/** Returns each use of one of the technologies as a dependency. */
export function declaredIn(packages: Package[], technologies: Technology[], includesTools = false): UsedTechnology[] {
  return technologies.flatMap((technology) =>
    packages
      .filter(({ dependencies = [], developmentDependencies = [] }) =>
        [...dependencies, ...(includesTools ? developmentDependencies : [])].some((name) =>
          isPackageOf(technology, name),
        ),
      )
      .map(({ folder }) => ({ technology, folder })),
  );
}

export function isPackageOf({ packages = "" }: Technology, name: string): boolean {
  const given = foldName(name);
  return foldName(packages)
    .split(/\s+/)
    .some((known) => (known.endsWith("*") ? given.startsWith(known.slice(0, -1)) : given === known));
}

/** Returns the folder of the nearest package above the file, or the root. */
function packageFolderOf(path: string, packages: Package[]): string {
  return packages.reduce(
    (nearest, { folder }) => (folder.length > nearest.length && isWithin(path, folder) ? folder : nearest),
    "",
  );
}

/** Python and Gradle's catalogues spell one name with hyphens, underscores or dots. */
function foldName(name: string): string {
  return name.toLowerCase().replace(/[._]/g, "-");
}

/** Keeps the first use of each technology, in the order of `order`. */
function withoutCovered(uses: UsedTechnology[], order = uses): UsedTechnology[] {
  const covered = new Set(uses.flatMap(({ technology }) => technology.covers ?? []));
  return [...new Set(order.map(({ technology }) => technology))]
    .filter(({ name }) => !covered.has(name))
    .map((technology) => uses.find((use) => use.technology === technology)!);
}
