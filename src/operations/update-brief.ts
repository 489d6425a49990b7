/** `update_brief` regenerates the brief, or stores the text given. Earlier versions are kept. */

import * as z from "zod";
import type { RegenerationResult } from "../brief/briefs.ts";
import { EXTRACTED, USER } from "../brief/versions.ts";
import { maskSecrets } from "../secrets/mask.ts";
import type { Workspace } from "../workspace/identity.ts";
import { defineOperation } from "./core/operation.ts";

interface UpdateResult extends RegenerationResult {
  workspace: Workspace;
  /** Whether the text that was given held something that looks like a secret. */
  masked?: boolean;
}

const MAX_BRIEF_BYTES = 64 * 1024;
const RESERVED_MODEL_MS = 20_000;

export const updateBrief = defineOperation({
  tool: {
    name: "update_brief",
    description: "Regenerate the brief, or store new_content. Keeps old versions.",
    effect: "write",
  },
  command: { name: "update-brief", summary: "Regenerate the project brief, or store your own with --new-content" },
  input: {
    new_content: z
      .string()
      .regex(/\S/, "it is empty. Give the brief's text, or leave it out to regenerate the brief")
      .refine((text) => Buffer.byteLength(text) <= MAX_BRIEF_BYTES, "it is over the limit of 64 KiB. Shorten it")
      .optional(),
  },

  async run({ new_content }, call): Promise<UpdateResult> {
    const { briefs } = call.runtime;
    const { workspace, index } = await call.openSynced();
    // A question can use a partial index, but a brief is stored, so it waits for the scan.
    if (index.caveat() !== undefined) await index.scanner.scanAll(false, call.deadline - RESERVED_MODEL_MS, call);
    if (new_content === undefined) return { workspace, ...(await briefs.regenerate(workspace, index, call)) };
    const content = maskSecrets(new_content);
    return { workspace, brief: briefs.store(workspace, index, content), masked: content !== new_content };
  },

  text({ workspace, brief: { version, author, content }, problem, masked }) {
    if (problem !== undefined) return problem;
    const stored = `Stored version ${version} of the brief of ${workspace.name}`;
    if (author === USER) return `${stored}${masked ? ", with its secrets masked" : ""}.`;
    return `${stored}, ${author === EXTRACTED ? "extracted from the index with no model" : `written by ${author}`}.\n\n${content}`;
  },
  failed: ({ problem }) => problem !== undefined,
});
