/** Runs the MCP server on stdio. */

import { setImmediate as nextTurn } from "node:timers/promises";
import { Server } from "@modelcontextprotocol/sdk/server/index.js";
import { StdioServerTransport } from "@modelcontextprotocol/sdk/server/stdio.js";
import { CallToolRequestSchema, ErrorCode, ListToolsRequestSchema, McpError } from "@modelcontextprotocol/sdk/types.js";
import { completesBy } from "../async/deadline.ts";
import { OPERATIONS } from "../operations/all.ts";
import type { CallRequest } from "../operations/core/call.ts";
import { perform } from "../operations/core/perform.ts";
import type { Runtime } from "../operations/core/runtime.ts";
import { resume } from "../operations/resume.ts";
import { packageVersion } from "../process/package.ts";
import { VIEW_TOOL } from "../ui/protocol.ts";
import { supportsApps } from "./negotiation.ts";
import { createProgressSender } from "./progress.ts";
import { registerPrompts } from "./prompts.ts";
import { registerResources } from "./resources.ts";
import { createRootsProvider } from "./roots.ts";
import { INSTRUCTIONS, knownArguments, toolDefinition } from "./tools.ts";

/** Lets the client list the tools before any work starts. */
const RESUME_DELAY_MS = 300;
/** A script may pipe its requests in and close stdin at once. */
const DRAIN_TIMEOUT_MS = 1500;

/** Serves one client, and resolves when it has disconnected. */
export async function serve(runtime: Runtime): Promise<void> {
  const server = new Server(
    { name: "code-memory", version: packageVersion() },
    { capabilities: { tools: {} }, instructions: INSTRUCTIONS },
  );
  const tools = OPERATIONS.filter(({ tool }) => tool);
  const listRoots = createRootsProvider(server);
  const requestOf = (signal?: AbortSignal): CallRequest => {
    // One call keeps to one list, so that a late reply cannot change its workspace halfway.
    let roots: Promise<string[]> | undefined;
    return { frontend: "mcp", signal, clientRoots: () => (roots ??= listRoots()) };
  };
  const running = new Set<Promise<unknown>>();

  server.setRequestHandler(ListToolsRequestSchema, async () => {
    const definitions = tools.map(toolDefinition);
    return { tools: supportsApps(server) ? (await import("./apps.ts")).withViews(definitions) : definitions };
  });
  server.setRequestHandler(CallToolRequestSchema, async ({ params }, { signal, sendNotification }) => {
    const apps = supportsApps(server) ? await import("./apps.ts") : undefined;
    if (apps && params.name === VIEW_TOOL) return apps.callViewTool(runtime, params.arguments ?? {}, requestOf(signal));
    const operation = tools.find(({ tool }) => tool?.name === params.name);
    if (operation === undefined) throw new McpError(ErrorCode.InvalidParams, `There is no tool ${params.name}.`);
    const onProgress = createProgressSender(params._meta?.progressToken, sendNotification);
    const meta = {};
    const { given, notice } = knownArguments(operation, params.arguments);
    const request = { ...requestOf(signal), onProgress };
    const outcome = perform(runtime, apps?.withViewModel(operation, meta) ?? operation, given, request);
    running.add(outcome);
    const { text: answer, failed } = await outcome;
    const text = notice ? `${answer}\n\n${notice}` : answer;
    running.delete(outcome);
    apps?.rememberView(text, meta);
    return { content: [{ type: "text", text }], isError: failed || undefined, _meta: apps && meta };
  });
  registerResources(server, (operation, given, signal) => perform(runtime, operation, given, requestOf(signal)));
  registerPrompts(server);
  server.oninitialized = () =>
    void setTimeout(() => perform(runtime, resume, {}, requestOf()), RESUME_DELAY_MS).unref();

  // The SDK does not watch for the end of its input.
  const disconnected = new Promise((resolve) => {
    process.stdin.once("end", resolve).once("close", resolve);
    process.stdout.on("error", resolve);
  });
  await server.connect(new StdioServerTransport());
  await disconnected;
  await nextTurn();
  await completesBy(
    Promise.all(running).then(() => nextTurn()),
    Date.now() + DRAIN_TIMEOUT_MS,
  );
}
