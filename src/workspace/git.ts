/** Reads git's own files about a checkout. Git is not run, as it may be missing. */

import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { expandHome } from "../config/settings.ts";
import { readRulesFile } from "./bytes.ts";
import { isTrue, readGitConfig, userGitFolder } from "./git-config.ts";
import { resolveLinks } from "./identity.ts";

export interface GitSettings {
  ignoreCase: boolean;
  /** The user's global ignore file and the repository's `info/exclude`, the stronger last. */
  excludeFiles: string[];
  /** The configuration files that decided all this. */
  configFiles: string[];
}

/** Returns the nearest folder at or above `folder` that is the top of a checkout. */
export function findCheckoutRoot(folder: string): string | undefined {
  if (existsSync(join(folder, ".git"))) return folder;
  const parent = dirname(folder);
  return parent === folder ? undefined : findCheckoutRoot(parent);
}

/** Tells whether `git worktree add` made the checkout. A submodule's `.git` file points into `modules` instead. */
export function isLinkedWorktree(checkout: string): boolean {
  return /[\\/]worktrees[\\/][^\\/]+$/.test(gitFolderOf(checkout));
}

export function gitSettings(checkout: string): GitSettings {
  const gitFolder = gitFolderOf(checkout);
  const shared = resolve(gitFolder, readRulesFile(join(gitFolder, "commondir")).trim());
  const { values, files } = readGitConfig(gitFolder, shared);
  const globalFile = values.get("core.excludesfile") ?? join(userGitFolder(), "ignore");
  return {
    ignoreCase: isTrue(values.get("core.ignorecase")),
    excludeFiles: [resolve(checkout, expandHome(globalFile)), join(shared, "info", "exclude")].map(resolveLinks),
    configFiles: files,
  };
}

export function gitFolderOf(checkout: string): string {
  const pointer = /^gitdir: (.+)/.exec(readRulesFile(join(checkout, ".git")));
  return resolve(checkout, pointer?.[1]?.trim() ?? ".git");
}
