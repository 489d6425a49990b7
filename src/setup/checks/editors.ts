/** Checks our entries in the editors' files. It never runs one: a project's file could name any program. */

import { existsSync } from "node:fs";
import { isAbsolute, join, resolve } from "node:path";
import { defaultDataFolder, formerDataFolders } from "../../config/data-folder.ts";
import { expandHome, loadSettings } from "../../config/settings.ts";
import { variables } from "../../config/variables.ts";
import type { JsonObject } from "../../util/collections.ts";
import { errorMessage } from "../../util/errors.ts";
import { CLIENT_NAMES, type Client, clientsOn, thisMachine } from "../clients.ts";
import { argumentsOf, flagIn, readEntry } from "../entry.ts";
import { npxModules } from "../launcher.ts";
import { readUserFile } from "../user-file.ts";
import { type Check, type CheckResult, ok } from "./check.ts";
import { describeSettingWarning, nearestSetting } from "./settings.ts";

export function checkEditors(projectRoot: string): Check[] {
  const clients = clientsOn(thisMachine());
  const checks = CLIENT_NAMES.flatMap((name) => {
    const client = clients[name];
    const ofUser = client.user.servers.candidates;
    const ofProject = (client.project?.servers.candidates ?? []).map((path) => join(projectRoot, path));
    return [
      ...ofUser.flatMap((path) => checkFile(client, path, name)),
      ...ofProject.flatMap((path) => (ofUser.includes(path) ? [] : checkFile(client, path, `${name} --project`))),
    ];
  });
  const fix = `Run \`code-memory install CLIENT\`, with one of ${CLIENT_NAMES.join(", ")}.`;
  return checks.length > 0 ? checks : [{ name: "Editors", outcome: "warning", detail: "None has an entry.", fix }];
}

function checkFile(client: Client, path: string, installArguments: string): Check[] {
  if (!existsSync(path)) return [];
  try {
    const entry = readEntry(readUserFile(path), client);
    const reinstall = `Run \`code-memory install ${installArguments}\`.`;
    return entry ? [{ name: client.title, ...checkEntry(entry, path, reinstall) }] : [];
  } catch (error) {
    // The file may have nothing to do with us.
    return [{ name: client.title, outcome: "warning", detail: errorMessage(error) }];
  }
}

function checkEntry(entry: JsonObject, path: string, reinstall: string): CheckResult {
  const result = (outcome: CheckResult["outcome"], what: string, fix = reinstall): CheckResult => ({
    outcome,
    detail: `The entry in ${path} ${what}.`,
    fix,
  });
  const { command } = entry;
  if (typeof command !== "string") return result("failure", "has no command");
  const args = argumentsOf(entry);
  const files = [command, ...args.filter((word) => word.endsWith(".js"))].filter(isAbsolute);
  const missing = files.find((file) => !existsSync(file));
  if (missing !== undefined) return result("failure", `starts ${missing}, which does not exist`);

  const own = Object.entries(entry.env ?? {}).filter(([name]) => name in variables.shape);
  const problem = settingsError(Object.fromEntries(own.map(([name, value]) => [name, String(value)])));
  if (problem !== undefined) return result("failure", "has a bad setting in its env", problem);
  // A relative path or a placeholder means something only to the editor.
  const settingsFile = expandHome(flagIn(args, "--settings-file", "--env-file") ?? "");
  const { failure, warnings } = isAbsolute(settingsFile) ? checkSettingsFile(settingsFile) : { warnings: [] };
  if (failure !== undefined) return result("failure", "has a bad settings file", failure);

  const misspelt = Object.keys(entry.env ?? {}).filter((name) => !(name in variables.shape) && nearestSetting(name));
  warnings.push(...misspelt.map((name) => describeSettingWarning({ name, file: "its env", reason: "unknown" })));
  if (warnings.length > 0) return result("warning", "has a doubtful setting", warnings.join("\n"));
  if (flagIn(args, "--env-file")) return result("warning", "uses --env-file, which Node acts on too");
  if (command.includes("fnm_multishells"))
    return result("warning", "starts Node through a link that ends with its shell");
  if (entry.disabled === true || entry.enabled === false) return result("warning", "is switched off", "Switch it on.");
  const former = formerDataFolders(defaultDataFolder()).find((folder) => files.some((file) => file.startsWith(folder)));
  if (former && !own.some(([name]) => name === "CODE_MEMORY_HOME"))
    return result("warning", `starts an older copy, which keeps its own memory in ${former}`);
  if (files.some(npxModules)) return result("warning", "leads into npx's cache, which may be cleared");
  if (!isAbsolute(command)) return result("warning", `needs ${command} on the editor's PATH`);
  const names = own.filter(([name, value]) => value !== process.env[name]).map(([name]) => name);
  return ok(
    names.length === 0 ? path : `${path}, with its own ${names.join(", ")}, which the checks above did not use`,
  );
}

function checkSettingsFile(path: string): { failure?: string; warnings: string[] } {
  try {
    const { warnings, settingsFile } = loadSettings({}, path);
    return { warnings: warnings.filter(({ file }) => file === settingsFile).map(describeSettingWarning) };
  } catch (error) {
    const problems = errorMessage(error).split("\n");
    return { failure: problems.filter((line) => line.includes(resolve(path))).join(" ") || undefined, warnings: [] };
  }
}

/** Faults in the `.env` files have a check of their own. */
function settingsError(environment: Record<string, string>): string | undefined {
  try {
    loadSettings(environment);
    return undefined;
  } catch (error) {
    const problems = errorMessage(error).split("\n");
    return problems.filter((line) => line.includes(" in the environment: ")).join(" ") || undefined;
  }
}
