/** Defines what the MCP server and the page inside a host must agree on. */

import type { PictureName } from "./pictures.ts";
import type { PageReply } from "./requests.ts";

/** A tool result's `_meta` holds its `ViewMessage` under this key. */
export const VIEW_KEY = "code-memory/view";
export const VIEW_TOOL = "get_view";

export interface ViewMessage {
  view: PictureName;
  input: Record<string, unknown>;
  reply: PageReply;
}
