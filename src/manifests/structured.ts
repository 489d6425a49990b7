/** Reads the manifests of npm, TypeScript, Composer, Python and Cargo, which are JSON, TOML or a plain list. */

import { type ParseError, parse as parseJsonc } from "jsonc-parser";
import * as toml from "smol-toml";
import { isObject, valueAt } from "../util/collections.ts";
import {
  labelled,
  type ManifestReader,
  type PackageInfo,
  PYTHON_LIBRARY,
  requirementNames,
  unlessEmpty,
  withTasks,
} from "./manifest.ts";

const MAX_CONDITION_DEPTH = 5;
const NPM_DEPENDENCY_TABLES = ["dependencies", "devDependencies", "peerDependencies", "optionalDependencies"];
const NPM_FOLDER = /^(?:file:|link:|portal:|(?:workspace:)?\.\.?\/)(?!.*\.(?:tgz|tar|gz)$)/;
const NPM_RUNNERS = {
  "pnpm-workspace.yaml": "pnpm",
  "pnpm-lock.yaml": "pnpm",
  "package-lock.json": "npm",
  "yarn.lock": "yarn",
  "bun.lock": "bun",
  "bun.lockb": "bun",
};
/** Matches a script that only prints a message, as the test script of `npm init` does. */
const MESSAGE = /^(?:echo [^&|;>]*|node -e "console\.\w+\([^;]*\)")(?:&& exit \d)?$/;
const CARGO_DEPENDENCY_TABLE = /^(?:dev[-_]|build[-_])?dependencies$/;

export const npm: ManifestReader = {
  parse: parseJson,
  packageInfo(data, project) {
    const defaultRunner = Object.entries(NPM_RUNNERS).find(([file]) => project.has(file))?.[1] ?? "npm";
    const scripts = stringEntriesAt(data, "scripts").flatMap(([name, script]) => (MESSAGE.test(script) ? [] : name));
    const isPrivate = valueAt(data, "private") === true;
    const hasInterface = ["exports", "types", "typings", "files", "peerDependencies"].some((key) => valueAt(data, key));
    const runner = stringAt(data, "packageManager")?.split("@")[0] ?? defaultRunner;
    const bin = stringAt(data, "bin");
    return {
      ...identityOf(data),
      runtime: labelled("Node", stringAt(data, "engines", "node")),
      dependencies: [...keysAt(data, "dependencies"), ...keysAt(data, "peerDependencies")],
      developmentDependencies: keysAt(data, "devDependencies"),
      ...withTasks(`${runner} run`, scripts),
      programs: bin ? [[stringAt(data, "name")?.split("/").at(-1) ?? "", bin]] : stringEntriesAt(data, "bin"),
      isPrivate,
      isLibrary: hasInterface && !isPrivate && !scripts.includes("start"),
    };
  },
  moduleConfig(data) {
    const hasSubpaths = keysAt(data, "exports").some((key) => key.startsWith("."));
    const exports = hasSubpaths ? valueAt(data, "exports") : { ".": valueAt(data, "exports") };
    const paths = { ...pathsOf(valueAt(data, "imports")), ...pathsOf(exports) };
    const entryPoints = targetsIn(["source", "module", "main", "types"].map((key) => valueAt(data, key)));
    const dependencies = NPM_DEPENDENCY_TABLES.flatMap((table) => stringEntriesAt(data, table));
    return {
      name: stringAt(data, "name"),
      paths: { ...paths, ".": [...(paths["."] ?? []), ...entryPoints] },
      dependencies: unlessEmpty(dependencies.map(([name]) => name)),
      localDependencies: unlessEmpty(
        dependencies.flatMap(([name, spec]) => (NPM_FOLDER.test(spec) ? [[name, spec.replace(/^\w+:/, "")]] : [])),
      ),
    };
  },
};

export const tsconfig: ManifestReader = {
  parse: parseJson,
  moduleConfig(data) {
    const paths = valueAt(data, "compilerOptions", "paths");
    const listAt = (...keys: string[]): string[] | undefined =>
      Array.isArray(valueAt(data, ...keys)) ? stringsAt(data, ...keys) : undefined;
    const references = Object.values(valueAt(data, "references") ?? {});
    return {
      baseUrl: targetsIn(valueAt(data, "compilerOptions", "baseUrl"))[0],
      paths: paths ? pathsOf(paths) : undefined,
      extends: targetsIn(valueAt(data, "extends")),
      references: unlessEmpty(references.flatMap((reference) => stringAt(reference, "path") ?? [])),
      include: listAt("include"),
      exclude: listAt("exclude"),
      files: listAt("files"),
      rootDirs: listAt("compilerOptions", "rootDirs"),
    };
  },
};

export const composer: ManifestReader = {
  parse: parseJson,
  packageInfo: (data) => ({
    ...identityOf(data),
    runtime: labelled("PHP", stringAt(data, "require", "php")),
    dependencies: keysAt(data, "require").filter((name) => name.includes("/")),
    developmentDependencies: keysAt(data, "require-dev").filter((name) => name.includes("/")),
    ...withTasks("composer run", keysAt(data, "scripts")),
    isLibrary: (stringAt(data, "type") ?? "project") !== "project",
  }),
};

export const pyproject: ManifestReader = {
  parse: parseToml,
  packageInfo(data) {
    const poetry = valueAt(data, "tool", "poetry");
    const table = valueAt(data, "project") ?? poetry;
    const groups = [...entriesAt(data, "dependency-groups"), ...entriesAt(table, "optional-dependencies")];
    return {
      ...identityOf(table),
      runtime: labelled("Python", stringAt(table, "requires-python") ?? stringAt(poetry, "dependencies", "python")),
      dependencies: [
        ...requirementNames(stringsAt(table, "dependencies")),
        ...keysAt(poetry, "dependencies").filter((name) => name !== "python"),
      ],
      developmentDependencies: [
        ...keysAt(data, "tool"),
        ...entriesAt(poetry, "group").flatMap(([, group]) => keysAt(group, "dependencies")),
        ...requirementNames(groups.flatMap(([, list]) => stringsAt(list))),
      ],
      commands: ["pytest", "tox"].filter((tool) => valueAt(data, "tool", tool) !== undefined),
      programs: stringEntriesAt(table, "scripts"),
      isLibrary: stringsAt(table, "classifiers").some((classifier) => PYTHON_LIBRARY.test(classifier)),
    };
  },
};

export const pipfile: ManifestReader = {
  parse: parseToml,
  packageInfo: (data) => ({ dependencies: keysAt(data, "packages") }),
};

export const requirements: ManifestReader<string[]> = {
  parse: (text) => text.split("\n"),
  packageInfo: (lines) => ({ dependencies: requirementNames(lines) }),
};

export const cargo: ManifestReader = {
  parse: parseToml,
  packageInfo(data) {
    const table = valueAt(data, "package") ?? valueAt(data, "workspace", "package");
    const versions = [stringAt(table, "rust-version"), labelled("edition", stringAt(table, "edition"))];
    const sections = [data, valueAt(data, "workspace"), ...cargoTargets(data)];
    return {
      ...identityOf(table),
      runtime: labelled("Rust", versions.filter(Boolean).join(", ")),
      dependencies: sections.flatMap((section) => keysAt(section, "dependencies")),
      developmentDependencies: keysAt(data, "dev-dependencies"),
      commands: ["cargo build", "cargo test"],
      isPrivate: valueAt(table, "publish") === false,
    };
  },
  moduleConfig(data) {
    const dependencies = [data, ...cargoTargets(data)]
      .flatMap((section) => entriesAt(section))
      .flatMap(([key, table]) => (CARGO_DEPENDENCY_TABLE.test(key) ? entriesAt(table) : []));
    const workspace = valueAt(data, "workspace");
    return {
      name: crateName(stringAt(data, "package", "name")),
      libraryName: crateName(stringAt(data, "lib", "name")),
      libraryPath: stringAt(data, "lib", "path")?.match(/.*\.rs$/)?.[0],
      renames: renamesOf(dependencies),
      inherited: dependencies.filter(([, spec]) => valueAt(spec, "workspace") === true).map(([key]) => crateName(key)!),
      localDependencies: foldersOf([...dependencies, ...cargoPatches(data)]),
      workspaceLocalDependencies: foldersOf([...entriesAt(workspace, "dependencies"), ...cargoPatches(data)]),
      workspaceRoot: stringAt(data, "package", "workspace"),
      workspaceRenames: workspace ? renamesOf(entriesAt(workspace, "dependencies")) : undefined,
    };
  },
};

/** The library skips over errors, which would turn a half-typed file into wrong values. */
function parseJson(text: string): unknown {
  const errors: ParseError[] = [];
  const data: unknown = parseJsonc(text, errors, { allowTrailingComma: true });
  if (errors.length > 0) throw new SyntaxError("The text is not JSON.");
  return data;
}

function parseToml(text: string): unknown {
  return toml.parse(text, { integersAsBigInt: "asNeeded" });
}

function identityOf(table: unknown): PackageInfo {
  return Object.fromEntries(["name", "version", "description"].map((key) => [key, stringAt(table, key)]));
}

function pathsOf(table: unknown): Record<string, string[]> {
  return Object.fromEntries(entriesAt(table).map(([pattern, targets]) => [pattern, targetsIn(targets)]));
}

/** Returns the paths in a list, or under any of a package's conditions. */
function targetsIn(value: unknown, depth = 0): string[] {
  if (typeof value === "string") return [value];
  return depth > MAX_CONDITION_DEPTH ? [] : Object.values(value ?? {}).flatMap((each) => targetsIn(each, depth + 1));
}

function cargoTargets(data: unknown): unknown[] {
  return entriesAt(data, "target").map(([, section]) => section);
}

function cargoPatches(data: unknown): [string, unknown][] {
  return entriesAt(data, "patch").flatMap(([, table]) => entriesAt(table));
}

function foldersOf(dependencies: [string, unknown][]): [string, string][] {
  return dependencies.flatMap(([key, spec]) => {
    const folder = stringAt(spec, "path");
    return folder ? [[crateName(key)!, folder]] : [];
  });
}

function renamesOf(dependencies: [string, unknown][]): [string, string][] {
  return dependencies.flatMap(([key, spec]) => {
    const name = crateName(stringAt(spec, "package"));
    return name ? [[crateName(key)!, name]] : [];
  });
}

/** Rust code spells the hyphens of a name as underscores. */
function crateName(name: string | undefined): string | undefined {
  return name?.replaceAll("-", "_");
}

/** Returns the string at the keys, or undefined when it is missing or blank. */
function stringAt(data: unknown, ...keys: string[]): string | undefined {
  const value = valueAt(data, ...keys);
  return typeof value === "string" && value.trim() !== "" ? value : undefined;
}

function stringsAt(data: unknown, ...keys: string[]): string[] {
  const value = valueAt(data, ...keys);
  return Array.isArray(value) ? value.filter((item) => typeof item === "string") : [];
}

function entriesAt(data: unknown, ...keys: string[]): [string, unknown][] {
  const value = valueAt(data, ...keys);
  return isObject(value) ? Object.entries(value) : [];
}

function keysAt(data: unknown, ...keys: string[]): string[] {
  return entriesAt(data, ...keys).map(([key]) => key);
}

function stringEntriesAt(data: unknown, ...keys: string[]): [string, string][] {
  return entriesAt(data, ...keys).filter((entry): entry is [string, string] => typeof entry[1] === "string");
}
