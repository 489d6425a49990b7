/** Caches the latest map in memory and beside the index, so that a one-off command need not load the graph. */

import { readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { readMeta } from "../../index/database.ts";
import { generationOf } from "../../index/file-table.ts";
import { isComplete, scanState } from "../../index/scan-state.ts";
import { packagePath } from "../../process/package.ts";
import type { Database } from "../../store/sqlite.ts";
import { getOrCreate } from "../../util/collections.ts";
import { tryOrUndefined } from "../../util/errors.ts";
import { contentHash } from "../../util/hash.ts";

const latest = new WeakMap<Database, Map<string, { key: string; value: unknown }>>();

/** Returns what `name` holds for this index generation and variant, computing it on a miss. A partial scan's is not cached. */
export function cachedBesideIndex<Result>(
  database: Database,
  name: string,
  variant: string,
  compute: () => Result,
): Result {
  if (!isComplete(scanState(database))) return compute();
  // Every build rewrites this file, and another build may compute a different map.
  const build = statSync(packagePath("dist", "index-format")).mtimeMs;
  const key = [readMeta(database, "id"), generationOf(database), variant, build].join(" ");
  const entries = getOrCreate(latest, database, () => new Map());
  if (entries.get(name)?.key !== key) {
    const path = join(dirname(database.name), `${name}.cache`);
    entries.set(name, { key, value: load(path, key) ?? save(path, key, compute()) });
  }
  return entries.get(name)!.value as Result;
}

/** The first line is a hash of the key and the rest, so a file that is outdated, corrupt or truncated is ignored. */
function load(path: string, key: string): unknown {
  const [hash, json = ""] = tryOrUndefined(() => readFileSync(path, "utf8"))?.split("\n") ?? [];
  return hash === contentHash(key + json) ? tryOrUndefined(() => JSON.parse(json)) : undefined;
}

function save(path: string, key: string, map: unknown): unknown {
  const json = JSON.stringify(map);
  // A full disk costs only the time to compute the map again.
  tryOrUndefined(() => writeFileSync(path, `${contentHash(key + json)}\n${json}`, { mode: 0o600 }));
  return map;
}
