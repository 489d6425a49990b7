/** The manifests that are JSON or TOML: npm, Composer, Python and Cargo. */

import { parse as parseToml } from "smol-toml";
import { valueAt } from "../util/collections.ts";
import {
  allCaptured,
  type Declared,
  everydayTasks,
  keysAt,
  labelled,
  type ManifestKind,
  pairsAt,
  type Siblings,
  textAt,
  textsAt,
} from "./manifest.ts";

export const STRUCTURED_MANIFESTS: ManifestKind[] = [
  { fileName: /^package\.json$/, read: (text, project) => readNpm(JSON.parse(text), project) },
  { fileName: /^composer\.json$/, read: (text) => readComposer(JSON.parse(text)) },
  { fileName: /^pyproject\.toml$/, read: (text) => readPyproject(parseToml(text)) },
  { fileName: /^Pipfile$/, read: (text) => ({ dependencies: keysAt(parseToml(text), "packages") }) },
  { fileName: /^requirements\.txt$/, read: (text) => ({ dependencies: requirementNames(text.split("\n")) }) },
  { fileName: /^Cargo\.toml$/, read: (text) => readCargo(parseToml(text)) },
];

/** A requirement starts with its package's name; an option, a path or an address does not. */
export function requirementNames(requirements: string[]): string[] {
  return allCaptured(requirements.map((line) => line.trim()).join("\n"), /^([a-z\d][\w.-]*)(?=$|[\s[<>=!~;@(])/gim);
}

function identityOf(table: unknown): Declared {
  return { name: textAt(table, "name"), version: textAt(table, "version"), description: textAt(table, "description") };
}

function readNpm(data: unknown, project: Siblings): Declared {
  const usualRunner = project.has("pnpm-workspace.yaml") ? "pnpm" : "npm";
  const runner = textAt(data, "packageManager")?.split("@")[0] ?? usualRunner;
  const loneProgram = textAt(data, "bin");
  return {
    ...identityOf(data),
    runtime: labelled("Node", textAt(data, "engines", "node")),
    dependencies: [...keysAt(data, "dependencies"), ...keysAt(data, "peerDependencies")],
    developmentDependencies: keysAt(data, "devDependencies"),
    commands: everydayTasks(keysAt(data, "scripts")).map((task) => `${runner} run ${task}`),
    programs: loneProgram ? [[textAt(data, "name")?.split("/").at(-1) ?? "", loneProgram]] : pairsAt(data, "bin"),
    isPrivate: valueAt(data, "private") === true,
  };
}

function readComposer(data: unknown): Declared {
  const packagesAt = (key: string): string[] => keysAt(data, key).filter((name) => name.includes("/"));
  return {
    ...identityOf(data),
    runtime: labelled("PHP", textAt(data, "require", "php")),
    dependencies: packagesAt("require"),
    developmentDependencies: packagesAt("require-dev"),
    commands: everydayTasks(keysAt(data, "scripts")).map((task) => `composer run ${task}`),
  };
}

function readPyproject(data: unknown): Declared {
  const poetry = valueAt(data, "tool", "poetry");
  const table = valueAt(data, "project") ?? poetry;
  const groups = valueAt(data, "dependency-groups");
  const extras = valueAt(table, "optional-dependencies");
  const forDevelopment = [groups, extras].flatMap((lists) => keysAt(lists).flatMap((name) => textsAt(lists, name)));
  return {
    ...identityOf(table),
    runtime: labelled("Python", textAt(table, "requires-python") ?? textAt(poetry, "dependencies", "python")),
    dependencies: [
      ...requirementNames(textsAt(table, "dependencies")),
      ...keysAt(poetry, "dependencies").filter((name) => name !== "python"),
    ],
    developmentDependencies: [...keysAt(data, "tool"), ...requirementNames(forDevelopment)],
    commands: ["pytest", "tox"].filter((tool) => valueAt(data, "tool", tool) !== undefined),
    programs: pairsAt(table, "scripts"),
  };
}

function readCargo(data: unknown): Declared {
  const table = valueAt(data, "package") ?? valueAt(data, "workspace", "package");
  const edition = labelled("edition", textAt(table, "edition"));
  const versions = [textAt(table, "rust-version"), edition].filter(Boolean).join(", ");
  return {
    ...identityOf(table),
    runtime: labelled("Rust", versions),
    dependencies: [
      ...keysAt(data, "dependencies"),
      ...keysAt(data, "workspace", "dependencies"),
      ...keysAt(data, "target").flatMap((target) => keysAt(data, "target", target, "dependencies")),
    ],
    developmentDependencies: keysAt(data, "dev-dependencies"),
    commands: ["cargo build", "cargo test"],
    isPrivate: valueAt(table, "publish") === false,
  };
}
