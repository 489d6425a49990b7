/** Finds what a name means when Nuxt, or a plugin of Vite's, imports it without a word in the file. */

import { Column, EXPORTS, ExpressionOp, FILE } from "../../../index/facts.ts";
import type { ComponentFolder } from "../../../manifests/manifest.ts";
import { WILDCARD_MEMBER } from "../../../parse/references/expression.ts";
import { baseName, isWithin, parentOf } from "../../../util/paths.ts";
import type { ProjectFiles } from "../project.ts";
import type { SourceFile, SourceUnit } from "../unit.ts";
import { allBundlers, type Bundler } from "./bundlers.ts";
import { findNodeModule } from "./node.ts";
import { globBase, globTest, joinPaths } from "./search.ts";

/** Says which export of which file a name stands for. */
interface AutoImport {
  unit: SourceUnit;
  name: string;
}

/** These list the auto-imports, for code that would rather name them. */
const IMPORTS_MODULE = "#imports";
export const COMPONENTS_MODULE = "#components";
const SCANNED_SCRIPT = /(?<!\.(?:test|spec|stories|d))\.[cm]?[jt]sx?$/;
const COMPONENT = /(?:\.(?:client|server|global|island))*(?<!\.(?:test|spec|stories|d))\.(?:vue|[jt]sx?)$/;

/** Looks for a name that nothing binds, or for one that is imported from `module`. */
export function findAutoImport(
  project: ProjectFiles,
  from: SourceUnit,
  name: string,
  module = IMPORTS_MODULE,
): AutoImport | undefined {
  if (module !== IMPORTS_MODULE && module !== COMPONENTS_MODULE) return undefined;
  const folder = parentOf(from.path);
  const layers = project.memoise(`layers\0${folder}`, () => layersFor(project, folder));
  if (layers.length === 0) return undefined;
  const key = layers.map((layer) => layer.folder).join("\n");
  if (module === COMPONENTS_MODULE) {
    const components = project.memoise(`components\0${key}`, () => scanComponents(project, layers));
    const file = components.get(name) ?? components.get(name.replace(/^Lazy/, ""));
    return file && { unit: project.open(file), name: "default" };
  }
  const isServer = layers.some(({ nuxt }) => nuxt && isWithin(folder, nuxt.serverDir));
  const paths = (): string[] => layers.flatMap((layer) => (isServer && layer.nuxt?.serverImports) || layer.autoImports);
  return project.memoise(`exports\0${key}\0${isServer}`, () => scanExports(project, paths())).get(name);
}

/** Returns the configuration that imports for this folder, and then the Nuxt layers that it builds on. */
function layersFor(project: ProjectFiles, folder: string): Bundler[] {
  const all = allBundlers(project).filter((each) => each.nuxt || each.autoImports.length + each.components.length > 0);
  // An application may take its components from a package beside it, which is then built with it.
  const own =
    all.find((each) => isWithin(folder, each.folder)) ??
    all.find(({ components }) => components.some(({ path }) => isWithin(folder, parentOf(path))));
  if (!own) return [];
  const isLayerOf = (layer: Bundler, { nuxt, folder }: Bundler): boolean =>
    nuxt !== undefined &&
    (nuxt.layers.includes(layer.folder) || parentOf(layer.folder) === joinPaths(folder, "layers"));
  const application = all.find((each) => isWithin(own.folder, each.folder) && isLayerOf(own, each));
  const layers = new Set([application ?? own]);
  for (const layer of layers) for (const each of all) if (isLayerOf(each, layer)) layers.add(each);
  return [...layers];
}

/** A folder is scanned without its subfolders. The first file that exports a name keeps it. */
function scanExports(project: ProjectFiles, paths: string[]): Map<string, AutoImport> {
  const found = new Map<string, AutoImport>();
  for (const path of paths) {
    const glob = /[*{]/.test(path) || SCANNED_SCRIPT.test(path) ? path : `${path}/*`;
    const matches = globTest(glob);
    for (const file of project.filesBelow(globBase(glob))) {
      if (!SCANNED_SCRIPT.test(file.path) || !matches(file.path)) continue;
      const unit = project.open(file);
      for (const name of exportedNames(project, unit, new Set())) {
        const local = name === "default" ? defaultName(file.path) : name;
        if (!found.has(local)) found.set(local, { unit, name });
      }
    }
  }
  return found;
}

function exportedNames(project: ProjectFiles, unit: SourceUnit, seen: Set<string>): string[] {
  if (seen.has(unit.path)) return [];
  seen.add(unit.path);
  const isExported = (index: number): boolean =>
    unit.column(index, Column.Container) === FILE && unit.column(index, Column.Exported) === 1;
  const own = unit.facts.names.filter(
    (name) => unit.membersNamed(EXPORTS, name).length > 0 || unit.definitionsNamed(name).some(isExported),
  );
  const passedOn = unit.membersNamed(EXPORTS, WILDCARD_MEMBER).flatMap((row) => {
    const { value } = unit.op(row) === ExpressionOp.module ? findNodeModule(project, unit, unit.nameOperand(row)) : {};
    return value?.kind === "module" && value.unit ? exportedNames(project, value.unit, seen) : [];
  });
  return [...own, ...passedOn.filter((name) => name !== "default")];
}

/** `use-cart.ts` and `use-cart/index.ts` both give `useCart`. */
function defaultName(path: string): string {
  const name = baseName(path.replace(SCANNED_SCRIPT, "").replace(/\/index$/, ""));
  return name.replace(/[-_.]+(.)/g, (_, letter: string) => letter.toUpperCase());
}

/** In a layer, a file belongs to the deepest folder that is listed. The first layer that has a name keeps it. */
function scanComponents(project: ProjectFiles, layers: Bundler[]): Map<string, SourceFile> {
  const found = new Map<string, SourceFile>();
  const taken = new Set<SourceFile>();
  for (const folder of layers.flatMap(({ components }) =>
    components.toSorted((a, b) => b.path.length - a.path.length),
  )) {
    const base = /[*{]/.test(folder.path) ? globBase(folder.path) : folder.path;
    for (const file of project.filesBelow(base)) {
      if (taken.has(file) || !COMPONENT.test(file.path)) continue;
      taken.add(file);
      for (const name of componentNames(file.path.slice(base.length).replace(COMPONENT, ""), folder)) {
        if (!found.has(name)) found.set(name, file);
      }
    }
  }
  return found;
}

/** `base/form/Input` gives `BaseFormInput`. Nuxt does not repeat the folders with which the file's name starts. */
function componentNames(path: string, { prefix = "", hasPathPrefix }: ComponentFolder): string[] {
  const folders = path.split("/").filter((name) => name !== "" && !/^\(.*\)$/.test(name));
  const last = folders.pop() ?? "";
  const own = wordsOf(last.toLowerCase() !== "index" ? last : hasPathPrefix ? "" : (folders.at(-1) ?? ""));
  const leading = [prefix, ...(hasPathPrefix ? folders : [])].flatMap(wordsOf);
  const isRepeated = (start: number): boolean =>
    leading.slice(start).every((word, at) => word.toLowerCase() === own[at]?.toLowerCase());
  const repeatedFrom = leading.findIndex((_, start) => isRepeated(start));
  const whole = [...leading, ...own].join("");
  return repeatedFrom < 0 ? [whole] : [[...leading.slice(0, repeatedFrom), ...own].join(""), whole];
}

function wordsOf(name: string): string[] {
  const words = name.split(/[-_.\s]+|(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])/).filter(Boolean);
  return words.map((word) => word[0]!.toUpperCase() + word.slice(1));
}
