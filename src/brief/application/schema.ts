/** Finds an application's tables, and the files that define them. */

import { migrationFolderOf } from "../../graph/map/supporting-files.ts";
import { entityAt, fileIdOf } from "../../index/entity-table.ts";
import { groupBy, sortByWeight } from "../../util/collections.ts";
import type { IndexedProject } from "../project.ts";
import type { Technology } from "./technologies.ts";

export interface DatabaseSchema {
  /** The tables' names, those that are defined most often first. */
  tables: string[];
  /** The file of each definition that is no migration. */
  paths: string[];
  /** The folders of migrations, the main one first. */
  migrations: string[];
}

/** A folder with another name, such as `old_migrations`, is less likely to be the one in use. */
const USUAL_MIGRATIONS = /(?:^|\/)(?:migrat(?:e|ions?)|versions)\/$/i;
const SCHEMA_FILE = /(?:^|\/)[^/]*schema[^/]*\.sql$/i;

export function findSchema(project: IndexedProject, dataAccess: Technology[]): DatabaseSchema {
  const own = new Set(project.ownFiles.map(({ id }) => id));
  const definitions = project
    .keysOfKind("table")
    .filter((key) => own.has(fileIdOf(key)))
    .map((key) => entityAt(project.view.database, key)!);
  const current = definitions.filter(({ path }) => migrationFolderOf(path) === undefined);
  const defining = current.map(({ path }) => path);
  const named = [SCHEMA_FILE, ...dataAccess.flatMap(({ files }) => files ?? [])]
    .flatMap((pattern) => project.ownPathsMatching(pattern))
    .filter((path) => migrationFolderOf(path) === undefined && !defining.includes(path));
  const migrations = project.ownFiles.flatMap(({ path }) => migrationFolderOf(path) ?? []);
  return {
    tables: byFrequency((current.length > 0 ? current : definitions).map(({ name }) => name)),
    paths: [...defining, ...named],
    migrations: sortByWeight(byFrequency(migrations), (folder) => Number(USUAL_MIGRATIONS.test(folder))),
  };
}

function byFrequency(items: string[]): string[] {
  return sortByWeight([...groupBy(items, (item) => item)], ([, same]) => same.length).map(([item]) => item);
}
