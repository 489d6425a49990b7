/** Adds MCP Apps views to tool results. It is loaded only for hosts that have negotiated the extension. */

import type { CallToolResult, ReadResourceResult, Resource, Tool } from "@modelcontextprotocol/sdk/types.js";
import type { CallRequest } from "../operations/core/call.ts";
import type { Operation } from "../operations/core/operation.ts";
import { resultJson } from "../operations/core/perform.ts";
import type { Runtime } from "../operations/core/runtime.ts";
import { logError } from "../process/log.ts";
import { readPageHtml } from "../ui/page-file.ts";
import { VIEW_KEY, VIEW_TOOL, type ViewMessage } from "../ui/protocol.ts";
import { handlePageRequest } from "../ui/requests.ts";
import { TOOL_VIEWS, VIEW_MODELS, type ViewModelName } from "../ui/view-models.ts";
import type { JsonObject } from "../util/collections.ts";
import { APP_TYPE } from "./negotiation.ts";

export const PAGE_RESOURCE: Resource = { uri: "ui://code-memory/page.html", name: "views", mimeType: APP_TYPE };

const MAX_RECENT_VIEWS = 20;

/** Maps the text of each recent result to its `_meta`, which some hosts do not pass on to the view. */
const recentViews = new Map<string, JsonObject>();

export function readPageResource(): ReadResourceResult {
  return {
    contents: [
      { uri: PAGE_RESOURCE.uri, mimeType: APP_TYPE, text: readPageHtml(), _meta: { ui: { prefersBorder: true } } },
    ],
  };
}

/** Links tools to their views, and adds the tool that views call for more data. Hosts hide it from the model. */
export function withViews(tools: Tool[]): Tool[] {
  const viewTool: Tool = {
    name: VIEW_TOOL,
    description: "Data for code-memory's views. It returns nothing that a model can read.",
    inputSchema: {
      type: "object",
      properties: {
        view: { type: "string", enum: Object.keys(VIEW_MODELS) },
        input: { type: "object" },
        result_text: { type: "string" },
      },
    },
    annotations: { readOnlyHint: true, openWorldHint: false },
    _meta: { ui: { visibility: ["app"] } },
  };
  const linkToView = (tool: Tool): Tool => ({ ...tool, _meta: { ui: { resourceUri: PAGE_RESOURCE.uri } } });
  return [...tools.map((tool) => (tool.name in TOOL_VIEWS ? linkToView(tool) : tool)), viewTool];
}

/** Wraps an operation so that it also writes its view model to `meta`. A view that fails does not fail the tool. */
export function withViewModel(operation: Operation, meta: JsonObject): Operation {
  const toolView = TOOL_VIEWS[operation.tool!.name];
  if (toolView === undefined) return operation;
  return {
    ...operation,
    async run(input, call) {
      const result = await operation.run(input, call);
      try {
        const data = await toolView.build(result as never, input, call);
        const workspace = await call.workspaceIfAny();
        Object.assign(meta, buildViewMeta({ view: toolView.view, input, reply: { data, workspace } }));
      } catch (error) {
        logError("cannot draw a result", error);
      }
      return result;
    },
  };
}

export function rememberView(resultText: string, meta: JsonObject): void {
  if (!(VIEW_KEY in meta)) return;
  recentViews.delete(resultText.trim());
  recentViews.set(resultText.trim(), meta);
  if (recentViews.size > MAX_RECENT_VIEWS) recentViews.delete(recentViews.keys().next().value!);
}

/** Builds the named `view`, or with `result_text` returns the one that came with that result. */
export async function callViewTool(runtime: Runtime, given: JsonObject, request: CallRequest): Promise<CallToolResult> {
  if (typeof given.result_text === "string") {
    const meta = recentViews.get(given.result_text.trim());
    return meta ? viewResult(meta) : errorResult("That result's view is no longer kept. Call its tool again.");
  }
  if (!Object.hasOwn(VIEW_MODELS, String(given.view))) {
    return errorResult(`Give as \`view\` one of: ${Object.keys(VIEW_MODELS).join(", ")}.`);
  }
  const [view, input] = [given.view as ViewModelName, { ...(given.input as JsonObject) }];
  const message = { view, input, reply: await handlePageRequest(runtime, view, input, request) };
  return viewResult(buildViewMeta(message));
}

function viewResult(meta: JsonObject): CallToolResult {
  return { content: [{ type: "text", text: "Shown in the view." }], _meta: meta };
}

function errorResult(text: string): CallToolResult {
  return { content: [{ type: "text", text }], isError: true };
}

/** Hosts pass `content` and `structuredContent` to the model, and `_meta` to the view alone. */
function buildViewMeta(message: ViewMessage): JsonObject {
  return { [VIEW_KEY]: JSON.parse(resultJson(message)) };
}
