/** Resolves JavaScript's and TypeScript's modules: relative paths, aliases, and workspace packages. */

import { isBuiltin } from "node:module";
import { LookupKey, moduleStem } from "../../../index/facts.ts";
import { matchesPattern } from "../../../parse/descriptor.ts";
import { foldPath, isWithin, parentOf } from "../../../util/paths.ts";
import { nearest, type ProjectFiles } from "../project.ts";
import type { SourceFile, SourceUnit } from "../unit.ts";
import { type AliasMatch, matchAliases } from "./aliases.ts";
import { bundlersAround } from "./bundlers.ts";
import { findPackage, PACKAGE_JSON, packageFolderOf, packagesAround, splitSpecifier } from "./packages.ts";
import { foundModule, joinPaths, type ModuleSearch, mapSpecifier, RELATIVE_PATH } from "./search.ts";
import { type CompilerConfig, compilerConfigsFor } from "./tsconfig.ts";

const EXTENSIONS = [
  ".ts",
  ".tsx",
  ".js",
  ".jsx",
  ".mts",
  ".cts",
  ".mjs",
  ".cjs",
  ".d.ts",
  ".d.mts",
  ".d.cts",
  ".vue",
  ".svelte",
];
const SUFFIXES = [...EXTENSIONS, ...EXTENSIONS.map((extension) => `/index${extension}`)];
/** React Native picks one of these versions of a file. */
const PLATFORM_SUFFIXES = ["native", "ios", "android", "web"].flatMap((platform) =>
  SUFFIXES.filter((suffix) => /(?<!\.d)\.[jt]sx?$/.test(suffix)).map((suffix) => suffix.replace(".", `.${platform}.`)),
);
const SCRIPT_EXTENSION = /(?:\.d)?\.[cm]?[jt]sx?$/;
/** A package's entries name built files, which are not indexed. */
const BUILD_FOLDER = /^(?:\.\/)?(?:dist|build|lib|out)\/(?:(?:esm|cjs|es|types)\/)?(?:src\/)?/;
/** webpack's inline loaders, and a query such as `?raw`. */
const DECORATION = /^.*!|\?.*$/g;

export function findNodeModule(project: ProjectFiles, from: SourceUnit, written: string): ModuleSearch {
  const specifier = written.replace(DECORATION, "");
  if (/^[\w-]+:|^$/.test(specifier)) return {};
  const folder = parentOf(from.path);
  const isRelative = RELATIVE_PATH.test(specifier);
  const beside = isRelative && openScript(project, [joinPaths(folder, specifier)]);
  if (beside) return beside;
  const { configs, key } = compilerSettings(project, from);
  return project.memoise(`node\0${folder}\0${key}\0${specifier}`, () =>
    isRelative ? findInRootDirs(project, folder, configs, specifier) : findBare(project, from, configs, specifier),
  );
}

/** Returns the paths that the start of a specifier can stand for, without looking for a file there. */
export function expandSpecifier(project: ProjectFiles, from: SourceUnit, specifier: string): string[] {
  const folder = parentOf(from.path);
  if (RELATIVE_PATH.test(specifier)) return [joinPaths(folder, specifier)];
  const [match] = matchAliases(project, folder, compilerSettings(project, from).configs, specifier);
  return match?.paths ?? fromPublicRoot(project, folder, specifier);
}

function compilerSettings(project: ProjectFiles, { path }: SourceUnit): { configs: CompilerConfig[]; key: string } {
  return project.memoise(`compiler\0${path}`, () => {
    const configs = compilerConfigsFor(project, path);
    return { configs, key: configs.map((config) => config.path).join("\n") };
  });
}

function findInRootDirs(
  project: ProjectFiles,
  folder: string,
  configs: CompilerConfig[],
  specifier: string,
): ModuleSearch {
  const path = joinPaths(folder, specifier);
  const rootDirs = configs[0]?.rootDirs ?? [];
  const [own] = rootDirs.filter((root) => isWithin(path, root)).sort((a, b) => b.length - a.length);
  const paths = own === undefined ? [] : rootDirs.map((root) => joinPaths(root, path.slice(own.length)));
  return openScript(project, paths) ?? { expected: [...new Set([path, ...paths])] };
}

function findBare(project: ProjectFiles, from: SourceUnit, configs: CompilerConfig[], specifier: string): ModuleSearch {
  const folder = parentOf(from.path);
  const matches = matchAliases(project, folder, configs, specifier);
  const [own, outer] = [matches.filter(({ isGuess }) => !isGuess), matches.filter(({ isGuess }) => isGuess)];
  const roots = [configs[0]?.baseUrl ?? [], ...bundlersAround(project, folder).map((each) => each.roots)].flat();
  const rooted = specifier.startsWith("/")
    ? fromPublicRoot(project, folder, specifier)
    : roots.map((root) => joinPaths(root, specifier));
  const found =
    followAliases(project, folder, own) ?? openScript(project, rooted) ?? findInPackage(project, folder, specifier);
  if (found && !found.expected) return found;
  const inherited = followAliases(project, folder, outer, true);
  if (inherited?.value) return inherited;

  const isLocal = matchesPattern(from.rules.localImport, specifier);
  if (!isLocal && !found && isInstalled(project, folder, specifier)) return {};
  const aliases = matches.filter(({ pattern }) => pattern !== "*");
  const expected = aliases.flatMap(({ paths }) => paths);
  // An alias that was read says where the file should be, so no other file is taken for it.
  if (aliases.some(({ paths, isGuess }) => paths.length > 0 && !isGuess)) return { expected };
  if (found) return found;
  if (isLocal || aliases.length > 0) return guessByEnding(project, folder, specifier, true) ?? { expected };
  // What is left may be a package that no manifest declares. Only one with a folder in it can look like a path.
  if (!specifier.includes("/")) return {};
  if (rooted.some((path) => project.hasFolder(parentOf(path)))) return { expected: rooted };
  const guess = packagesAround(project, folder).length > 0 && guessByEnding(project, folder, specifier, false);
  return guess || {};
}

/** One configuration may give a pattern several targets, as for Electron's two processes. The nearest one wins. */
function followAliases(
  project: ProjectFiles,
  folder: string,
  matches: AliasMatch[],
  isGuess?: boolean,
): ModuleSearch | undefined {
  const hits = matches.flatMap((match) => {
    const redirected =
      match.specifier === undefined ? undefined : (findInPackage(project, folder, match.specifier) ?? {});
    const search = openScript(project, match.paths) ?? redirected;
    const path = (search?.value?.kind === "module" && search.value.unit?.path) || "";
    return search && !search.expected ? [{ match, search, path }] : [];
  });
  const [first] = hits;
  const rivals = hits.filter(
    ({ match }) => match.source === first!.match.source && match.pattern === first!.match.pattern,
  );
  const search = nearest(rivals, `${folder}/`)[0]?.search;
  return search?.value && isGuess ? { value: { ...search.value, isGuess } } : search;
}

function fromPublicRoot(project: ProjectFiles, folder: string, specifier: string): string[] {
  if (!/^\/[^/@]/.test(specifier)) return [];
  const root = bundlersAround(project, folder).find(({ publicRoot }) => publicRoot !== undefined)?.publicRoot;
  return root === undefined ? [] : [joinPaths(root, specifier), joinPaths(root, "public", specifier)];
}

/** Opens the script that the first of these paths means: with or without its extension, or as a folder. */
function openScript(project: ProjectFiles, paths: string[], entersPackages = true): ModuleSearch | undefined {
  for (const path of paths) {
    const found = project.memoise(`script\0${path}`, () => openFile(project, path));
    if (found) return found;
    const manifest = entersPackages ? project.openFirst([joinPaths(path, PACKAGE_JSON)]) : undefined;
    const entry = manifest && openEntry(project, manifest, ".");
    if (entry?.value) return entry;
  }
  return undefined;
}

/** It starts from the few files that have the path's last word, which is much quicker than trying each suffix. */
function openFile(project: ProjectFiles, path: string): ModuleSearch | undefined {
  const stem = path.replace(SCRIPT_EXTENSION, "");
  const folded = foldPath(stem);
  // `a/index.ts` is known by its folder's name, and `a/Index.ts` by its own.
  const words = new Set([moduleStem(`${folded}.js`), moduleStem(`${folded}/index.js`), "index"]);
  const files = [...words]
    .flatMap((word) => project.filesWith(LookupKey.Stem, word))
    .filter((file) => foldPath(file.path).startsWith(folded));
  if (files.length === 0) return undefined;
  const withSuffixes = (suffixes: string[]): string[] => suffixes.map((each) => (stem + each).replace(/^\//, ""));
  const firstOf = (
    paths: string[],
    matches = (file: SourceFile, each: string) => file.path === each,
  ): SourceUnit | undefined => {
    const [file] = paths.flatMap((each) => files.filter((candidate) => matches(candidate, each)));
    return file && project.open(file);
  };
  const paths = [path, ...withSuffixes(SUFFIXES)];
  const unit = firstOf(paths) ?? firstOf(paths, (file, each) => project.isSpelled(file, each));
  return foundModule(unit) ?? foundModule(firstOf(withSuffixes(PLATFORM_SUFFIXES)), true);
}

/** Returns undefined when the specifier does not name a package of the workspace. */
function findInPackage(project: ProjectFiles, folder: string, specifier: string): ModuleSearch | undefined {
  if (specifier.startsWith("#")) {
    const [manifest] = packagesAround(project, folder);
    const targets = mapSpecifier(manifest?.facts.manifest?.paths, specifier)?.targets;
    if (!targets) return undefined;
    return targets.some((target) => RELATIVE_PATH.test(target)) ? openEntry(project, manifest!, specifier) : {};
  }
  const { name, subpath } = splitSpecifier(specifier);
  const manifest = findPackage(project, folder, name);
  if (manifest) return openEntry(project, manifest, subpath);
  // A package whose manifest is ignored or generated, and so not indexed, is still known by its folder.
  const guessed = `${/^(?:.*?\/)?(?=packages\/)/.exec(`${folder}/`)?.[0] ?? ""}packages/${name}`;
  return project.fileAt(`${guessed}/${PACKAGE_JSON}`)
    ? undefined
    : openScript(project, [joinPaths(guessed, "src", subpath)]);
}

function openEntry(project: ProjectFiles, manifest: SourceUnit, subpath: string): ModuleSearch {
  const entries = [...(mapSpecifier(manifest.facts.manifest!.paths, subpath)?.targets ?? []), subpath];
  const unbuilt = entries.map((entry) => entry.replace(BUILD_FOLDER, ""));
  const inside = (paths: string[]): string[] => paths.map((path) => joinPaths(parentOf(manifest.path), path));
  const sources = [...unbuilt.map((entry) => `src/${entry}`), ...unbuilt.map((entry) => `lib/${entry}`)];
  const found = openScript(project, inside([...entries, ...sources]), false);
  // A built file is left out of `expected`, since its being ignored does not explain why its source was not found.
  const expected = inside(
    [...entries, ...unbuilt.map((entry) => `src/${entry}`)].filter((path) => !BUILD_FOLDER.test(path)),
  );
  return found ?? (manifest.file.role === "test" ? {} : { expected: [...new Set(expected)] });
}

/** Tells whether Node provides the package, or a manifest around the folder depends on it. */
function isInstalled(project: ProjectFiles, folder: string, specifier: string): boolean {
  const { name } = splitSpecifier(specifier);
  const manifests = packagesAround(project, folder);
  return isBuiltin(specifier) || manifests.some(({ facts }) => facts.manifest!.dependencies?.includes(name));
}

/**
 * Takes an alias that was not read for the one file whose path ends as the specifier does: in the importer's package,
 * or for a specifier that is surely local, anywhere.
 */
function guessByEnding(
  project: ProjectFiles,
  folder: string,
  specifier: string,
  isLocal: boolean,
): ModuleSearch | undefined {
  const path = specifier.replace(SCRIPT_EXTENSION, "");
  const endings = [path.replace(/^\/?[@~#$]+\/?/, ""), ...(isLocal ? [path.replace(/^\/?[^/]*\/?/, "")] : [])];
  const own = packageFolderOf(project, folder);
  for (const ending of endings.filter(Boolean)) {
    const suffixes = ["", ...SUFFIXES].map((suffix) => `/${ending}${suffix}`);
    const stems = new Set([moduleStem(ending), moduleStem(`${ending}.js`)]);
    const all = [...stems]
      .flatMap((stem) => project.filesWith(LookupKey.Stem, stem))
      .filter((file) => suffixes.some((suffix) => `/${file.path}`.endsWith(suffix)));
    const inPackage = all.filter((file) => packageFolderOf(project, parentOf(file.path)) === own);
    const files = inPackage.length > 0 || !isLocal ? inPackage : all;
    if (files.length > 0) return files.length === 1 ? foundModule(project.open(files[0]!), true) : { expected: [] };
  }
  return undefined;
}
