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

/** Returns our entry in the common form, whichever the client's is. */
export function readEntry(file: UserFile, client: Client): JsonObject | undefined {
  const entry = readWrittenEntry(file, client);
  if (entry === undefined || !client.hasOpencodeForm) return entry;
  const [command, ...args] = Array.isArray(entry.command) ? entry.command : [];
  return { ...entry, command, args, env: entry.environment };
}

export function readSetting(file: UserFile, path: string[]): unknown {
  return valueAt(parseFile(file), ...path);
}

/** Returns the entry in the client's own form. */
export function writtenForm(client: Client, entry: ServerEntry): JsonObject {
  if (!client.hasOpencodeForm) return { ...entry, ...client.entryDefaults };
  return { type: "local", command: [entry.command, ...entry.args], environment: entry.env };
}

function readWrittenEntry(file: UserFile, client: Client): JsonObject | undefined {
  const root = parseFile(file);
  const path = entryPath(file, client);
  for (const keys of [path.slice(0, 1), path, [...path, envKey(client)]]) {
    const value = valueAt(root, ...keys);
    if (value !== undefined && !isObject(value))
      throw cannotEditError(file, `${keys.join(".")} does not hold names and values`);
  }
  return valueAt(root, ...path) as JsonObject | undefined;
}

export function argumentsOf(entry: JsonObject | undefined): string[] {
  return Array.isArray(entry?.args) ? entry.args.map(String) : [];
}

/** Returns the value of a flag among an entry's arguments, under any of its spellings. */
export function flagIn(args: string[], ...spellings: string[]): string | undefined {
  const words = args.flatMap((word) => /^(--[\w-]+)=(.*)$/s.exec(word)?.slice(1) ?? word);
  return words.findLast((_, at) => spellings.includes(words[at - 1]!));
}

/** Returns the file's text with the entry merged in. A variable or a default that the user has set stays. */
export function withEntry(file: UserFile, client: Client, entry: ServerEntry): string {
  const existing = readWrittenEntry(file, client) ?? {};
  if (existing.url ?? existing.serverUrl ?? existing.httpUrl) {
    throw cannotEditError(file, `its ${SERVER_NAME} entry names a remote server`);
  }
  const launch = writtenForm(client, { ...entry, env: undefined });
  for (const key of Object.keys(client.entryDefaults ?? {})) if (key in existing) delete launch[key];
  const changes = [
    ...Object.entries(launch).filter(([key, value]) => value && !isDeepStrictEqual(existing[key], value)),
    ...Object.entries(entry.env ?? {})
      .filter(([name]) => valueAt(existing, envKey(client), name) === undefined)
      .map(([name, value]) => [`${envKey(client)}.${name}`, value] as const),
  ];
  return changes.reduce((text, [key, value]) => {
    const path = [...entryPath(file, client), ...key.split(".")];
    return verifyEdit({ ...file, text }, syntaxOf(file).set(text, path, value, file.newline), path, value);
  }, file.text);
}

export function withoutEntry(file: UserFile, client: Client): string {
  if (readEntry(file, client) === undefined) return file.text;
  const path = entryPath(file, client);
  return verifyEdit(file, syntaxOf(file).remove(file.text, path), path, undefined);
}

/** opencode 2 lists its servers one level deeper, and also reads the form of version 1. */
function entryPath(file: UserFile, { serversKey = "mcpServers", hasOpencodeForm }: Client): string[] {
  const flat = [serversKey, SERVER_NAME];
  if (!hasOpencodeForm || readSetting(file, flat) !== undefined) return flat;
  const nested = readSetting(file, [serversKey, "servers"]);
  return isObject(nested) && typeof nested.type !== "string" ? [serversKey, "servers", SERVER_NAME] : flat;
}

function envKey({ hasOpencodeForm }: Client): string {
  return hasOpencodeForm ? "environment" : "env";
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
