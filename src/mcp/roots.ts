/** Fetches the MCP roots: the folders that the client has open. */

import type { Server } from "@modelcontextprotocol/sdk/server/index.js";
import { RootsListChangedNotificationSchema } from "@modelcontextprotocol/sdk/types.js";
import * as z from "zod";

const LENIENT_ROOTS = z.object({ roots: z.array(z.object({ uri: z.string() })) });
/** Some clients declare roots and never answer. */
const TIMEOUT_MS = 3000;

/** Returns a function that lists the roots. It asks the client on first use, and again after a reported change. */
export function createRootsProvider(server: Server): () => Promise<string[]> {
  let roots: Promise<string[]> | undefined;
  server.setNotificationHandler(RootsListChangedNotificationSchema, () => {
    roots = undefined;
  });
  const fetchRoots = async (): Promise<string[]> => {
    if (!server.getClientCapabilities()?.roots) return [];
    // Some clients send plain paths, which the SDK's own `listRoots` would refuse.
    const response = await server.request({ method: "roots/list" }, LENIENT_ROOTS, { timeout: TIMEOUT_MS });
    return response.roots.map(({ uri }) => uri);
  };
  return () => {
    roots ??= fetchRoots().catch(() => []);
    return roots;
  };
}
