/** Runs when a client connects, and syncs the index with what changed while no server was running. */

import { listWorkspaces } from "../workspace/registry.ts";
import { defineOperation } from "./core/operation.ts";

export const resume = defineOperation({
  input: {},
  async run(_, call) {
    const { id } = await call.workspace();
    // Opening a folder in an editor is not yet a request to index it.
    if (!listWorkspaces(call.memory).some((known) => known.id === id)) return;
    const { index } = await call.open();
    // Joining a scan that the client has asked for would keep it going when the client cancels it.
    if (!index.scanner.hasStarted) await index.catchUp(call);
  },
  text: () => "",
});
