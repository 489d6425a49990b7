/** Reads where a manifest or a test runner's configuration says that product code and tests lie. */

import { parse as parseJsonc } from "jsonc-parser";
import * as toml from "smol-toml";
import { isObject, valueAt } from "../util/collections.ts";
import { tryOrUndefined } from "../util/errors.ts";

/** Paths start from the file's folder. */
export interface DeclaredLayout {
  /** The name by which other code imports the folder. */
  name?: string;
  /** The entry points, and the packages and folders that are shipped. */
  shipped?: string[];
  testFolders?: string[];
}

const MAX_DEPTH = 6;

const READERS: [fileName: RegExp, read: (text: string) => DeclaredLayout][] = [
  [/^package\.json$/, (text) => readNpm(parseJsonc(text))],
  [/^composer\.json$/, (text) => readComposer(parseJsonc(text))],
  [/^pyproject\.toml$/, (text) => readPyproject(toml.parse(text, { integersAsBigInt: "asNeeded" }))],
  [/^go\.mod$/, (text) => ({ name: /^module\s+"?([^\s"]+)/m.exec(text)?.[1] })],
  [/^(?:pytest\.ini|tox\.ini|setup\.cfg)$/, (text) => testFoldersIn(text, /^testpaths *=(.*(?:\n[ \t]+.*)*)/gm)],
  [/^playwright\.config\.\w+$/, (text) => testFoldersIn(text, /\btestDir: *["']([^"']+)/g)],
];

/** Returns undefined for a file of any other kind, and for one that is malformed. */
export function readDeclaredLayout(name: string, text: string): DeclaredLayout | undefined {
  const read = READERS.find(([fileName]) => fileName.test(name))?.[1];
  return read && tryOrUndefined(() => read(text));
}

function readNpm(data: unknown): DeclaredLayout {
  const commands = stringsIn(valueAt(data, "scripts", "start")).flatMap((command) => command.split(/\s+/));
  return {
    name: stringsIn(valueAt(data, "name"))[0],
    shipped: [
      ...["main", "module", "bin", "exports"].flatMap((key) => stringsIn(valueAt(data, key))),
      // A library's `start` script often runs its example.
      ...(valueAt(data, "main") || valueAt(data, "exports") ? [] : commands.filter((word) => word.includes("/"))),
    ],
  };
}

function readComposer(data: unknown): DeclaredLayout {
  const foldersOf = (table: string): string[] => stringsIn(valueAt(data, table, "psr-4"));
  return { shipped: foldersOf("autoload"), testFolders: foldersOf("autoload-dev") };
}

function readPyproject(data: unknown): DeclaredLayout {
  const at = (...paths: string[]): string[] => paths.flatMap((path) => stringsIn(valueAt(data, ...path.split("."))));
  const modules = at("project.name", "project.scripts", "tool.poetry.name", "tool.poetry.scripts");
  const packages = at("tool.poetry.packages", "tool.setuptools.packages", "tool.hatch.build.targets.wheel.packages");
  const excluded = at("tool.setuptools.packages.find.exclude");
  return {
    shipped: [...modules.map((name) => name.split(":")[0]!.replaceAll("-", "_")), ...packages]
      .filter((name) => !excluded.includes(name))
      .map((name) => name.replaceAll(".", "/")),
    testFolders: at("tool.pytest.ini_options.testpaths", "tool.pytest.testpaths"),
  };
}

function testFoldersIn(text: string, pattern: RegExp): DeclaredLayout {
  return { testFolders: [...text.matchAll(pattern)].flatMap((match) => match[1]!.match(/\S+/g) ?? []) };
}

function stringsIn(value: unknown, depth = 0): string[] {
  if (typeof value === "string") return [value];
  const canDescend = depth < MAX_DEPTH && (Array.isArray(value) || isObject(value));
  return canDescend ? Object.values(value).flatMap((each) => stringsIn(each, depth + 1)) : [];
}
