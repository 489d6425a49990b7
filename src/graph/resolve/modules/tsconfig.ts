/** Finds the `tsconfig.json` or `jsconfig.json` that applies to a file, and merges it with those that it extends. */

import { CONFIG_DIR, type ModuleConfig } from "../../../manifests/manifest.ts";
import { foldersUpFrom, isWithin, parentOf } from "../../../util/paths.ts";
import type { ProjectFiles } from "../project.ts";
import type { SourceUnit } from "../unit.ts";
import { findPackage, packageFolderOf, splitSpecifier } from "./packages.ts";
import { globTest, joinPaths, mapSpecifier, RELATIVE_PATH } from "./search.ts";

/** Every path in it is from the workspace's root. */
export interface CompilerConfig {
  path: string;
  baseUrl?: string;
  paths?: Record<string, string[]>;
  rootDirs: string[];
  includes(path: string): boolean;
}

/** The last two are where Nx and Angular keep the paths in a folder without a `tsconfig.json`. */
const NAMES = ["tsconfig.json", "jsconfig.json", "tsconfig.base.json", "tsconfig.app.json"];

/**
 * Returns the configuration that includes the file, and then the nearest ones that do not. Those still tell what an
 * alias means in a test or a component that the compiler is not given.
 */
export function compilerConfigsFor(project: ProjectFiles, path: string): CompilerConfig[] {
  const levels = project.memoise(`tsconfigs\0${parentOf(path)}`, () => configsAround(project, parentOf(path)));
  const [nearest = [], ...above] = levels;
  const isAround = (config: CompilerConfig): boolean => isWithin(path, parentOf(config.path));
  const [own, inherited] = [nearest, above.flat()].map((configs) => configs.find((config) => config.includes(path)));
  const packageOf = (config: CompilerConfig): string | undefined => packageFolderOf(project, parentOf(config.path));
  const isSamePackage = inherited && !own && packageOf(inherited) === packageOf(nearest.at(-1)!);
  const ordered = [
    own,
    isSamePackage ? inherited : undefined,
    ...nearest.filter(isAround),
    own ? undefined : inherited,
  ];
  return [...new Set(ordered)].filter((config) => config !== undefined);
}

/** Returns, for each folder up from this one that has configurations, those and the ones that they refer to. */
function configsAround(project: ProjectFiles, start: string): CompilerConfig[][] {
  const configsIn = (folder: string): CompilerConfig[] => {
    const seen = new Set<string>();
    const roots = NAMES.flatMap((name) => project.openFirst([joinPaths(folder, name)]) ?? []);
    return roots.flatMap((root) => withReferences(project, root, seen)).map((unit) => merge(project, unit));
  };
  return foldersUpFrom(start)
    .map((folder) => project.memoise(`tsconfig\0${folder}`, () => configsIn(folder)))
    .filter((configs) => configs.length > 0);
}

/** A file belongs to a referenced project sooner than to the one that refers to it, so references come first. */
function withReferences(project: ProjectFiles, unit: SourceUnit | undefined, seen: Set<string>): SourceUnit[] {
  if (!unit?.facts.manifest || seen.has(unit.path)) return [];
  seen.add(unit.path);
  const referenced = (unit.facts.manifest.references ?? []).flatMap((reference) => {
    const path = joinPaths(parentOf(unit.path), reference);
    return withReferences(project, project.openAnySpelling([path, joinPaths(path, NAMES[0]!)]), seen);
  });
  return [...referenced, unit];
}

/** Returns the configuration and those that it extends, with each ahead of the ones that it overrides. */
function withBases(project: ProjectFiles, unit: SourceUnit | undefined, seen: Set<string>): SourceUnit[] {
  if (!unit?.facts.manifest || seen.has(unit.path)) return [];
  seen.add(unit.path);
  const bases = (unit.facts.manifest.extends ?? []).map((base) => findBase(project, parentOf(unit.path), base));
  return [unit, ...bases.toReversed().flatMap((base) => withBases(project, base, seen))];
}

function findBase(project: ProjectFiles, folder: string, base: string): SourceUnit | undefined {
  const open = (paths: string[]): SourceUnit | undefined =>
    project.openAnySpelling(paths.flatMap((path) => [path, `${path}.json`, joinPaths(path, NAMES[0]!)]));
  if (RELATIVE_PATH.test(base)) return open([joinPaths(folder, base)]);
  const { name, subpath } = splitSpecifier(base);
  const manifest = findPackage(project, folder, name);
  if (!manifest) return undefined;
  const exported = mapSpecifier(manifest.facts.manifest!.paths, subpath)?.targets ?? [];
  const entries = [...exported.filter((entry) => entry.endsWith(".json")), subpath];
  return open(entries.map((entry) => joinPaths(parentOf(manifest.path), entry)));
}

/** A relative path starts from the file that has it, and `${configDir}` from the one that extends all the others. */
function merge(project: ProjectFiles, unit: SourceUnit): CompilerConfig {
  const chain = withBases(project, unit, new Set());
  const folder = parentOf(unit.path);
  const locate = (from: string, path: string): string =>
    path.startsWith(CONFIG_DIR) ? joinPaths(folder, path.slice(CONFIG_DIR.length)) : joinPaths(from, path);
  const setterOf = (field: keyof ModuleConfig): SourceUnit | undefined =>
    chain.find(({ facts }) => facts.manifest![field] !== undefined);
  const pathsIn = (field: "baseUrl" | "rootDirs" | "include" | "exclude" | "files"): string[] | undefined => {
    const setter = setterOf(field);
    return setter && [setter.facts.manifest![field]!].flat().map((path) => locate(parentOf(setter.path), path));
  };
  const baseUrl = pathsIn("baseUrl")?.[0];
  const withPaths = setterOf("paths");
  const paths = Object.entries(withPaths?.facts.manifest?.paths ?? {}).map(([pattern, targets]) => [
    pattern,
    targets.map((target) => locate(baseUrl ?? parentOf(withPaths!.path), target)),
  ]);
  const files = pathsIn("files");
  const [isIncluded, isExcluded] = [pathsIn("include") ?? (files ? [] : [folder]), pathsIn("exclude") ?? []].map(anyOf);
  return {
    path: unit.path,
    baseUrl,
    paths: Object.fromEntries(paths),
    rootDirs: pathsIn("rootDirs") ?? [],
    includes: (path) => files?.includes(path) || (isIncluded!(path) && !isExcluded!(path)),
  };
}

/** A pattern matches a file, or a folder above it. Each is compiled when it is first needed. */
function anyOf(patterns: string[]): (path: string) => boolean {
  const tests = patterns.map((pattern) => {
    const folder = pattern.replace(/(?:^|\/)\*\*(?:\/\*)?$/, "");
    if (!/[*?]/.test(folder)) return (path: string) => isWithin(path, folder);
    const isFolder = !/[.*][^/]*$/.test(pattern) || pattern.endsWith("**");
    let test: ((path: string) => boolean) | undefined;
    return (path: string) => {
      test ??= globTest(isFolder ? `${folder}/**` : pattern);
      return test(path);
    };
  });
  return (path) => tests.some((test) => test(path));
}
