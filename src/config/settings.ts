/** Reads the settings from the environment and the `.env` files. A scanned project's `.env` is never among them. */

import { isUtf8 } from "node:buffer";
import { readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { parse as parseEnvFile } from "dotenv";
import type * as z from "zod";
import { decodeText } from "../encoding/decode.ts";
import { packagePath } from "../process/package.ts";
import { hideApiKeys, registerApiKey } from "../secrets/api-keys.ts";
import { errorCode, errorMessage, UserError } from "../util/errors.ts";
import { withDriveLetter } from "../util/paths.ts";
import { defaultDataFolder } from "./data-folder.ts";
import { variables } from "./variables.ts";

export type Settings = z.output<typeof variables> & {
  CODE_MEMORY_HOME: string;
  /** The absolute path of the file that `--settings-file` names. */
  settingsFile?: string;
  warnings: SettingWarning[];
};

/** A name in a settings file that has no effect, or whose value may be misread. */
export interface SettingWarning {
  name: string;
  file: string;
  /** `circular` is a data folder that is named in the data folder's own file. */
  reason: "unknown" | "malformed" | "circular" | "encoding";
}

interface SettingsSource {
  name: string;
  values: Record<string, string | undefined>;
  warnings?: SettingWarning[];
}

/** Reads the files anew each time, so that an edit applies from the next call. */
export function loadSettings(environment: SettingsSource["values"] = process.env, envFile?: string): Settings {
  const given: SettingsSource[] = [{ name: "the environment", values: environment }];
  const settingsFile = envFile === undefined ? undefined : resolve(expandHome(envFile));
  if (settingsFile !== undefined) given.push(readEnvFile(settingsFile, { required: true }));
  const packageFile = readEnvFile(packagePath(".env"));
  const home = dataFolder(lookUp("CODE_MEMORY_HOME", [...given, packageFile])?.value);
  const homeFile = readEnvFile(join(home, ".env"));
  const sources = [...given, homeFile, packageFile];
  const warnings = [...new Map(sources.map((source) => [source.name, source.warnings ?? []])).values()].flat();
  const otherHome = lookUp("CODE_MEMORY_HOME", [homeFile])?.value;
  if (otherHome !== undefined && dataFolder(otherHome) !== home) {
    warnings.push({ name: "CODE_MEMORY_HOME", file: homeFile.name, reason: "circular" });
  }

  const found = new Map(Object.keys(variables.shape).map((name) => [name, lookUp(name, sources)]));
  for (const [name, entry] of found) if (name.endsWith("_API_KEY")) registerApiKey(entry?.value);
  const parsed = variables.safeParse(Object.fromEntries([...found].map(([name, entry]) => [name, entry?.value])));
  if (parsed.success) return { ...parsed.data, CODE_MEMORY_HOME: home, settingsFile, warnings };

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
  return withDriveLetter(path, process.platform).replace(/^~(?=$|[\\/])/, () => homedir());
}

function lookUp(name: string, sources: SettingsSource[]): { value: string; source: string } | undefined {
  for (const source of sources) {
    const value = valueIfSet(source.values[name]);
    if (value !== undefined) return { value, source: source.name };
  }
  return undefined;
}

function dataFolder(configured: string | undefined): string {
  return configured === undefined ? defaultDataFolder() : resolve(expandHome(configured));
}

function readEnvFile(path: string, { required = false } = {}): SettingsSource {
  try {
    const bytes = readFileSync(path);
    const text = normaliseAssignments(decodeText(bytes));
    const values = parseEnvFile(text);
    const isCodePage = !isUtf8(bytes) && !bytes.includes(0);
    return { name: path, values, warnings: warningsIn(path, text, values, isCodePage) };
  } catch (error) {
    if (!required && ["ENOENT", "ENOTDIR", "EISDIR"].includes(errorCode(error))) return { name: path, values: {} };
    throw new UserError(
      `Cannot read the settings file ${path} (${errorMessage(error)}). Check its path and permissions.`,
    );
  }
}

/** The parser passes over a line that it cannot read, so a setting that is named but not assigned is reported too. */
function warningsIn(file: string, text: string, values: Record<string, string>, isCodePage: boolean): SettingWarning[] {
  const isSetting = (name: string): boolean => Object.hasOwn(variables.shape, name);
  const mentioned =
    text
      .replace(/#.*|\$\{\w+\}/g, "")
      .toUpperCase()
      .match(/\w+/g) ?? [];
  const reasonFor = (name: string): SettingWarning["reason"] | undefined => {
    if (!isSetting(name)) return "unknown";
    if (values[name] === undefined) return "malformed";
    return isCodePage && /\P{ASCII}/u.test(values[name]) ? "encoding" : undefined;
  };
  return [...new Set([...Object.keys(values), ...mentioned.filter(isSetting)])].flatMap((name) => {
    const reason = reasonFor(name);
    return reason ? [{ name, file, reason }] : [];
  });
}

/** A setting pasted from a Windows shell or a word processor, or typed in lower case, must not be passed over. */
function normaliseAssignments(text: string): string {
  return text
    .replace(/^[ \t]*(?:export[ \t]+|set[ \t]+|\$env:)?(\w+)[ \t]*=/gim, (_, name: string) => `${name.toUpperCase()}=`)
    .replace(/=[ \t]*[“‘](.*)[”’]/g, '="$1"');
}
