/** Resolves JavaScript's and TypeScript's modules: relative paths, `tsconfig` paths, and workspace packages. */

import { posix } from "node:path";
import { Key } from "../../../index/facts.ts";
import { parentOf } from "../../../workspace/paths.ts";
import { nearest, type Project } from "../project.ts";
import type { Unit } from "../unit.ts";
import { nearestManifest } from "./nearest-manifest.ts";

const EXTENSIONS = [".ts", ".tsx", ".js", ".jsx", ".mts", ".cts", ".mjs", ".cjs", ".d.ts", ".vue", ".svelte"];
const ENDINGS = [...EXTENSIONS, ...EXTENSIONS.map((extension) => `/index${extension}`)];
const SCRIPT_EXTENSION = /(?:\.d)?\.[cm]?[jt]sx?$/;
/** A package's entries name built files, which are not indexed. */
const BUILD_FOLDER = /^(?:\.\/)?(?:dist|build|lib|out)\/(?:(?:esm|cjs|es|types)\/)?/;
const MOST_CONFIGS = 8;

export function nodeModule(project: Project, from: Unit, specifier: string): Unit | undefined {
  if (/^\.\.?(?:\/|$)/.test(specifier)) return script(project, parentOf(from.path), [specifier]);
  if (specifier.startsWith("node:")) return undefined;
  return byCompilerPaths(project, from, specifier) ?? inPackage(project, from, specifier);
}

function script(project: Project, folder: string, targets: string[]): Unit | undefined {
  for (const target of targets) {
    const path = posix.join(folder, target, ".").replace(/\/$/, "");
    const stem = path.replace(SCRIPT_EXTENSION, "");
    const unit =
      project.openFirst([path]) ?? project.openFirst(ENDINGS.map((ending) => (stem + ending).replace(/^\.\//, "")));
    if (unit) return unit;
  }
  return undefined;
}

function byCompilerPaths(project: Project, from: Unit, specifier: string): Unit | undefined {
  const first = nearestManifest(project, parentOf(from.path), ["tsconfig.json", "jsconfig.json"]);
  const configs = first ? [first] : [];
  for (const config of configs) {
    for (const base of config.facts.manifest?.extends?.toReversed() ?? []) {
      const path = posix.join(parentOf(config.path), base);
      const extended = project.openFirst([path, `${path}.json`]);
      if (extended && configs.length < MOST_CONFIGS) configs.push(extended);
    }
  }
  const withBase = configs.find(({ facts }) => facts.manifest?.baseUrl !== undefined);
  const withPaths = configs.find(({ facts }) => facts.manifest?.paths);
  const base = withBase && posix.join(parentOf(withBase.path), withBase.facts.manifest!.baseUrl!);
  const mapped = withPaths && script(project, base ?? parentOf(withPaths.path), expand(withPaths, specifier));
  return mapped ?? (base === undefined ? undefined : script(project, base, [specifier]));
}

function inPackage(project: Project, from: Unit, specifier: string): Unit | undefined {
  const isOwn = specifier.startsWith("#");
  const name = specifier.split("/", specifier.startsWith("@") ? 2 : 1).join("/");
  const named = isOwn ? [] : project.filesWith(Key.Manifest, name).filter(({ path }) => path.endsWith("package.json"));
  const manifest = isOwn
    ? nearestManifest(project, parentOf(from.path), ["package.json"])
    : project.openFirst(nearest(named, from.path).map(({ path }) => path));
  const subpath = isOwn ? specifier : `.${specifier.slice(name.length)}`;
  if (!manifest) return isOwn ? undefined : byFolderName(project, from, name, subpath);
  const entries = [...expand(manifest, subpath), subpath];
  const sources = entries.map((entry) => `src/${entry.replace(BUILD_FOLDER, "")}`);
  return script(project, parentOf(manifest.path), [...entries, ...sources]);
}

/** A package whose manifest is ignored or generated, and so not indexed, is still known by its folder. */
function byFolderName(project: Project, from: Unit, name: string, subpath: string): Unit | undefined {
  const folder = `${/^(?:.*?\/)?(?=packages\/)/.exec(from.path)?.[0] ?? ""}packages/${name}`;
  return project.fileAt(`${folder}/package.json`) ? undefined : script(project, folder, [`src/${subpath}`]);
}

/** Returns the paths that a manifest gives for a specifier. An exact pattern wins, then the longest before its star. */
function expand({ facts }: Unit, specifier: string): string[] {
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
