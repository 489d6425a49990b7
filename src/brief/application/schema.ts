/** Finds an application's tables, and the files that define them. */

import { migrationFolderOf } from "../../graph/map/supporting-files.ts";
import { listTables, modelEntities, type Table } from "../../search/data/tables.ts";
import { groupBy, sortByWeight } from "../../util/collections.ts";
import type { IndexedProject } from "../project.ts";
import type { Technology } from "./technologies.ts";

export interface DatabaseSchema {
  /** The tables, those with the most columns first. */
  tables: Table[];
  /** The file of each table's definition, apart from models and migrations. */
  paths: string[];
  /** The file of each model. */
  modelPaths: string[];
  /** The folders of migrations, the main one first. */
  migrations: string[];
}

/** A folder with another name, such as `old_migrations`, is less likely to be the one in use. */
const USUAL_MIGRATIONS = /(?:^|\/)(?:migrat(?:e|ions?)|versions)\/$/i;

export function findSchema(project: IndexedProject, dataAccess: Technology[]): DatabaseSchema {
  const tables = sortByWeight(listTables(project.view), ({ columns }) => columns.length);
  const folders = project.ownFiles.flatMap(({ path }) => migrationFolderOf(path) ?? []);
  const distinct = [...new Set(folders)];
  const isInMigrations = (path: string): boolean => distinct.some((folder) => path.startsWith(folder));
  const sites = tables.flatMap((table) => table.sites).filter(({ path }) => !isInMigrations(path));
  const pathsOf = (...roles: string[]): string[] =>
    sites.flatMap(({ role, path }) => (roles.includes(role) ? path : []));
  const named = dataAccess.flatMap(({ files }) => (files ? project.ownPathsMatching(files) : []));
  const paths = [
    ...named,
    ...pathsOf("create", "snapshot"),
    ...pathsOf("model").filter((path) => named.includes(path)),
  ];

  const bySize = sortByWeight([...groupBy(folders, (folder) => folder).values()], ({ length }) => length);
  return {
    tables,
    paths,
    modelPaths: tables
      .flatMap((table) => modelEntities(project.view, table))
      .map(({ path }) => path)
      .filter((path) => !paths.includes(path) && !isInMigrations(path)),
    migrations: sortByWeight(
      bySize.map(([folder]) => folder!),
      (folder) => Number(USUAL_MIGRATIONS.test(folder)),
    ),
  };
}
