/** Recognises code that is kept only for compatibility, by its path. */

import type { Snapshot } from "../index/snapshot.ts";
import { getOrCreate } from "../util/collections.ts";
import type { Question } from "./question.ts";

const LEGACY = /(?:^|[/_.-])(deprecat|legacy|compat|obsolete)[a-z]*(?=[/_.-]|$)/i;
const VERSIONED = /^((?:[^/]*\/)*?)v(\d+)\/(.*)$/;

const newestVersions = new WeakMap<Snapshot, Map<string, number>>();

/** Tells whether a path, unless asked for, is in `legacy` or the like, or in `v1` beside a `v2` or unversioned copy. */
export function isSuperseded(snapshot: Snapshot, path: string, { text }: Question): boolean {
  const isAsked = (word: string): boolean => new RegExp(`\\b${word}`, "i").test(text);
  const legacy = LEGACY.exec(path)?.[1];
  if (legacy !== undefined) return !isAsked(legacy);
  const [, parent = "", version, rest] = VERSIONED.exec(path) ?? [];
  if (version === undefined || isAsked(`v${version}`)) return false;
  const newest = getOrCreate(newestVersions, snapshot, () => newestIn(snapshot));
  return Number(version) < newest.get(parent)! || snapshot.fileAt(parent + rest) !== undefined;
}

/** Maps each folder that holds versions to the newest of them. */
function newestIn(snapshot: Snapshot): Map<string, number> {
  const newest = new Map<string, number>();
  for (const { path } of snapshot.files.values()) {
    const [, parent = "", version] = VERSIONED.exec(path) ?? [];
    if (version !== undefined) newest.set(parent, Math.max(Number(version), newest.get(parent) ?? 0));
  }
  return newest;
}
