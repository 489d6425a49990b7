/** Puts code-memory into a client's files, or takes it out. Every file is checked before any is written. */

import { join } from "node:path";
import { defaultDataFolder } from "../config/data-folder.ts";
import { sqliteDriver } from "../store/driver.ts";
import { tryOrUndefined, UserError } from "../util/errors.ts";
import { workspaceAt } from "../workspace/identity.ts";
import { chooseRuleFiles, chooseServersFile } from "./choose-files.ts";
import { type Client, type ClientName, clientsOn, PROJECT_PATH, thisMachine } from "./clients.ts";
import { argumentsOf, flagIn, readEntry, type ServerEntry, withEntry, withoutEntry, writtenForm } from "./entry.ts";
import { copyInstallation, type Launcher, launcherFor } from "./launcher.ts";
import { hasRule, RULE, withoutRule, withRule } from "./rule.ts";
import { backUpUserFile, replaceUserFile, type UserFile } from "./user-file.ts";

export interface InstallRequest {
  client: ClientName;
  project: boolean;
  rule: boolean;
  remove: boolean;
  dryRun: boolean;
  /** The data folder. */
  home: string;
  /** The folder that `--workspace` names. */
  workspace?: string;
  /** The file that `--settings-file` names. */
  settingsFile?: string;
}

export interface Installation {
  client: ClientName;
  dryRun: boolean;
  /** The entry in the common form, without the user's own keys and variables, which may be secret. */
  entry?: ServerEntry;
  /** The same in the client's own form, as JSON. */
  entryText?: string;
  /** The folder to which the installation was copied from npx's cache. */
  copiedTo?: string;
  files: FileChange[];
  notices: string[];
}

export interface FileChange {
  holds: "entry" | "rule";
  path: string;
  change: "added" | "updated" | "unchanged" | "removed" | "absent";
  backup?: string;
}

interface Edit extends FileChange {
  file: UserFile;
  text: string;
}

export function applyInstall(request: InstallRequest): Installation {
  const { project, remove, dryRun, home } = request;
  const client = clientsOn(thisMachine())[request.client];
  if (project && client.project === undefined) {
    throw new UserError(`${client.title} has no projects. Leave out --project, and give --workspace to name one.`);
  }
  // An entry for an installation that cannot work would fail later, where its message is hard to find.
  if (!remove) sqliteDriver();
  const launcher = remove ? undefined : launcherFor(home);

  const file = chooseServersFile(client, project ? projectRoot(request) : undefined);
  const existing = readEntry(file, client);
  const entry = launcher && entryFor(request, client, launcher, argumentsOf(existing));
  const text = entry ? withEntry(file, client, entry) : withoutEntry(file, client);
  const edits = [editOf("entry", file, text, existing !== undefined, remove), ...ruleEdits(request, client)];

  if (launcher?.copy && !dryRun) copyInstallation(launcher.copy);
  const files = edits.map(({ file, text, ...change }) => {
    if (dryRun || text === file.text) return change;
    const backup = backUpUserFile(file, join(home, "editor-backups"));
    replaceUserFile(file, text);
    return { ...change, backup };
  });
  const hasChanged = !dryRun && (launcher?.copy !== undefined || text !== file.text);
  const notices = [
    ...(remove ? removalNotices(request, client) : noticesFor(request, client)),
    ...(hasChanged ? [`Restart ${client.title}.`] : []),
  ];
  const entryText = entry && JSON.stringify(writtenForm(client, entry), undefined, 2);
  return { client: request.client, dryRun, entry, entryText, copiedTo: launcher?.copy?.to, files, notices };
}

function entryFor(request: InstallRequest, client: Client, { node, script }: Launcher, earlier: string[]): ServerEntry {
  const fallback = request.project ? client.project!.workspace : client.user.workspace;
  const chosen = request.project ? fallback : (request.workspace ?? flagIn(earlier, "--workspace", "-w") ?? fallback);
  const workspace = chosen === PROJECT_PATH ? projectRoot(request) : chosen;
  // Node acts on `--env-file` even after the script's name, so the entry always gets the other spelling.
  const settings = request.settingsFile ?? flagIn(earlier, "--settings-file", "--env-file");
  // An editor does not hand the shell's variables on, so its server would keep a second memory in the usual place.
  const isDefaultHome = request.home === defaultDataFolder() && !process.env.XDG_DATA_HOME;
  return {
    type: client.hasTypeKey ? "stdio" : undefined,
    command: node,
    args: [
      script,
      ...(workspace ? ["--workspace", workspace] : []),
      ...(settings ? ["--settings-file", settings] : []),
    ],
    env: isDefaultHome ? undefined : { CODE_MEMORY_HOME: request.home },
  };
}

function ruleEdits(request: InstallRequest, client: Client): Edit[] {
  if (!request.rule || client.project === undefined) return [];
  const { target, retired } = ruleFilesFor(request, client);
  const edit = (file: UserFile, remove: boolean): Edit =>
    editOf("rule", file, remove ? withoutRule(file) : withRule(file), hasRule(file), remove);
  return [edit(target, request.remove), ...(retired ? [edit(retired, true)] : [])];
}

/** A client that keeps the user's rules in no file gets the project's. */
function ruleFilesFor(request: InstallRequest, client: Client): ReturnType<typeof chooseRuleFiles> {
  const root = request.project || client.user.rules === undefined ? projectRoot(request) : undefined;
  return chooseRuleFiles(client, root, request.remove);
}

function editOf(holds: Edit["holds"], file: UserFile, text: string, wasThere: boolean, remove: boolean): Edit {
  const ifThere = remove ? "removed" : text === file.text ? "unchanged" : "updated";
  const ifMissing = remove ? "absent" : "added";
  return { holds, path: file.path, change: wasThere ? ifThere : ifMissing, file, text };
}

function projectRoot({ workspace }: InstallRequest): string {
  return workspace ?? workspaceAt(".").path;
}

function noticesFor({ project, rule, home }: InstallRequest, client: Client): string[] {
  return [
    ...(project ? ["The entry holds this machine's paths, so keep it out of version control."] : []),
    ...(rule && client.project === undefined
      ? [`${client.title} reads no rule file. Paste this into its instructions:\n\n${RULE}\n`]
      : []),
    ...(client.notice ? [client.notice] : []),
    `Settings, if you want any, go in ${join(home, ".env")}.`,
  ];
}

/** Other clients may share the rule's file, so the rule is removed only on request. */
function removalNotices(request: InstallRequest, client: Client): string[] {
  if (request.rule || client.project === undefined) return [];
  const path = tryOrUndefined(() => {
    const { target } = ruleFilesFor(request, client);
    return hasRule(target) ? target.path : undefined;
  });
  return path ? [`The rule stays in ${path}. Add --rule to remove it too.`] : [];
}
