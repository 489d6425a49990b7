/** Locates the default data folder, and the ones that earlier versions used on Windows. */

import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import envPaths from "env-paths";
import { tryOrUndefined } from "../util/errors.ts";
import { namesIn } from "../util/files.ts";

/**
 * Returns the data folder for when `CODE_MEMORY_HOME` is not set. On Windows it lies outside AppData, because a packaged
 * app such as Claude Desktop has its servers' writes there redirected to a private copy, which no other editor sees.
 */
export function defaultDataFolder(platform = process.platform): string {
  return platform === "win32" ? join(homedir(), ".code-memory") : envPaths("code-memory", { suffix: "" }).data;
}

/** Lists the existing folders whose contents belong in `home`: the former default, and packaged apps' copies of it. */
export function formerDataFolders(home: string, platform = process.platform): string[] {
  if (platform !== "win32" || home !== defaultDataFolder(platform)) return [];
  const local = process.env.LOCALAPPDATA || join(homedir(), "AppData", "Local");
  const packages = tryOrUndefined(() => namesIn(join(local, "Packages"))) ?? [];
  return [local, ...packages.map((name) => join(local, "Packages", name, "LocalCache", "Local"))]
    .map((folder) => join(folder, "code-memory", "Data"))
    .filter((folder) => existsSync(folder));
}
