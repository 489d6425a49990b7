/** Defines the outcome of looking for a module, and the helpers that each language's search shares. */

import { posix } from "node:path";
import { tryOrUndefined } from "../../../util/errors.ts";
import { matchGlobs } from "../../../util/glob.ts";
import type { SourceUnit } from "../unit.ts";
import type { Value } from "../value.ts";

/** Both fields are undefined for a module from outside the project. */
export interface ModuleSearch {
  value?: Value;
  /** Set when the import looks local and nothing was found: the paths at which it should be, if any are known. */
  expected?: string[];
}

/** Each further wildcard multiplies the time that a failing match can take. */
const MAX_WILDCARDS = 6;

export const RELATIVE_PATH = /^\.\.?(?:\/|$)/;

export function foundModule(unit: SourceUnit | undefined, isGuess?: boolean): ModuleSearch | undefined {
  return unit && !unit.facts.manifest ? { value: { kind: "module", unit, isGuess } } : undefined;
}

/** Joins paths into one from the workspace's root, which is "". It starts with `..` if it leads outside. */
export function joinPaths(...parts: string[]): string {
  const path = posix.join(".", ...parts.map((part) => part.replaceAll("\\", "/"))).replace(/\/$/, "");
  return path === "." ? "" : path;
}

/** Returns a test for a project's glob, in which only `*`, `?` and braces are special. A bad one matches nothing. */
export function globTest(glob: string): (path: string) => boolean {
  if ((glob.match(/\*+/g) ?? []).length > MAX_WILDCARDS) return () => false;
  return tryOrUndefined(() => matchGlobs([glob.replace(/[()[\]!+@|]/g, "\\$&")])) ?? (() => false);
}

/** Returns the folders that lead up to a glob's first wildcard. */
export function globBase(glob: string): string {
  const parts = glob.split("/");
  return parts
    .slice(
      0,
      parts.findIndex((part) => /[*?{]/.test(part)),
    )
    .join("/");
}

/** Returns the text that a pattern's star stands for, "" for an exact match, or undefined when it does not match. */
export function matchPattern(pattern: string, specifier: string): string | undefined {
  const [before = "", after] = pattern.split("*");
  if (after === undefined) return pattern === specifier ? "" : undefined;
  const fits =
    specifier.length >= before.length + after.length && specifier.startsWith(before) && specifier.endsWith(after);
  return fits ? specifier.slice(before.length, specifier.length - after.length) : undefined;
}

/** Returns the paths that a table gives for a specifier. An exact pattern wins, then the longest before its star. */
export function mapSpecifier(
  paths: Record<string, string[]> = {},
  specifier: string,
): { pattern: string; targets: string[] } | undefined {
  const weigh = (pattern: string): number => (pattern.includes("*") ? pattern.indexOf("*") : specifier.length + 1);
  const [pattern] = Object.keys(paths)
    .filter((each) => matchPattern(each, specifier) !== undefined)
    .sort((a, b) => weigh(b) - weigh(a));
  if (pattern === undefined) return undefined;
  const rest = matchPattern(pattern, specifier)!;
  return { pattern, targets: paths[pattern]!.map((target) => target.split("*").join(rest)) };
}
