/** Joins the sites of each table: its schema, its migrations and its models. */

import { entitiesNamed, entitiesOfFile, fileIdOf, type IndexedEntity } from "../../index/entity-table.ts";
import { type IndexedTableSite, tableSites } from "../../index/site-table.ts";
import type { Snapshot } from "../../index/snapshot.ts";
import type { IndexView } from "../../index/view.ts";
import { pluralOf } from "../../parse/frameworks/data/naming.ts";
import { isTypeKind } from "../../parse/nesting.ts";
import { getOrCreate, groupBy, sortByWeight } from "../../util/collections.ts";
import { countSharedFolders } from "../../util/paths.ts";
import { isMigration, replayMigrations, type TableColumn, type TableHistory } from "./migrations.ts";
import { isProductRole } from "./uses.ts";

export interface Table extends TableHistory {
  /** The site that stands for the table: a snapshot, a model that declares columns, or else its creation. */
  site: IndexedTableSite;
  models: { name: string; site: IndexedTableSite }[];
  /** The columns that a model declares, and that no schema or migration has. */
  onlyInModel: TableColumn[];
}

const cache = new WeakMap<Snapshot, Table[]>();

/** Returns the tables that exist today, by name. Those of tests and examples are left out. */
export function listTables(view: IndexView): Table[] {
  return allTables(view).filter(({ ended }) => !ended);
}

/** Returns the table with this name in the database, in any letter case. It may have been dropped. */
export function tableNamed(view: IndexView, name: string): Table | undefined {
  const bare = name.replace(/^(?:public|dbo|main)\./i, "").toLowerCase();
  return allTables(view).find((table) => table.name.toLowerCase() === bare);
}

export function tablesOfModel(view: IndexView, name: string): Table[] {
  return listTables(view).filter(({ models }) => models.some((model) => model.name === name));
}

/** Returns the table that an entity stands for, as its site or as its model. */
export function tableOfEntity(view: IndexView, entity: IndexedEntity): Table | undefined {
  const isModel = (table: Table): boolean => modelEntities(view, table).some(({ key }) => key === entity.key);
  return (
    tablesOfModel(view, entity.name).find(isModel) ??
    (entity.kind === "table" ? tableNamed(view, entity.name) : undefined)
  );
}

/** Returns the definitions of a table's models. A mapping may be in another file than its class. */
export function modelEntities(view: IndexView, { models }: Table): IndexedEntity[] {
  const found = models.flatMap(({ name, site }) => {
    const named = entitiesNamed(view.database, name).filter(
      (entity) => entity.name === name && entity.kind !== "chunk",
    );
    const own = named.filter(({ path, kind }) => path === site.path && kind !== "property" && kind !== "method");
    const types = named.filter(({ kind, path }) => isTypeKind(kind) && isProductRole(view.snapshot.fileAt(path)!.role));
    const inFile = own.find(({ startLine }) => startLine === site.line) ?? own[0];
    return (
      inFile ??
      (site.changes.length === 0
        ? sortByWeight(types, ({ path }) => countSharedFolders(path, site.path)).slice(0, 1)
        : [])
    );
  });
  return [...new Map(found.map((entity) => [entity.key, entity])).values()];
}

function allTables(view: IndexView): Table[] {
  return getOrCreate(cache, view.snapshot, () => {
    // A migration may define a model of its own, to move data as it was then.
    const isCopy = (site: IndexedTableSite): boolean =>
      (site.role === "model" || site.role === "base") && /migrat|alembic/i.test(site.path);
    const sites = withGivenNames(
      tableSites(view.database).filter((site) => isProductRole(site.fileRole) && !isCopy(site)),
    );
    const histories = replayMigrations(sites);
    const classes = groupBy(
      sites.filter(({ role }) => role === "model" || role === "base"),
      ({ model }) => model,
    );
    const byLooseName = new Map(
      [...histories].flatMap(([key, table]) => (table.ended ? [] : [[looseName(table.name), key]])),
    );
    const keyOf = ({ name, isConventional }: IndexedTableSite): string => {
      const key = name.toLowerCase();
      return (
        (isConventional && !(histories.has(key) && !histories.get(key)!.ended) && byLooseName.get(looseName(name))) ||
        key
      );
    };
    const models = groupBy(
      sites.filter(({ role }) => role === "model"),
      keyOf,
    );
    return [...new Set([...histories.keys(), ...models.keys()])]
      .sort()
      .map((key) => joinTable(view, histories.get(key), models.get(key) ?? [], classes));
  });
}

/** A name that is given for a model overrules the conventional one wherever that model is named. */
function withGivenNames(sites: IndexedTableSite[]): IndexedTableSite[] {
  const given = groupBy(
    sites.filter(
      ({ role, model, isConventional }) => (role === "model" || role === "snapshot") && model && !isConventional,
    ),
    ({ model }) => model!.toLowerCase(),
  );
  const conventional = new Set(
    sites.flatMap((site) => (site.role === "model" && site.isConventional && site.parents ? [site.name] : [])),
  );
  return sites.map((site) => {
    if (!site.isConventional || site.role === "base") return site;
    // Two classes of one name may each have a table, so only a mapping from outside renames a class's.
    const named = given
      .get(site.model?.toLowerCase() ?? "")
      ?.find((other) => !other.parents || !conventional.has(site.name));
    return named ? { ...site, name: named.name } : site;
  });
}

/** Conventions can be configured, so a model's name also fits a table that differs in its case or its number. */
function looseName(name: string): string {
  return pluralOf(name.replaceAll("_", "")).toLowerCase();
}

type Classes = Map<string | undefined, IndexedTableSite[]>;

function joinTable(
  view: IndexView,
  history: TableHistory | undefined,
  mapped: IndexedTableSite[],
  classes: Classes,
): Table {
  const [model] = sortByWeight(mapped, ({ changes, parents }) => changes.length + Number(parents !== undefined));
  const { created, columns = [], sites = [], ended } = history ?? {};
  const declaring = model && model.changes.length > 0 ? model : undefined;
  const site = (created?.role === "snapshot" ? created : (declaring ?? created)) ?? model ?? sites[0]!;
  const models = [...mapped, ...sites.filter(({ role }) => role === "snapshot")].flatMap((each) =>
    each.model ? [{ name: each.model, site: each }] : [],
  );
  const table: Table = {
    name: history?.name ?? site.name,
    site,
    sites: [...sites, ...mapped],
    created,
    ended: model && (declaring || !model.isConventional) ? undefined : ended,
    models,
    columns,
    onlyInModel: [],
  };
  const declared = model ? columnsOfModel(model, classes, new Set()) : [];
  const plain = (name: string): string =>
    name
      .replaceAll("_", "")
      .toLowerCase()
      .replace(/(?<=.)id$/, "");
  const known = new Set(columns.map(({ name }) => plain(name)));
  const lacking = declared.filter(({ name }) => !known.has(plain(name)));
  if (created && !ended) table.onlyInModel = lacking;
  else if (declared.length > 0) table.columns = ended ? declared : [...lacking, ...columns];
  else if (!created && model && !model.parents) table.columns = [...propertiesOf(view, table), ...columns];
  return { ...table, site: { ...site, name: table.name } };
}

function columnsOfModel(model: IndexedTableSite, classes: Classes, seen: Set<IndexedTableSite>): TableColumn[] {
  seen.add(model);
  const inherited = (model.parents ?? []).flatMap((name) => {
    const base = classes.get(name)?.find((each) => each.role === "base" && !seen.has(each));
    return base ? columnsOfModel(base, classes, seen) : [];
  });
  const own = model.changes.filter(({ type }) => type === undefined || !classes.has(type));
  const all = [...inherited, ...own.map(({ to, line }) => ({ name: to!, path: model.path, line }))];
  return [...new Map(all.map((column) => [column.name, column])).values()];
}

/** A plain class that is mapped from outside has a column for each property, apart from its collections. */
function propertiesOf(view: IndexView, table: Table): TableColumn[] {
  const [type] = modelEntities(view, table);
  return (type ? entitiesOfFile(view.database, fileIdOf(type.key)) : [])
    .filter(
      ({ kind, name, qualifiedName }) => kind === "property" && qualifiedName === `${type!.qualifiedName}.${name}`,
    )
    .filter(({ signature }) => !/\b(?:virtual|static)\b|</.test(signature))
    .map(({ name, path, startLine }) => ({ name, path, line: startLine }));
}

/** Returns the migrations that have changed a table since it was created, the latest first. */
export function laterMigrations({ sites, created }: Table): IndexedTableSite[] {
  const first = created?.role === "snapshot" ? sites.find(({ role }) => role === "create") : created;
  return sites
    .slice(first ? sites.indexOf(first) + 1 : 0)
    .filter((site) => site.role !== "model" && isMigration(site))
    .reverse();
}
