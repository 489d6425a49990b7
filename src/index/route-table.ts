/** Stores and lists routes' whole paths. A route's entity is named after the first, and lists any others as decorators. */

import { ENTITY_KINDS } from "../parse/entity.ts";
import { parseRouteName, type RoutePattern } from "../parse/frameworks/routes/path.ts";
import { type Database, sql } from "../store/sqlite.ts";
import { entityKey, fileIdOf } from "./entity-table.ts";
import type { IndexView } from "./view.ts";

export interface IndexedRoute extends RoutePattern {
  key: number;
}

/** Maps the position of each of a file's routes to its names. */
export type RouteNames = Map<number, string[]>;

const ROUTE_KIND = ENTITY_KINDS.indexOf("route");

/** Returns the routes outside tests, once for each whole path, in the order of their files and lines. */
export function listRoutes({ database, snapshot }: IndexView): IndexedRoute[] {
  const rows = sql<[number, string, string | null]>(
    database,
    `SELECT key, coalesce(qualified_name, name), decorators FROM entities WHERE kind = ${ROUTE_KIND} ORDER BY key`,
  );
  return rows
    .raw()
    .all()
    .map(([key, name, others]) => ({ key, name, others, file: snapshot.files.get(fileIdOf(key))! }))
    .filter(({ file }) => file.role !== "test")
    .sort((a, b) => (a.file === b.file ? 0 : a.file.path < b.file.path ? -1 : 1))
    .flatMap(({ key, name, others }) =>
      [name, ...(JSON.parse(others ?? "[]") as string[])].map((each) => ({ key, ...parseRouteName(each) })),
    );
}

export function hasRoutes(database: Database): boolean {
  return sql(database, `SELECT 1 FROM entities WHERE kind = ${ROUTE_KIND}`).get() !== undefined;
}

export function storeRouteNames(database: Database, fileId: number, names: RouteNames): void {
  const update = sql(database, "UPDATE entities SET qualified_name = ?, decorators = ? WHERE key = ?");
  for (const [position, [first, ...others]] of names)
    update.run(first, others.length > 0 ? JSON.stringify(others) : null, entityKey(fileId, position));
}
