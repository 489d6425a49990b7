/** Reads what a project's manifests say about where its modules are. A manifest that is malformed says nothing. */

import { nameOf } from "../workspace/paths.ts";

/** What a `package.json`, `tsconfig.json`, `go.mod` or `Cargo.toml` says about where modules are. */
export interface Manifest {
  name?: string;
  /** For each pattern of imports, the paths that may hold it. A package's own entries start with a dot. */
  paths?: Record<string, string[]>;
  baseUrl?: string;
  extends?: string[];
}

type Json = Record<string, unknown>;

const STRING_OR_COMMENT = /("(?:\\.|[^"\\\n])*")|\/\/.*|\/\*[\s\S]*?(?:\*\/|$)/g;
const STRING_OR_LAST_COMMA = /("(?:\\.|[^"\\\n])*")|,(?=\s*[}\]])/g;
const DEEPEST_CONDITION = 5;

export function readManifest(path: string, text: string): Manifest | undefined {
  const name = nameOf(path);
  if (name === "package.json") return ofPackage(parsed(text));
  if (/^[tj]sconfig.*\.json$/.test(name)) return ofCompiler(parsed(text));
  if (name === "go.mod") return { name: /^module[ \t]+"?([^\s"]+)/m.exec(text)?.[1] };
  if (name !== "Cargo.toml") return undefined;
  const crate = /^\[package\]\n(?:(?!\[).*\n)*?name *= *["']([\w-]+)/m.exec(text)?.[1];
  return { name: crate?.replaceAll("-", "_") };
}

function ofPackage({ name, source, types, module, main, exports, imports }: Json): Manifest {
  const hasSubpaths = Object.keys(asObject(exports)).some((key) => key.startsWith("."));
  const entries = { ...asObject(imports), ...(hasSubpaths ? asObject(exports) : { ".": exports }) };
  const paths = pathsOf(entries);
  paths["."] = [...(paths["."] ?? []), ...stringsIn([source, module, main, types])];
  return { name: stringsIn(name)[0], paths };
}

function ofCompiler(config: Json): Manifest {
  const { baseUrl, paths } = asObject(config.compilerOptions);
  return {
    baseUrl: stringsIn(baseUrl)[0],
    paths: paths ? pathsOf(asObject(paths)) : undefined,
    extends: stringsIn(config.extends),
  };
}

function pathsOf(entries: Json): Record<string, string[]> {
  return Object.fromEntries(Object.entries(entries).map(([pattern, targets]) => [pattern, stringsIn(targets)]));
}

/** The paths in a list, or under any of a package's conditions. */
function stringsIn(value: unknown, depth = 0): string[] {
  if (typeof value === "string") return [value];
  return depth > DEEPEST_CONDITION ? [] : Object.values(asObject(value)).flatMap((each) => stringsIn(each, depth + 1));
}

function parsed(text: string): Json {
  try {
    return asObject(JSON.parse(text.replace(STRING_OR_COMMENT, "$1").replace(STRING_OR_LAST_COMMA, "$1")));
  } catch {
    return {};
  }
}

function asObject(value: unknown): Json {
  return typeof value === "object" && value !== null ? (value as Json) : {};
}
