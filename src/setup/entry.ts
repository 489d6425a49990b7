/** Reads, merges and removes our entry among a client's servers. */

import { isDeepStrictEqual } from "node:util";
import { isObject, type JsonObject, valueAt } from "../util/collections.ts";
import { errorMessage, UserError } from "../util/errors.ts";
import type { Client } from "./clients.ts";
import { json } from "./syntax/json.ts";
import { type ConfigSyntax, withValue } from "./syntax/syntax.ts";
import { toml } from "./syntax/toml.ts";
import type { UserFile } from "./user-file.ts";

/** Holds the keys that `install` manages. Any other is the user's. */
export interface ServerEntry {
  type?: "stdio";
  command: string;
  args: string[];
  env?: Record<string, string>;
}

const SERVER_NAME = "code-memory";

export function readEntry(file: UserFile, client: Client): JsonObject | undefined {
  const root = parseFile(file);
  const path = entryPath(client);
  for (const keys of [path.slice(0, 1), path, [...path, "env"]]) {
    const value = valueAt(root, ...keys);
    if (value !== undefined && !isObject(value))
      throw cannotEditError(file, `${keys.join(".")} does not hold names and values`);
  }
  return valueAt(root, ...path) as JsonObject | undefined;
}

export function argumentsOf(entry: JsonObject | undefined): string[] {
  return Array.isArray(entry?.args) ? entry.args.map(String) : [];
}

/** Returns the file's text with the entry merged in. A variable that the user has set stays as it is. */
export function withEntry(file: UserFile, client: Client, { env = {}, ...launch }: ServerEntry): string {
  const existing = readEntry(file, client) ?? {};
  if (existing.url ?? existing.serverUrl) throw cannotEditError(file, `its ${SERVER_NAME} entry names a remote server`);
  const changes = [
    ...Object.entries(launch).filter(([key, value]) => value && !isDeepStrictEqual(existing[key], value)),
    ...Object.entries(env)
      .filter(([name]) => valueAt(existing, "env", name) === undefined)
      .map(([name, value]) => [`env.${name}`, value] as const),
  ];
  return changes.reduce((text, [key, value]) => {
    const path = [...entryPath(client), ...key.split(".")];
    return verifyEdit({ ...file, text }, syntaxOf(file).set(text, path, value, file.newline), path, value);
  }, file.text);
}

export function withoutEntry(file: UserFile, client: Client): string {
  if (readEntry(file, client) === undefined) return file.text;
  const path = entryPath(client);
  return verifyEdit(file, syntaxOf(file).remove(file.text, path), path, undefined);
}

function entryPath({ serversKey = "mcpServers" }: Client): string[] {
  return [serversKey, SERVER_NAME];
}

function syntaxOf({ path }: UserFile): ConfigSyntax {
  return path.endsWith(".toml") ? toml : json;
}

function parseFile(file: UserFile): JsonObject {
  try {
    return syntaxOf(file).parse(file.text);
  } catch (error) {
    throw cannotEditError(file, `it cannot be parsed (${errorMessage(error)})`);
  }
}

/** However strange the file, an edit is kept only if it means the one change that was asked for. */
function verifyEdit(file: UserFile, edited: string, path: string[], value: unknown): string {
  const expected = withValue(parseFile(file), path, value);
  try {
    if (isDeepStrictEqual(canonicalise(syntaxOf(file).parse(edited)), canonicalise(expected))) return edited;
  } catch {
    // Text that no longer parses is refused like any other wrong result.
  }
  throw cannotEditError(file, `${path.join(".")} is written twice, or in a form that cannot be changed safely`);
}

/** Drops the parsers' prototypes, and empty tables, which in TOML vanish with their last member. */
function canonicalise(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(canonicalise);
  if (!isObject(value) || value instanceof Date) return value;
  const entries = Object.entries(value).map(([key, inner]) => [key, canonicalise(inner)]);
  return Object.fromEntries(entries.filter(([, inner]) => !isDeepStrictEqual(inner, {})));
}

function cannotEditError({ path }: UserFile, reason: string): UserError {
  return new UserError(`${path} is left as it is: ${reason}. Correct that, and run this again.`);
}
