/** Stores and finds the sites of settings and tables. Their keys follow those of their file's entities. */

import { type SettingSite, type Site, siteKey, type TableSite } from "../parse/frameworks/data/site.ts";
import { plainEntity } from "../parse/reader.ts";
import { type Database, sql } from "../store/sqlite.ts";
import { entityKey, type IndexedEntity, KEYS_PER_FILE } from "./entity-table.ts";
import type { IndexedFile } from "./snapshot.ts";

interface SiteFile {
  key: number;
  path: string;
  language: string;
  fileRole: IndexedFile["role"];
}

export type IndexedSettingSite = SettingSite & SiteFile;
export type IndexedTableSite = TableSite & SiteFile;
export type IndexedSite = IndexedSettingSite | IndexedTableSite;

/** With a file's entities, this many fit in its range of keys. */
export const MAX_SITES = 30_000;

export function insertSites(database: Database, fileId: number, firstPosition: number, sites: Site[]): void {
  sites.forEach((site, at) => {
    const row = [entityKey(fileId, firstPosition + at), site.kind, siteKey(site.name), JSON.stringify(site)];
    sql(database, "INSERT INTO sites VALUES (?, ?, ?, ?)").run(row);
  });
}

export function deleteSites(database: Database, fileId: number): void {
  sql(database, "DELETE FROM sites WHERE key >= ? AND key < ?").run(entityKey(fileId, 0), entityKey(fileId + 1, 0));
}

export function sitesOfFile(database: Database, fileId: number): IndexedSite[] {
  return select(database, "key >= ? AND key < ?", entityKey(fileId, 0), entityKey(fileId + 1, 0));
}

/** Returns the sites of the settings with this name in any letter case and spelling, or of all settings. */
export function settingSites(database: Database, name?: string): IndexedSettingSite[] {
  return name === undefined
    ? select(database, "kind = 'setting'")
    : select(database, "kind = 'setting' AND name = ?", siteKey(name));
}

/** Returns the sites of the keys that are nested in this one. */
export function settingSitesBelow(database: Database, name: string): IndexedSettingSite[] {
  const prefix = siteKey(`${name}.`);
  // "/" is the character after ".".
  return select(database, "kind = 'setting' AND name > ? AND name < ?", prefix, `${prefix.slice(0, -1)}/`);
}

export function settingKeys(database: Database): string[] {
  return sql<string>(database, "SELECT min(body ->> 'name') FROM sites WHERE kind = 'setting' GROUP BY name")
    .pluck()
    .all();
}

export function tableSites(database: Database): IndexedTableSite[] {
  return select(database, "kind = 'table'");
}

/** Returns the entity that stands for a site. It has no passage, so the code around it keeps its text and its rank. */
export function entityOfSite(site: IndexedSite, signature = ""): IndexedEntity {
  const { key, path, kind, name, language, line, endLine } = site;
  return { key, path, ...plainEntity({ kind, name, signature, language, startLine: line, endLine }) };
}

export function siteEntityAt(database: Database, key: number): IndexedEntity | undefined {
  const [site] = select(database, "key = ?", key);
  return site && entityOfSite(site);
}

function select<Found extends IndexedSite>(database: Database, condition: string, ...values: unknown[]): Found[] {
  const rows = sql<SiteFile & { body: string }>(
    database,
    `SELECT key, path, language, role AS fileRole, body FROM sites JOIN files ON files.id = key / ${KEYS_PER_FILE}
     WHERE ${condition} ORDER BY path, key`,
  );
  return rows.all(values).map(({ body, ...file }) => ({ ...(JSON.parse(body) as Site), ...file }) as Found);
}
