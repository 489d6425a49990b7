/** Puts code-memory into a client's files, or takes it out. Every file is checked before any is written. */

import { join } from "node:path";
import envPaths from "env-paths";
import { sqliteDriver } from "../store/driver.ts";
import { UserError } from "../util/errors.ts";
import { workspaceAt } from "../workspace/identity.ts";
import { type Client, type ClientName, clientsOn, PROJECT_PATH, thisMachine } from "./clients.ts";
import { argumentsOf, readEntry, type ServerEntry, withEntry, withoutEntry } from "./entry.ts";
import { copyInstallation, type Launcher, launcherFor } from "./launcher.ts";
import { RULE, withoutRule, withRule } from "./rule.ts";
import { backUpUserFile, readUserFile, replaceUserFile, type UserFile } from "./user-file.ts";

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
}

export interface Installation {
  client: ClientName;
  dryRun: boolean;
  /** The entry without the user's own keys and variables, which may be secret. */
  entry?: ServerEntry;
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

  const file = readUserFile(project ? join(projectRoot(request), client.project!.servers) : client.user.servers);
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
  const notices = [...(remove ? [] : noticesFor(request, client)), ...(hasChanged ? [`Restart ${client.title}.`] : [])];
  return { client: request.client, dryRun, entry, copiedTo: launcher?.copy?.to, files, notices };
}

function entryFor(request: InstallRequest, client: Client, { node, script }: Launcher, earlier: string[]): ServerEntry {
  const fallback = request.project ? client.project!.workspace : client.user.workspace;
  const chosen = request.project ? fallback : (request.workspace ?? flagIn(earlier, "--workspace", "-w") ?? fallback);
  const workspace = chosen === PROJECT_PATH ? projectRoot(request) : chosen;
  const envFile = flagIn(earlier, "--env-file");
  // An editor does not hand the shell's variables on, so its server would keep a second memory in the usual place.
  const isDefaultHome = request.home === envPaths("code-memory", { suffix: "" }).data && !process.env.XDG_DATA_HOME;
  return {
    type: client.hasTypeKey ? "stdio" : undefined,
    command: node,
    args: [script, ...(workspace ? ["--workspace", workspace] : []), ...(envFile ? ["--env-file", envFile] : [])],
    env: isDefaultHome ? undefined : { CODE_MEMORY_HOME: request.home },
  };
}

function flagIn(args: string[], ...spellings: string[]): string | undefined {
  const words = args.flatMap((word) => /^(--[\w-]+)=(.*)$/s.exec(word)?.slice(1) ?? word);
  return words.find((_, at) => spellings.includes(words[at - 1]!));
}

/** A client that keeps the user's rules in no file gets the project's. */
function ruleEdits(request: InstallRequest, client: Client): Edit[] {
  if (!request.rule || client.project === undefined) return [];
  const userRules = request.project ? undefined : client.user.rules;
  const file = readUserFile(userRules ?? join(projectRoot(request), client.project.rules));
  const without = withoutRule(file);
  return [editOf("rule", file, request.remove ? without : withRule(file), without !== file.text, request.remove)];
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
    `Settings, if you want any, go in ${join(home, ".env")}.`,
  ];
}
