/** Replays schemas and migrations in order, which gives each table its columns of today. */

import type { IndexedTableSite } from "../../index/site-table.ts";
import { getOrCreate, groupBy, memoise } from "../../util/collections.ts";
import { baseName, parentOf } from "../../util/paths.ts";

export interface TableColumn {
  name: string;
  /** Where it got its name. */
  path: string;
  line: number;
}

export interface TableHistory {
  name: string;
  columns: TableColumn[];
  /** Every site that has created or changed it, in order. */
  sites: IndexedTableSite[];
  /** The site that last created it, if the project has one. */
  created?: IndexedTableSite;
  /** The site that dropped or renamed it, unless it exists today. */
  ended?: IndexedTableSite;
}

const MIGRATION_PATH =
  /migrat|(?:^|\/)(?:alembic|versions|changelogs?|evolutions|updates?|upgrades?|patches)\/|(?:^|\/)V?\d[^/]*$/i;
const CHANGES = new Set(["create", "alter", "drop", "rename", "snapshot"]);

let collator: Intl.Collator | undefined;

/** Returns the tables by their names in lower case. A schema comes before migrations, and a snapshot after them. */
export function replayMigrations(all: IndexedTableSite[]): Map<string, TableHistory> {
  const tables = new Map<string, TableHistory>();
  const historyOf = (name: string): TableHistory =>
    getOrCreate(tables, name.toLowerCase(), () => ({ name, columns: [], sites: [] }));
  for (const site of inOrder(all)) {
    // A script that is no migration drops a table only to create it again.
    if (site.role === "drop" && (!isMigration(site) || !tables.has(site.name.toLowerCase()))) continue;
    const table = historyOf(site.name);
    table.sites.push(site);
    if (site.role === "create" || site.role === "snapshot")
      Object.assign(table, { name: site.name, columns: [], created: site, ended: undefined });
    if (site.role === "drop") table.ended = site;
    else if (site.role === "rename") rename(table, historyOf(site.to!), site);
    else applyChanges(table.columns, site);
  }
  return tables;
}

export function isMigration({ path, role }: IndexedTableSite): boolean {
  return role !== "snapshot" && MIGRATION_PATH.test(path);
}

function rename(old: TableHistory, table: TableHistory, site: IndexedTableSite): void {
  if (old !== table) {
    // SQLite changes a table by building another and giving it the name, which leaves it the same table.
    const created = table.created ?? old.created;
    Object.assign(table, {
      columns: old.columns,
      created,
      ended: undefined,
      sites: [...new Set([...table.sites, ...old.sites])],
    });
    Object.assign(old, { columns: [...old.columns], ended: site });
  }
  table.name = site.to!;
}

function applyChanges(columns: TableColumn[], { changes, path }: IndexedTableSite): void {
  const positionOf = (name: string | undefined): number =>
    columns.findIndex((column) => column.name.toLowerCase() === name?.toLowerCase());
  for (const { from, to, line } of changes) {
    // A framework may name a foreign key's field without the column's suffix.
    const suffix =
      from !== undefined && to !== undefined && positionOf(from) < 0 && positionOf(`${from}_id`) >= 0 ? "_id" : "";
    const at = positionOf(from && from + suffix);
    const added = to === undefined || (at < 0 && positionOf(to) >= 0) ? [] : [{ name: to + suffix, path, line }];
    if (at >= 0) columns.splice(at, 1, ...added);
    else columns.push(...added);
  }
}

function inOrder(all: IndexedTableSite[]): IndexedTableSite[] {
  const depthAt = revisionDepths(all);
  const stageOf = (site: IndexedTableSite): number => (site.role === "snapshot" ? 2 : Number(isMigration(site)));
  // Old migrations may have been moved to another folder, and their dates still order them.
  const sortName = memoise((path: string) => {
    const dated = [baseName(path), baseName(parentOf(path))].find((name) => /^\d{4}[-_]?\d\d[-_]?\d\d/.test(name));
    return dated ? `${dated}/${path}` : path;
  });
  collator ??= new Intl.Collator("en", { numeric: true });
  return all
    .filter(({ role }) => CHANGES.has(role))
    .sort(
      (left, right) =>
        stageOf(left) - stageOf(right) ||
        (depthAt.get(left.path) ?? 0) - (depthAt.get(right.path) ?? 0) ||
        (left.path === right.path
          ? left.key - right.key
          : collator!.compare(sortName(left.path), sortName(right.path))),
    );
}

/** Returns, by path, each revision's position in an order in which it follows those that it names. */
function revisionDepths(all: IndexedTableSite[]): Map<string, number> {
  const revisions = all.filter(({ role }) => role === "revision");
  const known = new Set(revisions.map(({ name }) => name));
  const waiting = new Map(revisions.map((site) => [site, new Set(site.parents!.filter((name) => known.has(name)))]));
  const children = groupBy(
    revisions.flatMap((site) => site.parents!.map((parent) => ({ parent, site }))),
    ({ parent }) => parent,
  );
  const ready = new Set(revisions.filter((site) => waiting.get(site)!.size === 0));
  for (const { name } of ready)
    for (const { site } of children.get(name) ?? [])
      if (waiting.get(site)!.delete(name) && waiting.get(site)!.size === 0) ready.add(site);
  return new Map([...ready].map(({ path }, at) => [path, at + 1]));
}
