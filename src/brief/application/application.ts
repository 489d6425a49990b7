/** Tells an application from a library, and gathers what a brief and a map say of one. */

import { isGraphInSync } from "../../graph/linking.ts";
import { fileIdOf } from "../../index/entity-table.ts";
import { type IndexedRoute, listRoutes } from "../../index/route-table.ts";
import { isWithin } from "../../util/paths.ts";
import { mainPackage, type Package } from "../packages.ts";
import { type IndexedProject, sumLines } from "../project.ts";
import { type DatabaseSchema, findSchema } from "./schema.ts";
import {
  declaredIn,
  type FrontEnd,
  findDataAccess,
  findDatabases,
  findFrameworks,
  findFrontEnds,
  isPackageOf,
  type UsedTechnology,
} from "./stack.ts";
import { ENTRY_PAGES, FRAMEWORKS, PROTOCOLS, type Technology } from "./technologies.ts";

export interface Application {
  frameworks: UsedTechnology[];
  /** The APIs whose operations are no routes, each with its files. */
  protocols: { name: string; paths: string[] }[];
  databases: string[];
  dataAccess: Technology[];
  frontEnds: FrontEnd[];
  schema: DatabaseSchema;
  /** The routes, each with its file. */
  routes: ServedRoute[];
  /** Whether routes wait for the code graph to give them their whole paths. `routes` is then empty. */
  isUnlinked: boolean;
}

export interface ServedRoute extends IndexedRoute {
  file: string;
}

/** A framework's own file makes an application of a project when its package has this share of the code. */
const MIN_MARKED_SHARE = 0.3;
/** With fewer routes than this, they are a side of a tool, such as its metrics. */
const MAX_LINES_PER_ROUTE = 2000;
/** Code that is published for others to import needs this many routes to count as an application as well. */
const MIN_ROUTES_IN_LIBRARY = 50;

/** Returns the application that the project is, or undefined for a library, a framework or a tool. */
export function findApplication(project: IndexedProject, packages: Package[]): Application | undefined {
  const paths = new Map(project.code.flatMap(({ id, path, role }) => (role === "source" ? [[id, path]] : [])));
  const routePaths = project.keysOfKind("route").flatMap((key) => paths.get(fileIdOf(key)) ?? []);
  const frameworks = findFrameworks(project, packages, routePaths);
  const frontEnds = findFrontEnds(project, packages);
  const marked = [
    ...frameworks.filter(({ isMarked }) => isMarked).map(({ folder }) => folder),
    ...frontEnds
      .flatMap(({ folders }) => folders)
      .filter((folder) => ENTRY_PAGES.some((page) => project.has(folder ? `${folder}/${page}` : page))),
  ];
  if (!isApplication(project, packages, marked, routePaths.length)) return undefined;

  const isUnlinked = routePaths.length > 0 && !isGraphInSync(project.view.database);
  const routes = (isUnlinked ? [] : listRoutes(project.view)).flatMap((route) => {
    const file = paths.get(fileIdOf(route.key));
    return file === undefined ? [] : [{ ...route, file }];
  });
  const dataAccess = findDataAccess(packages);
  return {
    frameworks,
    protocols: PROTOCOLS.filter((each) => declaredIn(packages, [each]).length > 0).map(({ name, files }) => ({
      name,
      paths: project.ownPathsMatching(files!),
    })),
    databases: findDatabases(project, packages),
    dataAccess,
    frontEnds,
    schema: findSchema(project, dataAccess),
    routes,
    isUnlinked,
  };
}

/** `marked` holds the folders of the packages that have a file that only an application has. */
function isApplication(project: IndexedProject, packages: Package[], marked: string[], routes: number): boolean {
  const name = mainPackage(project, packages)?.name?.replace(/^github\.com\/|\/v\d+$/g, "") ?? "";
  if (name !== "" && FRAMEWORKS.some((framework) => isPackageOf(framework, name))) return false;

  const lines = sumLines(project.code);
  const linesIn = (folders: string[]): number =>
    sumLines(project.code.filter(({ path }) => folders.some((folder) => isWithin(path, folder))));
  const libraries = new Map(packages.filter(({ isLibrary }) => isLibrary).map(({ folder, lines }) => [folder, lines]));
  // Go has no such declaration, but a module with no program can only be imported.
  const isGoLibrary =
    project.has("go.mod") && project.ownPathsMatching(/(?:^|\/)main\.go$|^cmd\/|^(?:server|app)\.go$/).length === 0;
  const isLibrary = isGoLibrary || [...libraries.values()].reduce((sum, each) => sum + each, 0) > lines / 2;
  if (isLibrary) return routes >= MIN_ROUTES_IN_LIBRARY;

  return linesIn(marked) > lines * MIN_MARKED_SHARE || (routes > 0 && routes * MAX_LINES_PER_ROUTE >= lines);
}
