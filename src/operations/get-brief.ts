/** `get_brief` returns the locked brief, with any notices kept outside its text. */

import * as z from "zod";
import { type Drift, describeDrift } from "../brief/drift.ts";
import { splitAtHeadings } from "../brief/outline.ts";
import { type Brief, briefVersion, currentBrief, isOutdated, listBriefs } from "../brief/versions.ts";
import { UserError } from "../util/errors.ts";
import type { Workspace } from "../workspace/identity.ts";
import { defineOperation } from "./core/operation.ts";
import { explainEmptyIndex, reportIndex } from "./reports/index-contents.ts";

export interface BriefResult extends Brief {
  workspace: Workspace;
  sections: { title: string; body: string }[];
  /** All stored versions, newest first. */
  versions: Omit<Brief, "content">[];
  /** How far the code has changed since the brief, or undefined while there is no complete index to compare with. */
  drift?: Drift;
  notices: string[];
}

const OUTDATED =
  "An earlier release of code-memory wrote this brief. This one also reads an application's routes and tables.";

export const getBrief = defineOperation({
  tool: {
    name: "get_brief",
    description: "The project's overview: stack, architecture, key files, commands.",
    effect: "read",
  },
  command: { name: "brief", summary: "Show the project brief", arguments: { version: "version" } },
  input: { version: z.int("give a version's number, such as 1").min(1).optional().describe("An earlier version") },

  async run({ version }, call): Promise<BriefResult> {
    const { briefs, serverMode } = call.runtime;
    const { workspace, index } = await call.open();
    const notices: string[] = [];
    await index.catchUp(call).catch((error: unknown) => {
      // A stored brief must stay readable when its project's folder is not.
      if (!(error instanceof UserError && currentBrief(call.memory, workspace.id))) throw error;
      notices.push(`Not checked against the code: ${error.message}`);
    });
    // A command does no background work, so a model must write the first brief now.
    await (serverMode ? briefs.prepareFirst(workspace, index) : briefs.writeFirst(workspace, index));
    const current = briefs.current(workspace, index);
    const brief = version === undefined ? current : briefVersion(call.memory, workspace.id, version);
    const drift = briefs.drift(workspace, index, brief);
    const update = `${call.frontend === "cli" ? "Run update-brief" : "Call update_brief"} to regenerate it.`;

    if (brief.version === 0) {
      notices.push(
        `This brief is provisional. ${index.caveat() ?? explainEmptyIndex(reportIndex(index), workspace.path)}`,
      );
    } else if (brief.version !== current.version) {
      notices.push(
        `This is version ${brief.version}, of ${brief.createdAt.slice(0, 10)}. The newest is ${current.version}.`,
      );
    } else if (isOutdated(call.memory, workspace.id, brief)) {
      notices.push(`${OUTDATED} ${update}`);
    } else if (drift?.isFar) {
      notices.push(`${describeDrift(drift)} ${update}`);
    }
    const versions = listBriefs(call.memory, workspace.id);
    return { workspace, ...brief, sections: splitAtHeadings(brief.content), versions, drift, notices };
  },

  text: ({ content, notices }) => [content, ...notices].join("\n\n---\n"),
});
