/** Finds what a specifier is mapped to by the `paths` of compilers' configurations and the aliases of bundlers'. */

import { isWithin, parentOf } from "../../../util/paths.ts";
import type { ProjectFiles } from "../project.ts";
import { type Bundler, bundlersAround } from "./bundlers.ts";
import { packageFolderOf } from "./packages.ts";
import { joinPaths, mapSpecifier, matchPattern } from "./search.ts";
import type { CompilerConfig } from "./tsconfig.ts";

/** It has neither paths nor a specifier when the alias's target could not be read. */
export interface AliasMatch {
  source: CompilerConfig | Bundler;
  /** The folder to which the configuration applies. */
  folder: string;
  pattern: string;
  paths: string[];
  /** The package that is imported instead. */
  specifier?: string;
  /** Whether it comes from the bundler of an outer package, which may not be what builds this one. */
  isGuess?: boolean;
}

const IN_DEPENDENCY = /^.*\bnode_modules\//;

/** Returns the matches in the order in which to try them. The nearest folder that has any hides those above it. */
export function matchAliases(
  project: ProjectFiles,
  folder: string,
  configs: CompilerConfig[],
  specifier: string,
): AliasMatch[] {
  const own = packageFolderOf(project, folder) ?? "";
  const matches = [
    ...matchCompilerPaths(folder, configs, specifier),
    ...bundlersAround(project, folder).flatMap((bundler) =>
      matchBundlerAliases(bundler, specifier).map((match) => ({ ...match, isGuess: !isWithin(bundler.folder, own) })),
    ),
  ];
  const isReadable = ({ paths, specifier, pattern }: AliasMatch): boolean =>
    pattern !== "*" && (paths.length > 0 || specifier !== undefined);
  const depth = Math.max(...matches.filter(isReadable).map((match) => match.folder.length));
  const isUnread = (match: AliasMatch): boolean => match.pattern !== "*" && !isReadable(match);
  const isHidden = matches.some((match) => isUnread(match) && match.folder.length > depth);
  if (isHidden) return matches.filter(isUnread);
  // In a Nuxt layer, an alias may also mean a file of the application around it.
  return matches.filter((match) => match.folder.length >= depth || ("nuxt" in match.source && match.source.nuxt));
}

function matchCompilerPaths(folder: string, configs: CompilerConfig[], specifier: string): AliasMatch[] {
  for (const source of configs) {
    const { pattern, targets = [] } = mapSpecifier(source.paths, specifier) ?? {};
    if (pattern === undefined) continue;
    const own = parentOf(source.path);
    return [toMatch({ source, folder: isWithin(folder, own) ? own : parentOf(own), pattern }, targets)];
  }
  return [];
}

function matchBundlerAliases(source: Bundler, specifier: string, mayChain = true): AliasMatch[] {
  return source.aliases.flatMap((alias) => {
    const rest = matchPattern(alias.pattern, specifier);
    if (rest === undefined) return [];
    const match = { source, folder: source.folder, pattern: alias.pattern };
    if (alias.path !== undefined) return [toMatch(match, [joinPaths(alias.path.split("*").join(rest))])];
    const other = alias.specifier?.split("*").join(rest);
    const chained = mayChain && other !== undefined ? matchBundlerAliases(source, other, false) : [];
    const paths = chained.flatMap((each) => each.paths);
    return [paths.length > 0 ? { ...match, paths } : { ...match, paths, specifier: other }];
  });
}

/** A path into `node_modules` is a package's. */
function toMatch(match: Omit<AliasMatch, "paths">, targets: string[]): AliasMatch {
  const installed = targets.find((target) => IN_DEPENDENCY.test(target));
  const specifier = match.pattern === "*" ? undefined : installed?.replace(IN_DEPENDENCY, "");
  return { ...match, paths: targets.filter((target) => !IN_DEPENDENCY.test(target)), specifier };
}
