/** `install` adds the server to an editor's configuration, and `uninstall` removes it. */

import * as z from "zod";
import { CLIENT_NAMES } from "../setup/clients.ts";
import type { FileChange, Installation } from "../setup/install.ts";
import { defineOperation } from "./core/operation.ts";

const CHANGE_MESSAGES: Record<FileChange["change"], { done: string; planned?: string }> = {
  added: { done: "Added the % to", planned: "Would add the % to" },
  updated: { done: "Updated the % in", planned: "Would update the % in" },
  removed: { done: "Removed the % from", planned: "Would remove the % from" },
  unchanged: { done: "The % is up to date in" },
  absent: { done: "There is no % to remove in" },
};

export const installCommand = defineOperation({
  command: { name: "install", summary: "Add code-memory to an editor's MCP servers", arguments: { client: "client" } },
  input: {
    client: z.enum(CLIENT_NAMES, { error: `use one of ${CLIENT_NAMES.join(", ")}` }).describe("The editor or agent"),
    project: z.boolean().optional().describe("For the project in this folder alone, not for the user"),
    rule: z.boolean().optional().describe("Also a short rule that tells the agent when to use the memory"),
    remove: z.boolean().optional().describe("Remove the entry, and with --rule the rule"),
    dry_run: z.boolean().optional().describe("Say what would change, and change nothing"),
  },

  async run({ client, project = false, rule = false, remove = false, dry_run = false }, call): Promise<Installation> {
    const setup = await import("../setup/install.ts");
    const workspace = call.runtime.workspaceFlag === undefined ? undefined : (await call.workspace()).path;
    const { CODE_MEMORY_HOME: home, settingsFile } = call.settings;
    return setup.applyInstall({ client, project, rule, remove, dryRun: dry_run, home, workspace, settingsFile });
  },

  text({ dryRun, entryText, copiedTo, files, notices }) {
    return [
      ...(copiedTo ? [`${dryRun ? "Would copy" : "Copied"} code-memory out of npx's cache to ${copiedTo}`] : []),
      ...files.flatMap(({ holds, path, change, backup }) => {
        const { done, planned = done } = CHANGE_MESSAGES[change];
        return [
          `${(dryRun ? planned : done).replace("%", `code-memory ${holds}`)} ${path}`,
          ...(dryRun && entryText && holds === "entry" ? [entryText] : []),
          ...(backup ? [`  Backup: ${backup}`] : []),
        ];
      }),
      ...notices,
    ].join("\n");
  },
});

const { client, project, rule, dry_run } = installCommand.input;

export const uninstallCommand = defineOperation({
  command: {
    name: "uninstall",
    summary: "Remove code-memory from an editor's MCP servers; notes and indexes stay",
    arguments: { client: "client" },
  },
  input: { client, project, rule: rule.describe("Also remove the rule"), dry_run },
  run: (input, call): Promise<Installation> => installCommand.run({ ...input, remove: true }, call),
  text: (result: Installation) => installCommand.text(result),
});
