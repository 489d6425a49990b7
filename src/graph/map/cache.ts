/** Caches the latest map in memory and beside the index, so that a one-off command need not load the graph. */

import { readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { readMeta } from "../../index/database.ts";
import { generationOf } from "../../index/file-table.ts";
import { isComplete, scanState } from "../../index/scan-state.ts";
import { packagePath } from "../../process/package.ts";
import type { Database } from "../../store/sqlite.ts";
import { tryOrUndefined } from "../../util/errors.ts";
import { contentHash } from "../../util/hash.ts";

const latest = new WeakMap<Database, { key: string; map: unknown }>();

/** Returns the map for this index generation and resolution, computing it on a miss. A partial scan's is not cached. */
export function cachedMap<Result>(database: Database, resolution: number, compute: () => Result): Result {
  if (!isComplete(scanState(database))) return compute();
  // Every build rewrites this file, and another build may compute a different map.
  const build = statSync(packagePath("dist", "index-format")).mtimeMs;
  const key = [readMeta(database, "id"), generationOf(database), resolution, build].join(" ");
  if (latest.get(database)?.key !== key) {
    const path = join(dirname(database.name), "map.cache");
    latest.set(database, { key, map: load(path, key) ?? save(path, key, compute()) });
  }
  return latest.get(database)!.map as Result;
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
