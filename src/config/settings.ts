/** Reads the settings from the environment and the `.env` files. A scanned project's `.env` is never among them. */

import { readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { parse as parseEnvFile } from "dotenv";
import envPaths from "env-paths";
import type * as z from "zod";
import { decodeText } from "../encoding/decode.ts";
import { packagePath } from "../process/package.ts";
import { hideApiKeys, registerApiKey } from "../secrets/api-keys.ts";
import { errorCode, errorMessage, UserError } from "../util/errors.ts";
import { variables } from "./variables.ts";

export type Settings = z.output<typeof variables> & { CODE_MEMORY_HOME: string };

interface SettingsSource {
  name: string;
  values: Record<string, string | undefined>;
}

/** Reads the files anew each time, so that an edit applies from the next call. */
export function loadSettings(environment: SettingsSource["values"] = process.env, envFile?: string): Settings {
  const given = [{ name: "the environment", values: environment }];
  if (envFile !== undefined) given.push(readEnvFile(resolve(envFile), { required: true }));
  const packageFile = readEnvFile(packagePath(".env"));
  const home = dataFolder(lookUp("CODE_MEMORY_HOME", [...given, packageFile])?.value);
  const sources = [...given, readEnvFile(join(home, ".env")), packageFile];

  const found = new Map(Object.keys(variables.shape).map((name) => [name, lookUp(name, sources)]));
  for (const [name, entry] of found) if (name.endsWith("_API_KEY")) registerApiKey(entry?.value);
  const parsed = variables.safeParse(Object.fromEntries([...found].map(([name, entry]) => [name, entry?.value])));
  if (parsed.success) return { ...parsed.data, CODE_MEMORY_HOME: home };

  const messages = parsed.error.issues.map((issue) => {
    const name = String(issue.path[0]);
    return `${name} is "${found.get(name)?.value}" in ${found.get(name)?.source}: ${issue.message}.`;
  });
  throw new UserError(hideApiKeys([...new Set(messages)].join("\n")));
}

/** Returns the trimmed value, or undefined if it is empty or a placeholder that an editor failed to expand. */
export function valueIfSet(value: string | undefined): string | undefined {
  const trimmed = value?.trim();
  return trimmed && !/\$\{[^}]*\}/.test(trimmed) ? trimmed : undefined;
}

export function expandHome(path: string): string {
  return path.replace(/^~(?=$|[\\/])/, () => homedir());
}

function lookUp(name: string, sources: SettingsSource[]): { value: string; source: string } | undefined {
  for (const source of sources) {
    const value = valueIfSet(source.values[name]);
    if (value !== undefined) return { value, source: source.name };
  }
  return undefined;
}

function dataFolder(configured: string | undefined): string {
  return configured === undefined ? envPaths("code-memory", { suffix: "" }).data : resolve(expandHome(configured));
}

function readEnvFile(path: string, { required = false } = {}): SettingsSource {
  try {
    return { name: path, values: parseEnvFile(normaliseAssignments(decodeText(readFileSync(path)))) };
  } catch (error) {
    if (!required && ["ENOENT", "ENOTDIR", "EISDIR"].includes(errorCode(error))) return { name: path, values: {} };
    throw new UserError(
      `Cannot read the settings file ${path} (${errorMessage(error)}). Check its path and permissions.`,
    );
  }
}

/** A setting pasted from a Windows shell or a word processor, or typed in lower case, must not be passed over. */
function normaliseAssignments(text: string): string {
  return text
    .replace(/^[ \t]*(?:export[ \t]+|set[ \t]+|\$env:)?(\w+)[ \t]*=/gim, (_, name: string) => `${name.toUpperCase()}=`)
    .replace(/=[ \t]*[“‘](.*)[”’]/g, '="$1"');
}
