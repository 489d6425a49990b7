/** Reads git's configuration files as git does, with those that `[include]` and `[includeIf]` name. */

import { homedir } from "node:os";
import { basename, dirname, join, resolve, sep } from "node:path";
import ignore from "ignore";
import { expandHome } from "../config/settings.ts";
import { readRulesFile } from "./bytes.ts";
import { resolveLinks } from "./identity.ts";
import { forbiddenReason } from "./names.ts";

export interface GitConfig {
  /** The last value of each key. Sections and names are in lower case. */
  values: Map<string, string>;
  /** The files that decided the values. They need not exist. */
  files: string[];
}

/** Git stops at the same depth. */
const MAX_INCLUDE_DEPTH = 10;
/** Files that include each other several times would otherwise be read without end. */
const MAX_FILES = 100;
const STATEMENT =
  /^[ \t]*(?:\[([\w.-]+)(?:[ \t]+"((?:[^"\\\n]|\\.)*)")?\][ \t]*)?(?:([a-z][\w-]*)[ \t]*(?:=((?:"(?:[^"\\\n]|\\[\s\S])*"|\\[\s\S]|[^"\\\n#;])*))?)?/gim;
const ESCAPES: Record<string, string> = { "\n": "", n: "\n", t: "\t", b: "\b" };
const REMOTE_URL = "hasconfig:remote.*.url:";

export function userGitFolder(): string {
  return join(process.env.XDG_CONFIG_HOME || join(homedir(), ".config"), "git");
}

/** `sharedFolder` differs from `gitFolder` in a linked worktree. */
export function readGitConfig(gitFolder: string, sharedFolder: string): GitConfig {
  const { GIT_CONFIG_GLOBAL, GIT_CONFIG_SYSTEM, GIT_CONFIG_NOSYSTEM } = process.env;
  const config: GitConfig = { values: new Map(), files: [] };
  const own = join(sharedFolder, "config");

  const holds = (condition: string, file: string): boolean => {
    if (condition.startsWith(REMOTE_URL)) {
      const urls = parseConfig(readRulesFile(own)).filter(([key]) => /^remote\..*\.url$/.test(key));
      return urls.some(([, url]) => matchesGlob(condition.slice(REMOTE_URL.length), url));
    }
    const [, keyword, pattern = ""] = /^(gitdir|gitdir\/i|onbranch):(.*)/.exec(condition) ?? [];
    if (keyword !== "onbranch") return keyword !== undefined && isGitFolder(pattern, file, keyword === "gitdir/i");
    config.files.push(join(gitFolder, "HEAD"));
    const branch = /^ref: refs\/heads\/(.+)/.exec(readRulesFile(join(gitFolder, "HEAD")))?.[1];
    return branch !== undefined && matchesGlob(pattern, branch);
  };
  const isGitFolder = (pattern: string, file: string, ignoreCase: boolean): boolean => {
    const expanded = pattern.replace(/^[~.](?=\/)/, (start) => resolveLinks(start === "~" ? homedir() : dirname(file)));
    const glob = expanded.replaceAll(sep, "/").replace(/^(?!\/|[a-z]:)/i, "**/");
    return matchesGlob(glob, resolveLinks(gitFolder).replaceAll(sep, "/"), ignoreCase);
  };
  const read = (file: string, depth: number): void => {
    if (depth > MAX_INCLUDE_DEPTH || config.files.length >= MAX_FILES) return;
    // People keep their dotfiles behind links.
    const real = resolveLinks(file);
    if (forbiddenReason(real, basename(real), false)) return;
    config.files.push(real);
    for (const [key, value] of parseConfig(readRulesFile(real))) {
      config.values.set(key, value);
      const condition = /^includeif\.(.*)\.path$/.exec(key)?.[1];
      if (key === "include.path" || (condition !== undefined && holds(condition, real)))
        read(resolve(dirname(file), expandHome(value)), depth + 1);
    }
  };

  const system = isTrue(GIT_CONFIG_NOSYSTEM) ? [] : [GIT_CONFIG_SYSTEM ?? "/etc/gitconfig"];
  const user = GIT_CONFIG_GLOBAL
    ? [GIT_CONFIG_GLOBAL]
    : [join(userGitFolder(), "config"), join(homedir(), ".gitconfig")];
  for (const file of [...system, ...user, own]) read(resolve(file), 0);
  if (isTrue(config.values.get("extensions.worktreeconfig"))) read(join(gitFolder, "config.worktree"), 0);
  return config;
}

export function isTrue(value: string | undefined): boolean {
  return /^(?:true|yes|on|1)$/i.test(value ?? "");
}

/** Returns the settings in their order. A key with no value is true. */
function parseConfig(text: string): [key: string, value: string][] {
  let section = "";
  return [...text.matchAll(STATEMENT)].flatMap(([, header, subsection, name, value = "true"]): [string, string][] => {
    if (header) section = header.toLowerCase() + (subsection ? `.${subsection.replace(/\\(.)/g, "$1")}` : "");
    const unescaped = value.trim().replace(/"|\\(.)/gs, (_, escaped = "") => ESCAPES[escaped] ?? escaped);
    return name ? [[`${section}.${name.toLowerCase()}`, unescaped]] : [];
  });
}

/** Matches the whole text with git's wildcards. A final slash stands for all that is below. */
function matchesGlob(glob: string, text: string, ignoreCase = false): boolean {
  // An ignore pattern would match all below a folder too, which the last name rules out.
  const whole = (path: string): string => `${path.replace(/\/+/g, "/").replace(/^\//, "")}/\u{ffff}`;
  return ignore({ ignoreCase, allowRelativePaths: true })
    .add(`/${whole(glob.replace(/\/$/, "/**"))}`)
    .ignores(whole(text));
}
