/** Detects whether the client supports MCP Apps. Their code is never loaded for other clients. */

import type { Server } from "@modelcontextprotocol/sdk/server/index.js";

export const APP_TYPE = "text/html;profile=mcp-app";

const EXTENSION = "io.modelcontextprotocol/ui";

export function supportsApps(server: Server): boolean {
  const { mimeTypes } = (server.getClientCapabilities()?.extensions?.[EXTENSION] ?? {}) as { mimeTypes?: unknown };
  return Array.isArray(mimeTypes) && mimeTypes.includes(APP_TYPE);
}
