/** Sends an operation's progress notifications to the client that asked for them. */

import type { ProgressToken, ServerNotification } from "@modelcontextprotocol/sdk/types.js";
import type { Progress } from "../operations/core/call.ts";

const INTERVAL_MS = 200;

export function createProgressSender(
  progressToken: ProgressToken | undefined,
  send: (notification: ServerNotification) => Promise<void>,
): ((progress: Progress) => void) | undefined {
  if (progressToken === undefined) return undefined;
  let [sent, sentAt] = [-1, 0];
  return ({ done, total, stage = "Indexing files" }) => {
    // The protocol requires every value to be larger than the last.
    if (done <= sent || (done < total && Date.now() - sentAt < INTERVAL_MS)) return;
    [sent, sentAt] = [done, Date.now()];
    const params = { progressToken, progress: done, total, message: stage };
    send({ method: "notifications/progress", params }).catch(() => {});
  };
}
