/** Reads, merges and removes our entry among a client's servers. */

import { isDeepStrictEqual } from "node:util";
import { isObject, type JsonObject, valueAt } from "../util/collections.ts";
import { errorMessage, UserError } from "../util/errors.ts";
import type { Client } from "./clients.ts";
import { json } from "./syntax/json.ts";
import { type Syntax, withValue } from "./syntax/syntax.ts";
import { toml } from "./syntax/toml.ts";
import type { UserFile } from "./user-file.ts";

/** Holds the keys that `install` manages. Any other is the user's. */
export interface Entry {
  type?: "stdio";
  command: string;
  args: string[];
  env?: Record<string, string>;
}

const SERVER_NAME = "code-memory";

export function readEntry(file: UserFile, client: Client): JsonObject | undefined {
  const root = parsed(file);
  const path = entryPath(client);
  for (const keys of [path.slice(0, 1), path, [...path, "env"]]) {
    const value = valueAt(root, ...keys);
    if (value !== undefined && !isObject(value))
      throw refusal(file, `${keys.join(".")} does not hold names and values`);
  }
  return valueAt(root, ...path) as JsonObject | undefined;
}

export function argumentsOf(entry: JsonObject | undefined): string[] {
  return Array.isArray(entry?.args) ? entry.args.map(String) : [];
}

/** Returns the file's text with the entry merged in. A variable that the user has set stays as it is. */
export function withEntry(file: UserFile, client: Client, { env = {}, ...launch }: Entry): string {
  const present = readEntry(file, client) ?? {};
  if (present.url ?? present.serverUrl) throw refusal(file, `its ${SERVER_NAME} entry names a remote server`);
  const changes = [
    ...Object.entries(launch).filter(([key, value]) => value && !isDeepStrictEqual(present[key], value)),
    ...Object.entries(env)
      .filter(([name]) => valueAt(present, "env", name) === undefined)
      .map(([name, value]) => [`env.${name}`, value] as const),
  ];
  return changes.reduce((text, [key, value]) => {
    const path = [...entryPath(client), ...key.split(".")];
    return checked({ ...file, text }, syntaxOf(file).set(text, path, value, file.newline), path, value);
  }, file.text);
}

export function withoutEntry(file: UserFile, client: Client): string {
  if (readEntry(file, client) === undefined) return file.text;
  const path = entryPath(client);
  return checked(file, syntaxOf(file).remove(file.text, path), path, undefined);
}

function entryPath({ serversKey = "mcpServers" }: Client): string[] {
  return [serversKey, SERVER_NAME];
}

function syntaxOf({ path }: UserFile): Syntax {
  return path.endsWith(".toml") ? toml : json;
}

function parsed(file: UserFile): JsonObject {
  try {
    return syntaxOf(file).parse(file.text);
  } catch (error) {
    throw refusal(file, `it cannot be parsed (${errorMessage(error)})`);
  }
}

/** However strange the file, an edit is kept only if it means the one change that was asked for. */
function checked(file: UserFile, edited: string, path: string[], value: unknown): string {
  const expected = withValue(parsed(file), path, value);
  try {
    if (isDeepStrictEqual(meaningOf(syntaxOf(file).parse(edited)), meaningOf(expected))) return edited;
  } catch {
    // Text that no longer parses is refused like any other wrong result.
  }
  throw refusal(file, `${path.join(".")} is written twice, or in a form that cannot be changed safely`);
}

/** Drops the parsers' prototypes, and empty tables, which in TOML vanish with their last member. */
function meaningOf(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(meaningOf);
  if (!isObject(value) || value instanceof Date) return value;
  const entries = Object.entries(value).map(([key, inner]) => [key, meaningOf(inner)]);
  return Object.fromEntries(entries.filter(([, inner]) => !isDeepStrictEqual(inner, {})));
}

function refusal({ path }: UserFile, reason: string): UserError {
  return new UserError(`${path} is left as it is: ${reason}. Correct that, and run this again.`);
}
