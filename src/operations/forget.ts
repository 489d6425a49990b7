/** `forget` removes a workspace from the data folder. The project itself is not touched. */

import * as z from "zod";
import { describeCounts } from "../notes/report.ts";
import { countNotes } from "../notes/table.ts";
import { writeTransaction } from "../store/sqlite.ts";
import { UserError } from "../util/errors.ts";
import { isRegistered, removeWorkspace } from "../workspace/registry.ts";
import { defineOperation } from "./core/operation.ts";

export const forget = defineOperation({
  command: {
    name: "forget",
    summary: "Delete all that is stored about a workspace",
    arguments: { workspace: "workspace" },
  },
  input: { delete_notes: z.boolean().optional().describe("Also delete its notes and documents, permanently") },

  async run({ delete_notes }, call) {
    const workspace = await call.workspace();
    if (!isRegistered(call.memory, workspace.id)) {
      throw new UserError(`Nothing is stored about ${workspace.path}. \`code-memory status\` lists the workspaces.`);
    }
    const deleted = writeTransaction(call.memory, () => {
      const saved = countNotes({ memory: call.memory, workspaceId: workspace.id });
      if (saved.notes + saved.documents > 0 && !delete_notes) {
        throw new UserError(
          `${workspace.name} has ${describeCounts(saved)}, which no scan can bring back. Keep them with ` +
            "`export`, or with `import --from` in the folder's new place; then add --delete-notes.",
        );
      }
      removeWorkspace(call.memory, workspace.id);
      return saved;
    });
    const leftover = await call.runtime.discard(workspace);
    return { forgotten: workspace, deleted, leftover };
  },

  text: ({ forgotten, leftover }) =>
    `Forgot ${forgotten.name} (${forgotten.path}).` +
    (leftover
      ? `\nAnother program has its index open. ${leftover} is no longer used, and is deleted once that closes.`
      : ""),
});
