/** Decides when a name means a setting or a table, and describes one in a line. */

import type { IndexedEntity } from "../../index/entity-table.ts";
import { entityOfSite, type IndexedSettingSite, type IndexedSite, sitesOfFile } from "../../index/site-table.ts";
import type { IndexedFile } from "../../index/snapshot.ts";
import type { IndexView } from "../../index/view.ts";
import { siteKey } from "../../parse/frameworks/data/site.ts";
import { pluralise } from "../../util/format.ts";
import { type Setting, settingNamed } from "./settings.ts";
import { modelEntities, type Table, tableNamed, tablesOfModel } from "./tables.ts";
import { isProductRole } from "./uses.ts";

/** These only repeat a name that the setting's or the table's answer has. */
const NO_DEFINITIONS = new Set(["key", "section", "statement", "table", "element", "rule"]);
const PREFIX = /^(table|setting)[: ] *(\S+)$/;

/** Returns what a name means, given the definitions that have it. `table NAME` and `setting NAME` leave no doubt. */
export function withSettingsAndTables(view: IndexView, written: string, definitions: IndexedEntity[]): IndexedEntity[] {
  const [, kind, name = written] = PREFIX.exec(written) ?? [];
  const setting = kind === "table" ? undefined : settingNamed(view, name);
  const table =
    kind === "setting"
      ? undefined
      : (tableNamed(view, name) ?? (kind || definitions.length === 0 ? tablesOfModel(view, name)[0] : undefined));
  if (!setting && !table) return definitions;
  const found = [setting && entityOfSetting(setting), table && entityOfTable(table)].filter(
    (each) => each !== undefined,
  );
  if (kind) return found;
  const models = table ? modelEntities(view, table) : [];
  // A model that has its table's name is the code that was asked for, and its answer describes the table.
  if (definitions.some(({ key, name: own }) => own === name && models.some((model) => model.key === key)))
    return definitions.filter(
      (each) => each.kind !== "statement" && (each.kind !== "table" || each.language !== "sql"),
    );
  const sites: IndexedSite[] = [...(setting?.sites ?? []), ...(table?.sites ?? [])];
  const others = definitions.filter(
    ({ kind, path, startLine, endLine }) =>
      !NO_DEFINITIONS.has(kind) &&
      !(
        /^(?:constant|variable|property)$/.test(kind) &&
        sites.some((site) => site.path === path && startLine <= site.line && site.line <= endLine)
      ),
  );
  const exact = found.filter((entity) => siteKey(entity.name) === siteKey(name));
  if (others.length === 0) return exact.length > 0 ? exact : found;
  if (exact.length === 0 || table?.ended || (!table && !isProductRole(setting!.site.fileRole))) return definitions;
  // A member can be asked for with its owner's name, so it does not make the bare name ambiguous.
  const rivals = others.filter(
    (each) => each.qualifiedName === name && isProductRole(view.snapshot.fileAt(each.path)!.role),
  );
  return [...exact, ...rivals];
}

/** Returns the setting or the table that a citation means: the one that it names, or else one that is declared there. */
export function siteAtLine(view: IndexView, file: IndexedFile, line: number, name?: string): IndexedEntity | undefined {
  const isNamed = (site: IndexedSite): boolean =>
    site.name === name ||
    (site.kind === "table" && tableNamed(view, name!)?.sites.some(({ key }) => key === site.key) === true);
  const site = sitesOfFile(view.database, file.id).find(
    (each) =>
      each.line === line &&
      each.role !== "revision" &&
      each.role !== "base" &&
      (name === undefined ? each.role !== "read" && each.role !== "set" : isNamed(each)),
  );
  return site && entityOfSite({ ...site, name: name ?? site.name });
}

/** Returns a file's sites of the setting or the table with this name. */
export function sitesNamed(view: IndexView, file: IndexedFile, name: string): IndexedEntity[] {
  const sites = sitesOfFile(view.database, file.id);
  const ofTable = sites.some(({ kind }) => kind === "table") ? (tableNamed(view, name)?.sites ?? []) : [];
  return sites
    .filter((site) => (site.kind === "setting" ? site.name === name : ofTable.some(({ key }) => key === site.key)))
    .map((site) => entityOfSite({ ...site, name }));
}

export function entityOfSetting(setting: Setting, site: IndexedSettingSite = setting.site): IndexedEntity {
  const values = setting.defaults.map(({ value }) => value);
  const own =
    site.value === undefined || site.role === "read" || site.role === "declare" ? [] : [`set here to ${site.value}`];
  return entityOfSite(
    site,
    ["setting", ...own, ...(values.length > 0 ? [`default ${values.join(" or ")}`] : [])].join(", "),
  );
}

export function entityOfTable(table: Table, site = table.site): IndexedEntity {
  const { name, columns, ended } = table;
  const names = columns.map((column) => column.name).join(", ");
  const state = ended ? `table that was ${ended.to ? `renamed to ${ended.to}` : "dropped"}` : "table";
  return entityOfSite(
    { ...site, name },
    columns.length > 0 ? `${state}, ${pluralise(columns.length, "column")}: ${names}` : state,
  );
}
