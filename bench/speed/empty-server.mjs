/** Runs a minimal server on the same SDK, as the baseline for launch time. */

import { McpServer } from "@modelcontextprotocol/sdk/server/mcp.js";
import { StdioServerTransport } from "@modelcontextprotocol/sdk/server/stdio.js";

const server = new McpServer({ name: "empty", version: "1" });
server.registerTool("nothing", {}, () => ({ content: [] }));
await server.connect(new StdioServerTransport());
