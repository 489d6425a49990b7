/** Fetches the MCP roots: the folders that the client has open. */

import type { Server } from "@modelcontextprotocol/sdk/server/index.js";
import { RootsListChangedNotificationSchema } from "@modelcontextprotocol/sdk/types.js";
import * as z from "zod";
import { completesBy } from "../async/deadline.ts";

/** Some clients send plain paths, which the SDK's own `listRoots` would refuse. */
const LENIENT_ROOTS = z.object({ roots: z.array(z.object({ uri: z.string() })) });
const WAIT_MS = 3000;
/** Some clients declare roots and never answer. After this many timeouts, calls no longer wait for them. */
const MAX_TIMEOUTS = 3;

/** Returns a function that lists the roots. It asks the client until it has them, and again after a reported change. */
export function createRootsProvider(server: Server): () => Promise<string[]> {
  let cache = new RootsCache(server);
  server.setNotificationHandler(RootsListChangedNotificationSchema, () => {
    cache = new RootsCache(server);
  });
  return async () => (server.getClientCapabilities()?.roots ? cache.list() : []);
}

/** Holds what is known of the roots between two changes. A reply that comes too late for one call serves the next. */
class RootsCache {
  private roots?: string[];
  private waiting?: Promise<void>;
  private timeouts = 0;
  private onReply = (): void => {};

  constructor(private readonly server: Server) {}

  async list(): Promise<string[]> {
    if (this.roots === undefined) {
      this.waiting ??= this.ask();
      if (this.timeouts < MAX_TIMEOUTS) await this.waiting;
    }
    return this.roots ?? [];
  }

  private async ask(): Promise<void> {
    const anyReply = new Promise<void>((resolve) => {
      this.onReply = resolve;
    });
    const thisReply = this.server.request({ method: "roots/list" }, LENIENT_ROOTS).then(({ roots }) => {
      this.roots = roots.map(({ uri }) => uri);
      this.onReply();
    });
    if (!(await completesBy(Promise.race([anyReply, thisReply.catch(() => {})]), Date.now() + WAIT_MS)))
      this.timeouts++;
    this.waiting = undefined;
  }
}
