/** Writes the lines in which the brief and the map describe an application. */

import { routeName } from "../../parse/frameworks/routes/path.ts";
import { groupBy, sortByWeight } from "../../util/collections.ts";
import { formatNumber, pluralise } from "../../util/format.ts";
import { parentOf } from "../../util/paths.ts";
import { bullet, code, formatList } from "../markdown.ts";
import type { Package } from "../packages.ts";
import type { IndexedProject } from "../project.ts";
import type { Application } from "./application.ts";
import { findCommands } from "./commands.ts";
import type { RequestFlow } from "./requests.ts";
import { groupRoutes } from "./route-groups.ts";

type Line = string | undefined;

/** More files than this in one folder are named by the folder. */
const MAX_LISTED_FILES = 3;
/** A file with this share of the routes or the tables is always named. */
const MIN_FILE_SHARE = 0.3;
const MAX_LISTED_ROUTES = 4;
/** A folder stands for some files when it holds this share of them. */
const MIN_FOLDER_SHARE = 0.75;

export function stackLines({ frameworks, protocols, databases, dataAccess, frontEnds }: Application): Line[] {
  const isSpread = new Set(frameworks.map(({ folder }) => folder)).size > 1;
  const names = frameworks.map(
    ({ technology, folder }) => technology.name + (isSpread && folder ? ` in ${code(`${folder}/`)}` : ""),
  );
  const access = formatList(
    dataAccess.map(({ name }) => name),
    2,
  );
  const database = [formatList(databases, 4), access && `through ${access}`].filter(Boolean).join(", ");
  const views = frontEnds.map(({ name, paths }) => {
    const folder = mainFolderOf(paths);
    return folder === "" ? name : `${name} in ${code(`${folder}/`)}`;
  });
  return [
    bullet("Framework", [...names.slice(0, 4), ...protocols.map(({ name }) => name)], 6),
    database === "" ? undefined : `- Database: ${database}`,
    bullet("Front end", views, 4),
  ];
}

export function routeLines({ routes, protocols }: Application, maxGroups: number): Line[] {
  const others = protocols.map(({ name, paths }) => bullet(`${name} API, apart from the routes`, placesOf(paths), 4));
  if (routes.length === 0) return others;
  const groups = groupRoutes(routes).map((group) => `${code(group.prefix)} (${formatNumber(group.routes.length)})`);
  const served =
    routes.length > MAX_LISTED_ROUTES
      ? bullet("Route groups", groups, maxGroups)
      : bullet("Serves", routes.map(routeName).map(code), MAX_LISTED_ROUTES);
  const places = formatList(placesOf(routes.map(({ file }) => file)), 3);
  return [`- Routes: ${formatNumber(routes.length)}, in ${places}`, served, ...others];
}

export function schemaLines(
  { schema: { tables, paths, modelPaths, migrations } }: Application,
  maxTables: number,
): Line[] {
  const places = [
    formatList(placesOf(paths), 3),
    modelPaths[0] && `models in ${formatList(placesOf(modelPaths), 2)}`,
    migrations[0] && `migrations in ${formatList(migrations.map(code), 1)}`,
  ].filter(Boolean);
  return [
    places.length > 0 ? `- Schema: ${places.join("; ")}` : undefined,
    maxTables > 0
      ? bullet(
          "Tables",
          tables.map(({ name }) => code(name)),
          maxTables,
        )
      : undefined,
  ];
}

export function commandLines(project: IndexedProject, packages: Package[], application: Application): Line[] {
  const commandsFor = (purpose: "run" | "test"): string[] =>
    findCommands(project, packages, application, purpose).map(
      ({ command, folder, isFrontEnd }) =>
        code(command) + (isFrontEnd ? " for the front end" : "") + (folder && ` in ${code(`${folder}/`)}`),
    );
  return [bullet("Run", commandsFor("run"), 4), bullet("Test", commandsFor("test"), 4)];
}

/** Gives files but no lines, since a brief is locked while lines move. */
export function requestLine({ route, steps, storage }: RequestFlow): string {
  const stops = [
    { name: routeName(route), path: route.file },
    ...steps.map(({ qualifiedName, path }) => ({ name: qualifiedName, path })),
  ];
  const written = stops.map(
    ({ name, path }, at) => code(name) + (path === stops[at - 1]?.path ? "" : ` (${code(path)})`),
  );
  if (storage) {
    const { tables, through } = storage;
    const target =
      tables.length > 0
        ? `the ${tables.length > 1 ? "tables" : "table"} ${formatList(tables.map(code), 3)}`
        : "the database";
    written.push(`${target}, through ${through}`);
  }
  return `- Request: ${written.join(" → ")}`;
}

/** Names the files, or the folders of many, with those that occur most often in `paths` first. */
function placesOf(paths: string[]): string[] {
  const files = [...groupBy(paths, (path) => path)].flatMap(([path, same]) =>
    same.length > 1 && same.length >= paths.length * MIN_FILE_SHARE ? [] : path,
  );
  const placeOf = new Map<string, string>();
  for (let rest = files; rest.length > MAX_LISTED_FILES; rest = rest.filter((path) => !placeOf.has(path))) {
    const [folder, members] = largestFolderOf(rest);
    if (members.length <= MAX_LISTED_FILES) break;
    for (const path of members) placeOf.set(path, `${code(`${folder}/`)} (${pluralise(members.length, "file")})`);
  }
  const places = groupBy(paths, (path) => placeOf.get(path) ?? code(path));
  return sortByWeight([...places], ([, members]) => members.length).map(([place]) => place);
}

/** Returns the main folder of the files under the top folder that has most of them. Files in the root have none. */
function largestFolderOf(paths: string[]): [string, string[]] {
  const nested = paths.filter((path) => parentOf(path) !== "");
  const [largest = []] = sortByWeight(
    [...groupBy(nested, (path) => path.split("/")[0]).values()],
    ({ length }) => length,
  );
  const folder = mainFolderOf(largest);
  return [folder, largest.filter((path) => path.startsWith(`${folder}/`))];
}

/** Returns the deepest folder that holds most of the files, or "" for the root. */
function mainFolderOf(paths: string[], folder = ""): string {
  const start = folder === "" ? 0 : folder.length + 1;
  const below = paths.filter(
    (path) => path.startsWith(folder) && path.includes("/", start) && (start === 0 || path[start - 1] === "/"),
  );
  const subfolders = groupBy(below, (path) => path.slice(0, path.indexOf("/", start)));
  const main = [...subfolders].find(([, members]) => members.length >= paths.length * MIN_FOLDER_SHARE);
  return main ? mainFolderOf(paths, main[0]) : folder;
}
