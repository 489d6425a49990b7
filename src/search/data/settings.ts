/** Joins the sites of each setting: where it is declared, what it defaults to, and who reads it. */

import { type IndexedSettingSite, settingSites } from "../../index/site-table.ts";
import type { IndexView } from "../../index/view.ts";
import { siteKey } from "../../parse/frameworks/data/site.ts";
import { groupBy, sortByWeight } from "../../util/collections.ts";
import { isProductRole } from "./uses.ts";

export interface Setting {
  name: string;
  /** The site that stands for the setting: its declaration, or else its first read. */
  site: IndexedSettingSite;
  /** All its sites, the most telling first. */
  sites: IndexedSettingSite[];
  /** One site for each value that the product's code falls back to. */
  defaults: IndexedSettingSite[];
}

/** Returns the settings that the product declares or reads, those with the most sites first. */
export function listSettings(view: IndexView): Setting[] {
  const isOwn = ({ role, fileRole }: IndexedSettingSite): boolean => role !== "set" && isProductRole(fileRole);
  const settings = joinSites(settingSites(view.database)).filter(({ sites }) => sites.some(isOwn));
  return sortByWeight(settings, ({ sites }) => sites.length);
}

/** Returns the setting with this name. Another letter case counts only if no setting has this one. */
export function settingNamed(view: IndexView, name: string): Setting | undefined {
  const found = joinSites(settingSites(view.database, name).filter(({ path }) => !view.volatileFiles.has(path)));
  return found.find((setting) => siteKey(setting.name) === siteKey(name)) ?? found[0];
}

function joinSites(all: IndexedSettingSite[]): Setting[] {
  return [...groupBy(all, ({ name }) => siteKey(name)).values()].map((group) => {
    const sites = sortByWeight(group, weightOf);
    const withDefault = sites.filter(
      ({ role, value, fileRole }) =>
        value !== undefined && isProductRole(fileRole) && (role === "declare" || role === "read"),
    );
    const defaults = [...groupBy(withDefault, ({ value }) => value!.replace(/["']/g, "")).values()].map(
      ([first]) => first!,
    );
    return { name: sites[0]!.name, site: sites[0]!, sites, defaults };
  });
}

function weightOf({ role, value, fileRole, language }: IndexedSettingSite): number {
  // Scripts and deployments read a setting only to pass it on.
  const isPassedOn = role === "read" && (language === "bash" || (language === "yaml" && value === undefined));
  const byRole = { declare: 6, read: isPassedOn ? 2 : 4, example: 3, set: 0 }[role];
  return Number(isProductRole(fileRole)) * 10 + byRole + Number(value !== undefined) / 2;
}
