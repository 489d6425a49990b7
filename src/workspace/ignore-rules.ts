/** Applies the ignore files in force in one folder: git's, and `.memignore` files, which overrule them. */

import { existsSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import ignore, { type Ignore } from "ignore";
import { memoise } from "../util/collections.ts";
import { baseName, parentOf } from "../util/paths.ts";
import { readRulesFile } from "./bytes.ts";
import { findCheckoutRoot, gitSettings } from "./git.ts";
import { ignoresCaseIn } from "./letter-case.ts";
import { REASON } from "./skip.ts";

export interface IgnoreRules {
  /** In both lists the deepest file, which has the last word, comes first. */
  git: IgnoreFile[];
  memignore: IgnoreFile[];
  ignoreCase: boolean;
}

interface IgnoreFile {
  patterns: Ignore;
  reason: string;
  /** The path from this file's folder down to the folder being walked. It is empty or ends in a slash. */
  prefix: string;
  /** The `!` patterns that spell out folders, split at their slashes. */
  reincluded: string[][];
  ignoreCase: boolean;
}

/** Returns the rules that files above a workspace's root set for it, as in a package of a monorepo. */
export function rulesAbove(root: string): IgnoreRules {
  const none = { git: [], memignore: [], ignoreCase: ignoresCaseIn(root) };
  let folder = findCheckoutRoot(root);
  if (folder === undefined || folder === root) return none;
  let rules: IgnoreRules = none;
  for (const name of relative(folder, root).split(sep)) {
    const isTop = rules === none;
    rules = addIgnoreFiles(rules, folder, [".gitignore", ".memignore", ...(isTop ? [".git"] : [])]);
    // Whoever opens an ignored folder wants it indexed, and it is no part of the project that ignores it.
    if (gitReason(rules, `${name}/`) !== undefined) return none;
    if (memignoreVerdict(rules, `${name}/`) === "ignored") rules = { ...rules, memignore: [] };
    rules = descend(rules, name);
    folder = join(folder, name);
  }
  // Nor do they hide all that is in it, as a dotfiles repository's `*` would.
  return gitReason(rules, "\u{10ffff}") === undefined ? rules : none;
}

/** Lists the files of rules above a workspace's root, and git's own. They need not exist. */
export function ruleFilesOutside(root: string): string[] {
  const checkout = findCheckoutRoot(root);
  if (checkout === undefined) return [];
  const { excludeFiles, configFiles } = gitSettings(checkout);
  const files = [...excludeFiles, ...configFiles];
  for (let folder = root; folder !== checkout; ) {
    folder = dirname(folder);
    files.push(join(folder, ".gitignore"), join(folder, ".memignore"), join(folder, ".gitattributes"));
  }
  return files;
}

/** Adds the ignore files among a folder's names. A nested repository starts afresh, as it does in git. */
export function addIgnoreFiles(rules: IgnoreRules, folder: string, names: string[]): IgnoreRules {
  let { git, memignore, ignoreCase } = rules;
  if (names.includes(".git")) {
    const settings = gitSettings(folder);
    ignoreCase = settings.ignoreCase;
    git = settings.excludeFiles.flatMap((path) => load(path, REASON.gitExclude, ignoreCase)).reverse();
  }
  if (names.includes(".gitignore")) git = [...load(join(folder, ".gitignore"), REASON.gitignore, ignoreCase), ...git];
  if (names.includes(".memignore")) {
    memignore = [...load(join(folder, ".memignore"), REASON.memignore, ignoreCase), ...memignore];
  }
  return { git, memignore, ignoreCase };
}

/** Returns the same rules as seen from a subfolder. */
export function descend(rules: IgnoreRules, name: string): IgnoreRules {
  const enter = (file: IgnoreFile): IgnoreFile => {
    const prefix = `${file.prefix}${name.normalize("NFC")}/`;
    if (!file.patterns.ignores(prefix)) return { ...file, prefix };
    // Another file overruled this one, which would go on to ignore everything in the folder for the folder's sake.
    const exception = `!/${prefix.replace(/[\\*?[\]]/g, "\\$&")}`;
    return { ...file, prefix, patterns: emptyPatterns(file.ignoreCase).add(file.patterns).add(exception) };
  };
  return { ...rules, git: rules.git.map(enter), memignore: rules.memignore.map(enter) };
}

/** Returns why git ignores `entry`, which is a name in the folder being walked, with a slash after a folder's. */
export function gitReason(rules: IgnoreRules, entry: string): string | undefined {
  const match = firstMatch(rules.git, entry);
  return match?.ignored ? match.file.reason : undefined;
}

export function memignoreVerdict(rules: IgnoreRules, entry: string): "ignored" | "included" | undefined {
  const match = firstMatch(rules.memignore, entry);
  return match && (match.ignored ? "ignored" : "included");
}

/** Tells whether `.memignore` leaves out a file, which need not exist. */
export function isMemignored(root: string, path: string): boolean {
  let [rules, folder] = [rulesAbove(root), root];
  return path.split("/").some((name, at, names) => {
    rules = addIgnoreFiles(rules, folder, [".memignore"]);
    const verdict = memignoreVerdict(rules, at < names.length - 1 ? `${name}/` : name);
    [rules, folder] = [descend(rules, name), join(folder, name)];
    return verdict === "ignored";
  });
}

/** Returns a test for whether the ignore files exclude a path, which need not exist. It reads each file once. */
export function ignoreTest(root: string): (path: string) => boolean {
  const isIgnored = (rules: IgnoreRules, entry: string): boolean =>
    (memignoreVerdict(rules, entry) ?? (gitReason(rules, entry) && "ignored")) === "ignored";
  /** The rules are undefined in a folder that is ignored. */
  const rulesIn: (folder: string) => IgnoreRules | undefined = memoise((folder) => {
    const outer = folder === "" ? rulesAbove(root) : rulesIn(parentOf(folder));
    if (!outer || (folder !== "" && isIgnored(outer, `${baseName(folder)}/`))) return undefined;
    const names = [".git", ".gitignore", ".memignore"].filter((name) => existsSync(join(root, folder, name)));
    return addIgnoreFiles(folder === "" ? outer : descend(outer, baseName(folder)), join(root, folder), names);
  });
  return (path) => {
    const rules = rulesIn(parentOf(path));
    return !rules || isIgnored(rules, baseName(path));
  };
}

/** Tells whether a `.memignore` line such as `!vendor/acme/` reaches into this folder. */
export function reincludesBelow(rules: IgnoreRules, name: string): boolean {
  return rules.memignore.some((file) => {
    if (file.reincluded.length === 0) return false;
    const folder = `${file.prefix}${name.normalize("NFC")}/`;
    const depth = folder.split("/").length - 1;
    return file.reincluded.some((parts) => {
      if (parts.length <= depth && !parts.includes("**")) return false;
      const anyDepth = parts.indexOf("**");
      const leading = parts.slice(0, anyDepth < 0 ? depth : Math.min(depth, anyDepth));
      return emptyPatterns(file.ignoreCase)
        .add(`/${leading.join("/")}/`)
        .ignores(folder);
    });
  });
}

function firstMatch(files: IgnoreFile[], entry: string): { file: IgnoreFile; ignored: boolean } | undefined {
  for (const file of files) {
    const { ignored, unignored } = file.patterns.test(file.prefix + entry.normalize("NFC"));
    if (ignored || unignored) return { file, ignored };
  }
  return undefined;
}

/** Returns an empty list for a file with no patterns. Accents are composed, since macOS stores names either way. */
function load(path: string, reason: string, ignoreCase: boolean): IgnoreFile[] {
  const lines = readRulesFile(path)
    .normalize("NFC")
    .split("\n")
    .filter((line) => line !== "" && !line.startsWith("#"));
  if (lines.length === 0) return [];
  const reincluded = lines
    .filter((line) => line.startsWith("!"))
    .map((line) => line.slice(1).trimEnd().split("/").filter(Boolean))
    .filter((parts) => parts.length > 1 && parts[0] !== "**");
  return [{ patterns: emptyPatterns(ignoreCase).add(lines.join("\n")), reason, prefix: "", reincluded, ignoreCase }];
}

function emptyPatterns(ignoreCase: boolean): Ignore {
  return ignore({ ignoreCase, allowRelativePaths: true });
}
