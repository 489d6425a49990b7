/** Reads git's own files about a checkout. Git is not run: it may be missing, and it obeys a project's config. */

import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { expandHome } from "../config/settings.ts";
import { readRulesFile } from "./bytes.ts";
import { resolveLinks } from "./identity.ts";

export interface GitSettings {
  ignoreCase: boolean;
  /** The user's global ignore file and the repository's `info/exclude`, the stronger last. */
  excludeFiles: string[];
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
  const userFolder = join(process.env.XDG_CONFIG_HOME || join(homedir(), ".config"), "git");
  // People keep their dotfiles behind links.
  const config = [join(userFolder, "config"), join(homedir(), ".gitconfig"), join(shared, "config")]
    .map((path) => readRulesFile(resolveLinks(path)))
    .join("\n");
  const globalFile = coreSetting(config, "excludesfile") ?? join(userFolder, "ignore");
  return {
    ignoreCase: /^(?:true|yes|on|1)$/i.test(coreSetting(config, "ignorecase") ?? ""),
    excludeFiles: [resolve(checkout, expandHome(globalFile)), join(shared, "info", "exclude")].map(resolveLinks),
  };
}

function gitFolderOf(checkout: string): string {
  const pointer = /^gitdir: (.+)/.exec(readRulesFile(join(checkout, ".git")));
  return resolve(checkout, pointer?.[1]?.trim() ?? ".git");
}

/** Returns the last value that a `[core]` section gives to `name`. */
function coreSetting(config: string, name: string): string | undefined {
  let inCore = false;
  let value: string | undefined;
  for (const line of config.split("\n").map((line) => line.trim())) {
    if (line.startsWith("[")) inCore = /^\[core\]/i.test(line);
    const setting = inCore ? /^(\w+)\s*=\s*(?:"([^"]*)"|([^#;]*))/.exec(line) : null;
    if (setting?.[1]?.toLowerCase() === name) value = (setting[2] ?? setting[3] ?? "").trim().replaceAll("\\\\", "\\");
  }
  return value;
}
