/** Defines what the MCP server and the page inside a host must agree on. */

import type { PageReply } from "./requests.ts";
import type { ViewModelName } from "./view-models.ts";

/** A tool result's `_meta` holds its `ViewMessage` under this key. */
export const VIEW_KEY = "code-memory/view";
export const VIEW_TOOL = "get_view";

export interface ViewMessage {
  view: ViewModelName;
  input: Record<string, unknown>;
  reply: PageReply;
}
