/** Finds a file's settings and tables through the frameworks that it may use. */

import { lineFinder } from "../../lines.ts";
import type { Framework } from "../frameworks.ts";
import { findSettingSites } from "./setting-sites.ts";
import type { Site, SiteSource } from "./site.ts";
import { findTableSites } from "./table-sites.ts";

/** Returns the sites in source order. Where two rules find the same one, the one with more to say counts. */
export function findSites(file: Omit<SiteSource, "lineAt">, used: Framework[]): Site[] | undefined {
  if (!used.some(({ settings, tables }) => settings ?? tables)) return undefined;
  const source = { ...file, lineAt: lineFinder(file.text) };
  const found = used.flatMap(({ settings, tables }): Site[] => [
    ...(settings ? findSettingSites(source, settings) : []),
    ...(tables ? findTableSites(source, tables) : []),
  ]);
  const distinct = new Map<string, Site>();
  for (const [at, site] of found.entries()) {
    const isChange = site.kind === "table" && site.role !== "model" && site.role !== "base";
    const key = isChange ? String(at) : `${site.kind} ${site.line} ${site.name}`;
    if (!distinct.has(key) || weightOf(site) > weightOf(distinct.get(key)!)) distinct.set(key, site);
  }
  return [...distinct.values()].sort((left, right) => left.line - right.line);
}

function weightOf(site: Site): number {
  if (site.kind === "table") return site.changes.length;
  return Number(site.role === "read") * 2 + Number(site.value !== undefined);
}
