/** Reads the aliases and auto-imports in the configuration scripts of bundlers and frameworks. They are never run. */

import type { Node } from "web-tree-sitter";
import { withSyntaxTree } from "../parse/grammar.ts";
import { baseName } from "../util/paths.ts";
import { aliasesFor, readAliases } from "./aliases.ts";
import { type Alias, type BundlerConfig, CONFIG_DIR, type ComponentFolder, PROJECT_DIR } from "./manifest.ts";
import { entriesOf, isAnchored, partsOf, propertyOf, StaticEvaluator, type StaticValue } from "./static-values.ts";

/** A longer file with such a name is a bundle, or the tool itself. */
const MAX_CONFIG_LENGTH = 100_000;

const SCRIPT = /\.[cm]?[jt]s$/;
/** These tools look for their configuration in the folder that they build. */
const FOLDER_CONFIG =
  /^(?:[\w-]+\.)?(?:vite|vitest|nuxt|svelte|astro|vue|next|quasar|wxt)\.(?:[\w.-]*config|workspace)\./;
/** These are often kept in a folder such as `build`, and serve the package around it. */
const PACKAGE_CONFIG =
  /(?:^|[/.-])(?:webpack|rspack|rsbuild|rollup|rolldown|craco|vite)(?:[.-][^/]*|\/[^/]+)$|(?:^|\/)(?:babel\.config|\.babelrc|config-overrides)\.\w+$/;
const TEST_OR_TYPES = /\.(?:test|spec|d)\.\w+$/;

/** Returns what a script configures, or undefined when it is no such configuration. */
export async function readBundlerConfig(
  path: string,
  text: string,
  language: string,
): Promise<BundlerConfig | undefined> {
  const name = baseName(path);
  const servesFolder = FOLDER_CONFIG.test(name);
  if (!SCRIPT.test(name) || TEST_OR_TYPES.test(name) || !(servesFolder || PACKAGE_CONFIG.test(path))) return undefined;
  if (text.length > MAX_CONFIG_LENGTH) return undefined;
  const config = await withSyntaxTree(language, text, (root) => readConfig(root, name));
  if (servesFolder) return config;
  return config?.aliases.length || config?.roots?.length ? { ...config, servesPackage: true } : undefined;
}

function readConfig(root: Node, name: string): BundlerConfig {
  const evaluator = new StaticEvaluator(name);
  const exported = evaluator.resultOf(evaluator.evaluate(defaultExportOf(root)));
  const config: BundlerConfig = { aliases: [], isForTests: name.includes("vitest") };
  const plugins = defaultImportsOf(root);
  for (const node of root.descendantsOfType([
    "pair",
    "shorthand_property_identifier",
    "assignment_expression",
    "call_expression",
  ])) {
    if (node?.type === "call_expression") readCall(node, evaluator, plugins, config);
    else if (node) readProperty(node, evaluator, config);
  }
  if (name.startsWith("nuxt.")) readNuxt(exported, root.text.includes("defineNuxtConfig"), config);
  else if (name.startsWith("svelte.")) readSvelteKit(propertyOf(exported, "kit"), config);
  else if (name.startsWith("vue.")) config.aliases.push(...aliasesFor("@", "./src"));
  else if (name.includes("vite")) config.publicRoot = asPath(propertyOf(exported, "root")) ?? CONFIG_DIR;
  if (config.publicRoot) anchorRootRelative(config.aliases, config.publicRoot);
  return config;
}

/** An `alias` counts wherever it is, since configurations are merged, wrapped and changed in too many ways to follow. */
function readProperty(node: Node, evaluator: StaticEvaluator, config: BundlerConfig): void {
  const key = node.childForFieldName("key") ?? node.childForFieldName("left") ?? node;
  const value = (): StaticValue =>
    evaluator.evaluate(node.childForFieldName("value") ?? node.childForFieldName("right") ?? node);
  const owner = key.childForFieldName("object") ?? node.parent?.parent?.childForFieldName("key");
  if (/(?:^|\.)["']?(?:alias|resolveAlias)["']?$/.test(key.text)) {
    config.aliases.push(...readAliases(value()));
  } else if (key.childForFieldName("object")?.text.endsWith(".alias")) {
    const name = evaluator.evaluate(key.childForFieldName("index") ?? key.childForFieldName("property"));
    config.aliases.push(...aliasesFor(name, value()));
  } else if (/(?:^|\.)modules$/.test(key.text) && /(?:^|\.)resolve$/.test(owner?.text ?? "")) {
    addRoots(value(), config);
  }
}

function readCall(node: Node, evaluator: StaticEvaluator, plugins: Map<string, string>, config: BundlerConfig): void {
  const callee = node.childForFieldName("function")?.text.replace(/\s+/g, "") ?? "";
  const list = node.childForFieldName("arguments");
  const values = (): StaticValue[] => evaluator.itemsOf(list);
  const plugin = plugins.get(callee);
  if (callee.includes(".alias.set") && callee.endsWith(".set")) {
    const [name, target] = values();
    config.aliases.push(...aliasesFor(name, target));
  } else if (/(?:^|\.)(?:alias|alias\.merge|addWebpackAlias)$/.test(callee)) {
    const [options] = values();
    config.aliases.push(...readAliases(propertyOf(options, "entries") ?? options));
  } else if (callee === "Object.assign" && partsOf(list)[0]?.text.endsWith(".alias")) {
    config.aliases.push(...values().flatMap(readAliases));
  } else if (/resolve\.modules\.(?:push|unshift|add|prepend)$/.test(callee)) {
    addRoots(values(), config);
  } else if (callee === "sveltekit") {
    const [options] = values();
    if (options) readSvelteKit(options, config);
  } else if (plugin?.startsWith("unplugin-auto-import/")) {
    config.autoImports = listOf(propertyOf(values()[0], "dirs")).flatMap(
      (each) => asPath(propertyOf(each, "glob") ?? each) ?? [],
    );
  } else if (plugin?.startsWith("unplugin-vue-components/")) {
    const [options] = values();
    const hasPathPrefix = propertyOf(options, "directoryAsNamespace") === true;
    const paths = listOf(propertyOf(options, "dirs") ?? "src/components").flatMap((each) => asPath(each) ?? []);
    config.components = paths.map((path) => ({ path, hasPathPrefix }));
  }
}

function addRoots(value: StaticValue, config: BundlerConfig): void {
  const paths = listOf(value).flatMap((each) => asPath(each) ?? []);
  config.roots = [...(config.roots ?? []), ...paths.filter((path) => !path.includes("node_modules"))];
}

/** Every target in `kit.alias` is a path, even without a leading dot. */
function readSvelteKit(kit: StaticValue, config: BundlerConfig): void {
  const source = asPath(propertyOf(kit, "files", "src")) ?? "./src";
  const library = asPath(propertyOf(kit, "files", "lib")) ?? `${source}/lib`;
  const own = entriesOf(propertyOf(kit, "alias")).flatMap(([name, target]) => aliasesFor(name, asPath(target)));
  const others = config.aliases.filter(({ pattern }) => !own.some((alias) => alias.pattern === pattern));
  config.aliases = [...own, ...others, ...aliasesFor("$lib", library)];
}

/** Nuxt 2, which has no `defineNuxtConfig`, imports no function by itself, and components only when it is told to. */
function readNuxt(exported: StaticValue, hasAutoImports: boolean, config: BundlerConfig): void {
  const at = (...keys: string[]): StaticValue => propertyOf(exported, ...keys);
  const modules = listOf(at("modules")).map((each) => listOf(each)[0]);
  const stores = modules.includes("@pinia/nuxt") ? stringsOf(at("pinia", "storesDirs") ?? "stores") : [];
  const scanned = ["composables", "utils", "types", "#shared/utils", "#shared/types"];
  const scans = hasAutoImports && at("imports", "scan") !== false;
  config.autoImports = scans ? [...scanned, ...stringsOf(at("imports", "dirs")), ...stores] : [];
  config.components = nuxtComponents(at("components") ?? hasAutoImports);
  config.nuxt = {
    srcDir: asPath(at("srcDir")),
    serverDir: asPath(at("serverDir")),
    sharedDir: asPath(at("dir", "shared")),
    layers: listOf(at("extends")).flatMap((each) => asPath(listOf(each)[0]) ?? []),
    serverImports: scans
      ? ["#server/utils/**", "#shared/utils", "#shared/types", ...stringsOf(at("nitro", "imports", "dirs"))]
      : [],
  };
}

function nuxtComponents(value: StaticValue): ComponentFolder[] {
  const defaults = ["components/global", "components/islands", "components"];
  const folders =
    propertyOf(value, "dirs") ?? (value === true || (value instanceof Map && !value.has("path")) ? defaults : value);
  return listOf(folders).flatMap((folder) => {
    const [path] = stringsOf(propertyOf(folder, "path") ?? folder);
    const [prefix] = stringsOf(propertyOf(folder, "prefix"));
    return path === undefined ? [] : [{ path, prefix, hasPathPrefix: propertyOf(folder, "pathPrefix") !== false }];
  });
}

/** Vite reads a target such as `/src` from its `root`. */
function anchorRootRelative(aliases: Alias[], root: string): void {
  for (const alias of aliases) {
    if (alias.target?.startsWith(`${PROJECT_DIR}//`)) alias.target = root + alias.target.slice(PROJECT_DIR.length + 1);
  }
}

function defaultExportOf(root: Node): Node | null | undefined {
  for (const statement of partsOf(root)) {
    const value = statement.type === "export_statement" && statement.childForFieldName("value");
    if (value) return value;
    const [assignment] = partsOf(statement);
    if (assignment?.childForFieldName("left")?.text === "module.exports") return assignment.childForFieldName("right");
  }
  return undefined;
}

/** Returns the module that each default import comes from. */
function defaultImportsOf(root: Node): Map<string, string> {
  const imports = partsOf(root).filter(({ type }) => type === "import_statement");
  return new Map(
    imports.map((node) => [
      partsOf(partsOf(node)[0])[0]?.text ?? "",
      node.childForFieldName("source")?.text.slice(1, -1) ?? "",
    ]),
  );
}

function asPath(value: StaticValue): string | undefined {
  if (typeof value !== "string") return undefined;
  return isAnchored(value) ? value : `${PROJECT_DIR}/${value}`;
}

function listOf(value: StaticValue): StaticValue[] {
  return Array.isArray(value) ? value : [value];
}

function stringsOf(value: StaticValue): string[] {
  return listOf(value).filter((each) => typeof each === "string");
}
