/** Finds the native addons that hold Chroma's server, and remembers those that this machine cannot load. */

import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { tryOrUndefined } from "../../util/errors.ts";
import { readJsonFile, writeJsonFile } from "../../util/files.ts";

export interface Addon {
  path: string;
  version: string;
}

type Failures = Record<string, { reason: string; at: number }>;

/** The first is the client's own dependency, and the second an alias of ours for glibc before 2.39. */
const NAME_SUFFIXES: Partial<Record<NodeJS.Platform, string[]>> = {
  darwin: [""],
  linux: ["-gnu", "-gnu-glibc234"],
  win32: ["-msvc"],
};

/** An upgrade of the system can make an addon loadable. */
const FAILURE_TTL_MS = 7 * 24 * 60 * 60 * 1000;

/** Lists this platform's installed addons, newest first. */
export function installedAddons(): Addon[] {
  const ours = createRequire(import.meta.url);
  const clients = createRequire(ours.resolve("chromadb"));
  return (NAME_SUFFIXES[process.platform] ?? []).flatMap((suffix) => {
    const name = `chromadb-js-bindings-${process.platform}-${process.arch}${suffix}`;
    return findAddon(clients, name) ?? findAddon(ours, name) ?? [];
  });
}

/** Returns why the addon did not load, or undefined if it has not failed lately. */
export function loadFailure(folder: string, addon: Addon): string | undefined {
  const failure = readJsonFile<Failures>(failuresPath(folder))?.[addon.version];
  return failure && Date.now() - failure.at < FAILURE_TTL_MS ? failure.reason : undefined;
}

export function recordLoadFailure(folder: string, addon: Addon, reason: string): void {
  const path = failuresPath(folder);
  writeJsonFile(path, { ...readJsonFile<Failures>(path), [addon.version]: { reason, at: Date.now() } });
}

export function failuresPath(folder: string): string {
  return join(folder, "failed-addons.json");
}

function findAddon(require: NodeJS.Require, name: string): Addon | undefined {
  return tryOrUndefined(() => {
    const path = require.resolve(name);
    return { path, version: (require(join(dirname(path), "package.json")) as { version: string }).version };
  });
}
