/** Resolves JavaScript's and TypeScript's modules: relative paths, `tsconfig` paths, and workspace packages. */

import { posix } from "node:path";
import { LookupKey } from "../../../index/facts.ts";
import { parentOf } from "../../../util/paths.ts";
import { nearest, type ProjectFiles } from "../project.ts";
import type { SourceUnit } from "../unit.ts";

const EXTENSIONS = [".ts", ".tsx", ".js", ".jsx", ".mts", ".cts", ".mjs", ".cjs", ".d.ts", ".vue", ".svelte"];
const SUFFIXES = [...EXTENSIONS, ...EXTENSIONS.map((extension) => `/index${extension}`)];
const SCRIPT_EXTENSION = /(?:\.d)?\.[cm]?[jt]sx?$/;
/** A package's entries name built files, which are not indexed. */
const BUILD_FOLDER = /^(?:\.\/)?(?:dist|build|lib|out)\/(?:(?:esm|cjs|es|types)\/)?/;
const MAX_CONFIGS = 8;

export function resolveNodeModule(project: ProjectFiles, from: SourceUnit, specifier: string): SourceUnit | undefined {
  if (/^\.\.?(?:\/|$)/.test(specifier)) return openScript(project, parentOf(from.path), [specifier]);
  if (specifier.startsWith("node:")) return undefined;
  return resolveCompilerPaths(project, from, specifier) ?? resolveInPackage(project, from, specifier);
}

function openScript(project: ProjectFiles, folder: string, targets: string[]): SourceUnit | undefined {
  for (const target of targets) {
    const path = posix.join(folder, target, ".").replace(/\/$/, "");
    const stem = path.replace(SCRIPT_EXTENSION, "");
    const unit =
      project.openFirst([path]) ??
      project.openAnySpelling([path, ...SUFFIXES.map((suffix) => (stem + suffix).replace(/^\.\//, ""))]);
    if (unit) return unit;
  }
  return undefined;
}

function resolveCompilerPaths(project: ProjectFiles, from: SourceUnit, specifier: string): SourceUnit | undefined {
  const first = project.openNearest(parentOf(from.path), ["tsconfig.json", "jsconfig.json"]);
  const configs = first ? [first] : [];
  for (const config of configs) {
    for (const base of config.facts.manifest?.extends?.toReversed() ?? []) {
      const path = posix.join(parentOf(config.path), base);
      const extended = project.openAnySpelling([path, `${path}.json`]);
      if (extended && configs.length < MAX_CONFIGS) configs.push(extended);
    }
  }
  const withBase = configs.find(({ facts }) => facts.manifest?.baseUrl !== undefined);
  const withPaths = configs.find(({ facts }) => facts.manifest?.paths);
  const base = withBase && posix.join(parentOf(withBase.path), withBase.facts.manifest!.baseUrl!);
  const mapped = withPaths && openScript(project, base ?? parentOf(withPaths.path), mapSpecifier(withPaths, specifier));
  return mapped ?? (base === undefined ? undefined : openScript(project, base, [specifier]));
}

function resolveInPackage(project: ProjectFiles, from: SourceUnit, specifier: string): SourceUnit | undefined {
  const isInternal = specifier.startsWith("#");
  const name = specifier.split("/", specifier.startsWith("@") ? 2 : 1).join("/");
  const named = isInternal
    ? []
    : project.filesWith(LookupKey.Manifest, name).filter(({ path }) => path.endsWith("package.json"));
  const manifest = isInternal
    ? project.openNearest(parentOf(from.path), ["package.json"])
    : project.openFirst(nearest(named, from.path).map(({ path }) => path));
  const subpath = isInternal ? specifier : `.${specifier.slice(name.length)}`;
  if (!manifest) return isInternal ? undefined : resolveByFolderName(project, from, name, subpath);
  const entries = [...mapSpecifier(manifest, subpath), subpath];
  const sources = entries.map((entry) => `src/${entry.replace(BUILD_FOLDER, "")}`);
  return openScript(project, parentOf(manifest.path), [...entries, ...sources]);
}

/** A package whose manifest is ignored or generated, and so not indexed, is still known by its folder. */
function resolveByFolderName(
  project: ProjectFiles,
  from: SourceUnit,
  name: string,
  subpath: string,
): SourceUnit | undefined {
  const folder = `${/^(?:.*?\/)?(?=packages\/)/.exec(from.path)?.[0] ?? ""}packages/${name}`;
  return project.fileAt(`${folder}/package.json`) ? undefined : openScript(project, folder, [`src/${subpath}`]);
}

/** Returns the paths that a manifest gives for a specifier. An exact pattern wins, then the longest before its star. */
function mapSpecifier({ facts }: SourceUnit, specifier: string): string[] {
  const entries = Object.entries(facts.manifest?.paths ?? {});
  const exact = entries.find(([pattern]) => pattern === specifier);
  if (exact) return exact[1];
  for (const [pattern, targets] of entries.sort(([a], [b]) => b.indexOf("*") - a.indexOf("*"))) {
    const [before = "", after] = pattern.split("*");
    if (after === undefined || !specifier.startsWith(before) || !specifier.endsWith(after)) continue;
    return targets.map((target) =>
      target.split("*").join(specifier.slice(before.length, specifier.length - after.length)),
    );
  }
  return [];
}
