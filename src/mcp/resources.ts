/** Serves the MCP resources: the brief, and the page for hosts that show views. */

import type { Server } from "@modelcontextprotocol/sdk/server/index.js";
import {
  ErrorCode,
  ListResourcesRequestSchema,
  ListResourceTemplatesRequestSchema,
  McpError,
  ReadResourceRequestSchema,
} from "@modelcontextprotocol/sdk/types.js";
import { defineOperation, type Operation } from "../operations/core/operation.ts";
import type { CallOutcome } from "../operations/core/perform.ts";
import { tryOrUndefined } from "../util/errors.ts";
import { supportsApps } from "./negotiation.ts";

const BRIEF_URI = "code-memory://brief";
const BRIEF = { name: "brief", title: "Project brief", mimeType: "text/markdown" };

const readBrief = defineOperation({
  input: {},
  async run(_, call) {
    const { workspace, index } = await call.openSynced();
    await call.runtime.briefs.prepareFirst(workspace, index);
    return call.runtime.briefs.current(workspace, index);
  },
  text: ({ content }) => content,
});

type Perform = (operation: Operation, given: Record<string, unknown>, signal: AbortSignal) => Promise<CallOutcome>;

export function registerResources(server: Server, perform: Perform): void {
  server.registerCapabilities({ resources: {} });
  server.setRequestHandler(ListResourcesRequestSchema, async () => ({
    resources: [
      { ...BRIEF, uri: BRIEF_URI, description: "The open project's locked brief" },
      ...(supportsApps(server) ? [(await import("./apps.ts")).PAGE_RESOURCE] : []),
    ],
  }));
  server.setRequestHandler(ListResourceTemplatesRequestSchema, () => ({
    resourceTemplates: [
      { ...BRIEF, uriTemplate: `${BRIEF_URI}/{workspace}`, description: "A workspace's brief, by name or id" },
    ],
  }));
  server.setRequestHandler(ReadResourceRequestSchema, async ({ params: { uri } }, { signal }) => {
    const apps = supportsApps(server) ? await import("./apps.ts") : undefined;
    if (uri === apps?.PAGE_RESOURCE.uri) return apps.readPageResource();
    if (!`${uri}/`.startsWith(`${BRIEF_URI}/`))
      throw new McpError(ErrorCode.InvalidParams, `There is no resource ${uri}.`);
    const name = uri.slice(BRIEF_URI.length + 1);
    // Some clients fill in a template without escaping, and a folder may be called `100%`.
    const workspace = tryOrUndefined(() => decodeURIComponent(name)) ?? name;
    const { text, failed } = await perform(readBrief, { workspace }, signal);
    if (failed) throw new McpError(ErrorCode.InvalidParams, text);
    return { contents: [{ uri, mimeType: BRIEF.mimeType, text }] };
  });
}
