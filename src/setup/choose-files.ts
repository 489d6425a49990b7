/** Chooses among the files that a client reads. `root` is the project's folder, or undefined for the user's files. */

import { statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { tryOrUndefined } from "../util/errors.ts";
import { type Client, type FileChoice, firstOf } from "./clients.ts";
import { readEntry, readSetting } from "./entry.ts";
import { hasRule, withoutRule } from "./rule.ts";
import { readUserFile, type UserFile } from "./user-file.ts";

/** Returns the file that holds our entry, or else the one that should. */
export function chooseServersFile(client: Client, root?: string): UserFile {
  const { candidates, fallback } = placedIn(root, root ? client.project!.servers : client.user.servers);
  const files = candidates.filter(isFile).map(readUserFile);
  return files.find((file) => readEntry(file, client)) ?? files[0] ?? readUserFile(fallback);
}

/** Returns the file to add the rule to or remove it from, and any that must lose it because it hides the user's own. */
export function chooseRuleFiles(
  client: Client,
  root: string | undefined,
  remove: boolean,
): { target: UserFile; retired?: UserFile } {
  const { candidates, fallback, retired } = placedIn(root, ruleChoice(client, root));
  const existing = candidates.filter(isFile);
  if (remove) {
    const holder = existing.find((path) => tryOrUndefined(() => hasRule(readUserFile(path))));
    return { target: readUserFile(holder ?? existing[0] ?? fallback) };
  }
  const old = retired !== undefined && existing.includes(retired) ? readUserFile(retired) : undefined;
  if (old && hasRule(old) && withoutRule(old) === "") {
    return { target: readUserFile(existing.find((path) => path !== retired) ?? fallback), retired: old };
  }
  return { target: readUserFile(existing[0] ?? fallback) };
}

function ruleChoice(client: Client, root: string | undefined): FileChoice {
  const usual = root ? client.project!.rules : client.user.rules!;
  const { ruleNamesSetting } = client;
  if (ruleNamesSetting === undefined) return usual;
  const [setting] = [...(root ? [root] : []), undefined]
    .map((scope) => readSetting(chooseServersFile(client, scope), ruleNamesSetting))
    .filter((value) => value !== undefined);
  const names = [setting].flat().filter((name) => typeof name === "string");
  return names.length === 0 ? usual : firstOf(...names.map((name) => join(dirname(usual.fallback), name)));
}

function placedIn(root: string | undefined, { candidates, fallback, retired }: FileChoice): FileChoice {
  const place = (path: string): string => resolve(root ?? "", path);
  return { candidates: candidates.map(place), fallback: place(fallback), retired: retired && place(retired) };
}

/** `.clinerules` may be a folder. */
function isFile(path: string): boolean {
  return tryOrUndefined(() => statSync(path).isFile()) ?? false;
}
