/** Reports what the sites of a setting or a table say together. */

import type { IndexedEntity } from "../../index/entity-table.ts";
import type { IndexedSite, IndexedTableSite } from "../../index/site-table.ts";
import type { IndexView } from "../../index/view.ts";
import { type Setting, settingNamed } from "../../search/data/settings.ts";
import { laterMigrations, modelEntities, type Table, tableOfEntity } from "../../search/data/tables.ts";
import { entityAround, readersOf, type Uses, usersOf } from "../../search/data/uses.ts";
import { countTokens } from "../../tokens/count.ts";
import { formatCitation, formatNumber, oneLine, pluralise } from "../../util/format.ts";

interface PlaceReport {
  path: string;
  line: number;
  /** The definition around the line. */
  name?: string;
  /** A setting's value, or what a migration does. */
  detail?: string;
  /** Set when only the name is known to match. */
  likely?: boolean;
}

interface SettingReport {
  name: string;
  defaults: PlaceReport[];
  declarations: PlaceReport[];
  /** The values of deployments, profiles and templates such as `.env.example`. */
  values: PlaceReport[];
  readers: PlaceReport[];
  /** The number of files that may read it, and were not searched. */
  unread: number;
}

interface TableReport {
  name: string;
  /** Today's columns, after every migration. */
  columns: string[];
  /** Set when nothing in the project creates the table, so that it may have more columns. */
  isPartial?: boolean;
  onlyInModel: string[];
  /** The migration that dropped or renamed it. */
  ended?: PlaceReport;
  declarations: PlaceReport[];
  models: PlaceReport[];
  /** The latest comes first. */
  migrations: PlaceReport[];
  users: PlaceReport[];
  unread: number;
}

export interface DataReport {
  setting?: SettingReport;
  table?: TableReport;
  /** How many places of each list the text has room for. */
  listed?: number;
}

const MAX_DETAIL_LENGTH = 100;
const MIN_LISTED_PLACES = 1;
const MAX_LISTED_PLACES = 200;

/** Returns the report of the setting or the table that an entity stands for, which for other code is empty. */
export function reportData(view: IndexView, entity: IndexedEntity, tokens: number): DataReport {
  const setting = entity.kind === "setting" ? settingNamed(view, entity.name) : undefined;
  const table = setting ? undefined : tableOfEntity(view, entity);
  if (!setting && !table) return {};
  const report = {
    setting: setting && reportSetting(view, setting),
    table: table && reportTable(view, table),
    listed: MAX_LISTED_PLACES,
  };
  while (report.listed > MIN_LISTED_PLACES && countTokens(describeData(report).join("\n")) > tokens)
    report.listed = Math.max(MIN_LISTED_PLACES, Math.floor(report.listed * 0.7));
  return report;
}

/** Returns where a note on the setting or the table may be anchored, since the site that stands for it can change. */
export function anchorsOf({ setting, table }: DataReport): { path: string; name: string }[] {
  const places = setting
    ? [setting.declarations, setting.values, setting.readers]
    : table
      ? [table.declarations, table.models, table.migrations]
      : [];
  return [...new Set(places.flat().map(({ path }) => path))].map((path) => ({ path, name: (setting ?? table)!.name }));
}

function reportSetting(view: IndexView, setting: Setting): SettingReport {
  const withRole = (...roles: string[]): PlaceReport[] =>
    setting.sites.filter(({ role }) => roles.includes(role)).map((site) => placeOf(view, site, site.value));
  const readers = readersOf(view, setting);
  return {
    name: setting.name,
    defaults: setting.defaults.map((site) => placeOf(view, site, site.value)),
    declarations: withRole("declare").map(({ path, line }) => ({ path, line })),
    values: withRole("example", "set"),
    readers: placesOf(view, readers),
    unread: readers.unread,
  };
}

function reportTable(view: IndexView, table: Table): TableReport {
  const { name, columns, onlyInModel, ended, sites, created } = table;
  const migrations = laterMigrations(table);
  const isDeclaration = (site: IndexedTableSite): boolean =>
    !migrations.includes(site) && (site.role === "create" || site.role === "snapshot");
  const users = usersOf(view, table);
  return {
    name,
    columns: columns.map((column) => column.name),
    isPartial: created ? undefined : true,
    onlyInModel: onlyInModel.map((column) => column.name),
    ended: ended && placeOf(view, ended, describeChange(ended)),
    declarations: sites.filter(isDeclaration).map((site) => placeOf(view, site)),
    models: modelEntities(view, table).map(({ path, startLine, qualifiedName }) => {
      view.cite(path);
      return { path, line: startLine, name: qualifiedName };
    }),
    migrations: migrations.map((site) => placeOf(view, site, describeChange(site))),
    users: placesOf(view, users),
    unread: users.unread,
  };
}

function describeChange({ role, name, to, changes }: IndexedTableSite): string {
  if (role === "rename") return `renames ${name} to ${to}`;
  if (role !== "alter") return `${role}s ${name}`;
  // One call may stand for a column under either of two names.
  const shown = changes.filter(({ from }, at) => from !== `${changes[at - 1]?.from}_id`);
  return shown
    .map(({ from, to }) => (from && to ? `renames ${from} to ${to}` : from ? `drops ${from}` : `adds ${to}`))
    .join(", ");
}

function placeOf(view: IndexView, { path, line }: IndexedSite, detail?: string): PlaceReport {
  view.cite(path);
  return { path, line, detail };
}

function placesOf(view: IndexView, { found }: Uses): PlaceReport[] {
  return found.map(({ file, line, certain }, at) => {
    view.cite(file.path);
    const around = at < MAX_LISTED_PLACES ? entityAround(view, file, line) : undefined;
    return {
      path: file.path,
      line,
      name: around?.kind === "chunk" ? undefined : around?.qualifiedName,
      likely: certain ? undefined : true,
    };
  });
}

export function describeData({ setting, table, listed = 0 }: DataReport): string[] {
  return setting ? settingLines(setting, listed) : table ? tableLines(table, listed) : [];
}

function settingLines({ defaults, declarations, values, readers, unread }: SettingReport, limit: number): string[] {
  return [
    ...(defaults.length > 0
      ? placeLines("Default", defaults, limit)
      : ["Default: none is written where it is declared or read."]),
    ...placeLines("Declared", declarations, limit),
    ...placeLines("Set", values, limit),
    ...placeLines("Read", readers, limit),
    ...(readers.length > 0
      ? []
      : ["Read: unknown (no code names it, but a framework or a computed name may read it)."]),
    ...unreadLines(unread),
  ];
}

function tableLines(table: TableReport, limit: number): string[] {
  const { name, columns, isPartial, onlyInModel, ended } = table;
  const count = pluralise(columns.length, "column");
  const state = ended ? `had ${count}` : isPartial ? `has at least ${count}` : `has ${count} today`;
  return [
    columns.length > 0
      ? `The table ${name} ${state}: ${columns.join(", ")}`
      : `The columns of the table ${name} are unknown.`,
    ...(isPartial ? ["No schema or migration that creates it was found."] : []),
    ...(onlyInModel.length > 0 ? [`Only its model has: ${onlyInModel.join(", ")}`] : []),
    ...placeLines("It no longer exists", ended ? [ended] : [], limit),
    ...placeLines("Created", table.declarations, limit),
    ...placeLines("Model", table.models, limit),
    ...placeLines("Later migrations, the latest first", table.migrations, limit),
    ...placeLines("Named in queries", table.users, limit),
    ...unreadLines(table.unread),
  ];
}

function placeLines(title: string, places: PlaceReport[], limit: number): string[] {
  const lines = places.slice(0, limit).map(({ path, line, name, detail, likely }) => {
    const citation = name ? formatCitation(name, path, line) : `#${path}:${line}`;
    return [citation, detail && oneLine(detail, MAX_DETAIL_LENGTH), likely && "(likely)"].filter(Boolean).join(" ");
  });
  if (places.length > limit) lines.push(`…and ${formatNumber(places.length - limit)} more. Raise max_tokens for them.`);
  return lines.length > 1
    ? [`${title}:`, ...lines.map((line) => `  ${line}`)]
    : lines.map((line) => `${title}: ${line}`);
}

function unreadLines(unread: number): string[] {
  return unread > 0 ? [`${pluralise(unread, "more file")} may name it, and went unread.`] : [];
}
