/** Adds MCP Apps views to tool results. It is loaded only for hosts that have negotiated the extension. */

import type { CallToolResult, ReadResourceResult, Resource, Tool } from "@modelcontextprotocol/sdk/types.js";
import type { Request } from "../operations/core/call.ts";
import type { Operation } from "../operations/core/operation.ts";
import { resultJson } from "../operations/core/perform.ts";
import type { Runtime } from "../operations/core/runtime.ts";
import { logProblem } from "../process/log.ts";
import { readPage } from "../ui/page-file.ts";
import { PICTURES, type PictureName, TOOL_PICTURES } from "../ui/pictures.ts";
import { VIEW_KEY, VIEW_TOOL, type ViewMessage } from "../ui/protocol.ts";
import { reply } from "../ui/requests.ts";
import type { JsonObject } from "../util/collections.ts";
import { APP_TYPE } from "./negotiation.ts";

export const PAGE: Resource = { uri: "ui://code-memory/page.html", name: "views", mimeType: APP_TYPE };

export function readPageResource(): ReadResourceResult {
  return {
    contents: [{ uri: PAGE.uri, mimeType: APP_TYPE, text: readPage(), _meta: { ui: { prefersBorder: true } } }],
  };
}

/** Links tools to their views, and adds the tool that views call for more data. Hosts hide it from the model. */
export function withViews(tools: Tool[]): Tool[] {
  const forViews: Tool = {
    name: VIEW_TOOL,
    description: "Data for code-memory's views. It returns nothing that a model can read.",
    inputSchema: {
      type: "object",
      properties: { view: { type: "string", enum: Object.keys(PICTURES) }, input: { type: "object" } },
      required: ["view"],
    },
    annotations: { readOnlyHint: true, openWorldHint: false },
    _meta: { ui: { visibility: ["app"] } },
  };
  const linked = (tool: Tool): Tool => ({ ...tool, _meta: { ui: { resourceUri: PAGE.uri } } });
  return [...tools.map((tool) => (tool.name in TOOL_PICTURES ? linked(tool) : tool)), forViews];
}

/** Wraps an operation so that it also writes its view model to `meta`. A view that fails does not fail the tool. */
export function drawing(operation: Operation, meta: JsonObject): Operation {
  const picture = TOOL_PICTURES[operation.tool!.name];
  if (picture === undefined) return operation;
  return {
    ...operation,
    async run(input, call) {
      const result = await operation.run(input, call);
      try {
        const data = await picture.draw(result as never, input, call);
        const workspace = await call.workspaceIfAny();
        Object.assign(meta, metaOf({ view: picture.view, input, reply: { data, workspace } }));
      } catch (error) {
        logProblem("cannot draw a result", error);
      }
      return result;
    },
  };
}

export async function answerView(runtime: Runtime, given: JsonObject, request: Request): Promise<CallToolResult> {
  if (!Object.hasOwn(PICTURES, String(given.view))) {
    return {
      content: [{ type: "text", text: `Give as \`view\` one of: ${Object.keys(PICTURES).join(", ")}.` }],
      isError: true,
    };
  }
  const [view, input] = [given.view as PictureName, { ...(given.input as JsonObject) }];
  const message = { view, input, reply: await reply(runtime, view, input, request) };
  return { content: [{ type: "text", text: "Shown in the view." }], _meta: metaOf(message) };
}

/** Hosts pass `content` and `structuredContent` to the model, and `_meta` to the view alone. */
function metaOf(message: ViewMessage): JsonObject {
  return { [VIEW_KEY]: JSON.parse(resultJson(message)) };
}
