/** Defines every request that the page can make. A view inside an MCP host can request only the view models. */

import * as z from "zod";
import { describeRelation, type NoteLink } from "../notes/links.ts";
import type { NoteReport } from "../notes/report.ts";
import type { Call, CallRequest } from "../operations/core/call.ts";
import { checkInput } from "../operations/core/input.ts";
import { defineOperation } from "../operations/core/operation.ts";
import { perform } from "../operations/core/perform.ts";
import type { Runtime } from "../operations/core/runtime.ts";
import { manageMemory } from "../operations/manage-memory.ts";
import type { NoteDetails, NotePage } from "../operations/memory/read.ts";
import { scanWorkspace } from "../operations/scan.ts";
import type { JsonObject } from "../util/collections.ts";
import type { Workspace } from "../workspace/identity.ts";
import { listWorkspaces } from "../workspace/registry.ts";
import { runOperation, VIEW_MODELS } from "./view-models.ts";

export type RequestName = keyof typeof REQUESTS;
export type ReplyData<Name extends RequestName> = Awaited<ReturnType<(typeof REQUESTS)[Name]>>;
export type PageReply<Data = unknown> = { data: Data; workspace?: Workspace } | { error: string };

export interface ListedNote extends NoteReport {
  links: (NoteLink & { label: string })[];
}

const NOTE_CHANGE = { action: z.enum(["confirm", "update", "archive", "restore"]) };

export const REQUESTS = {
  ...VIEW_MODELS,
  /** Lists the known workspaces, with the current one first. */
  async workspaces(_: JsonObject, call: Call): Promise<Workspace[]> {
    const current = await call.workspaceIfAny();
    return [...(current ? [current] : []), ...listWorkspaces(call.memory).filter(({ id }) => id !== current?.id)];
  },
  async notes(args: JsonObject, call: Call) {
    const page = (await runOperation(manageMemory, { ...args, action: "list" }, call)) as NotePage;
    return { ...page, notes: page.notes.map(toListedNote) };
  },
  async note(args: JsonObject, call: Call) {
    const { note, notices } = (await runOperation(manageMemory, { ...args, action: "get" }, call)) as NoteDetails;
    return { note: toListedNote(note), notices };
  },
  changeNote: (args: JsonObject, call: Call) =>
    runOperation(manageMemory, { ...args, ...checkInput(NOTE_CHANGE, args) }, call),
  scan: (_: JsonObject, call: Call) => runOperation(scanWorkspace, {}, call),
};

/** Runs the named request. It never throws: a failure comes back as the reply's `error`. */
export async function handlePageRequest(
  runtime: Runtime,
  name: RequestName,
  args: JsonObject,
  request: CallRequest,
): Promise<PageReply> {
  const operation = defineOperation({
    input: {},
    run: async (_, call) => ({ data: await REQUESTS[name](args, call), workspace: await call.workspaceIfAny() }),
    text: () => "",
  });
  const { result, text } = await perform(runtime, operation, args, request);
  return (result as PageReply | undefined) ?? { error: text };
}

function toListedNote(note: NoteReport): ListedNote {
  return { ...note, links: note.links.map((link) => ({ ...link, label: `${describeRelation(link)} ${link.id}` })) };
}
