/** Finds the bundlers' configurations that apply to a folder, with their paths made relative to the workspace. */

import { LookupKey } from "../../../index/facts.ts";
import { CONFIG_DIR, type ComponentFolder, PROJECT_DIR } from "../../../manifests/manifest.ts";
import { baseName, isWithin, parentOf } from "../../../util/paths.ts";
import type { ProjectFiles } from "../project.ts";
import type { SourceUnit } from "../unit.ts";
import { packageFolderOf } from "./packages.ts";
import { joinPaths } from "./search.ts";

export interface Bundler {
  /** The folder whose code it builds. */
  folder: string;
  isForTests: boolean;
  /** An alias leads to a path or to another specifier. It has neither when its target could not be read. */
  aliases: { pattern: string; path?: string; specifier?: string }[];
  roots: string[];
  publicRoot?: string;
  autoImports: string[];
  components: ComponentFolder[];
  nuxt?: { serverDir: string; serverImports: string[]; layers: string[] };
}

/** Returns every configuration in the workspace: the deepest first, and in one folder those for tests last. */
export function allBundlers(project: ProjectFiles): Bundler[] {
  return project.memoise("bundlers", () =>
    project
      .filesWith(LookupKey.Bundler, "")
      .map((file) => project.open(file))
      .filter(({ facts }) => facts.bundler)
      .map((unit) => locate(project, unit))
      .sort((a, b) => b.folder.length - a.folder.length || Number(a.isForTests) - Number(b.isForTests)),
  );
}

export function bundlersAround(project: ProjectFiles, folder: string): Bundler[] {
  return allBundlers(project).filter((bundler) => isWithin(folder, bundler.folder));
}

function locate(project: ProjectFiles, unit: SourceUnit): Bundler {
  const { nuxt, servesPackage, isForTests = false, publicRoot, ...config } = unit.facts.bundler!;
  const own = parentOf(unit.path);
  const packageFolder = servesPackage ? packageFolderOf(project, own) : own;
  const folder = packageFolder ?? own.replace(/(?:^|\/)(?:build|config|webpack)(?:\/webpack)?$/, "");
  const anchors = new Map([
    [CONFIG_DIR, own],
    [PROJECT_DIR, folder],
  ]);
  const pathOf = (path: string | undefined): string | undefined => {
    const [first = "", ...rest] = path?.split("/") ?? [];
    return anchors.has(first) ? joinPaths(anchors.get(first)!, ...rest) : undefined;
  };
  const source = nuxt ? (pathOf(nuxt.srcDir) ?? nuxtSourceFolder(project, folder)) : folder;
  const serverDir = pathOf(nuxt?.serverDir) ?? nuxtServerFolder(project, folder, source);
  const shared = pathOf(nuxt?.sharedDir) ?? joinPaths(folder, "shared");
  const builtIn = nuxt
    ? { "~": source, "@": source, "~~": folder, "@@": folder, "#shared": shared, "#server": serverDir }
    : {};
  for (const [name, path] of Object.entries(builtIn)) anchors.set(name, path);
  const fromSource = (path: string): string => pathOf(path) ?? joinPaths(source, path);
  return {
    folder,
    isForTests,
    aliases: [
      ...config.aliases.map(({ pattern, target }) => {
        const path = pathOf(target);
        return path === undefined ? { pattern, specifier: target } : { pattern, path };
      }),
      ...Object.entries(builtIn).flatMap(([pattern, path]) => [
        { pattern, path },
        { pattern: `${pattern}/*`, path: joinPaths(path, "*") },
      ]),
    ],
    roots: (config.roots ?? []).map(fromSource),
    publicRoot: pathOf(publicRoot),
    autoImports: (config.autoImports ?? []).map(fromSource),
    components: (config.components ?? []).map((each) => ({ ...each, path: fromSource(each.path) })),
    nuxt: nuxt && { serverDir, serverImports: nuxt.serverImports.map(fromSource), layers: nuxt.layers.map(fromSource) },
  };
}

/** Nuxt 4 has its source in `app`. Earlier versions have it in the root, and only the router's options in `app`. */
function nuxtSourceFolder(project: ProjectFiles, root: string): string {
  const app = joinPaths(root, "app");
  const hasPages = (folder: string): boolean =>
    project.fileAt(joinPaths(folder, "app.vue")) !== undefined ||
    project.filesBelow(joinPaths(folder, "pages")).length > 0;
  const hasSource = project.filesBelow(app).some(({ path }) => !baseName(path).startsWith("router."));
  return hasSource && (hasPages(app) || !hasPages(root)) ? app : root;
}

/** Nuxt 3 has the server's code below `srcDir`, and Nuxt 4 below the root. */
function nuxtServerFolder(project: ProjectFiles, root: string, source: string): string {
  const inSource = joinPaths(source, "server");
  return source !== root && project.filesBelow(inSource).length > 0 ? inSource : joinPaths(root, "server");
}
