/** Keeps a child process from outliving its parent. */

import { Worker } from "node:worker_threads";

/** POSIX gives an orphan a new parent. Windows keeps the old id, which then names no process. */
const WATCH_PARENT = `
  const { workerData: parent } = require("node:worker_threads");
  setInterval(() => {
    try {
      process.kill(parent, 0);
      if (process.ppid === parent) return;
    } catch {}
    process.kill(process.pid, "SIGKILL");
  }, 1000);`;

/**
 * Ends this child process when its parent dies, which it may have done already, so the parent must pass its own id.
 * A thread keeps watch, as this one may be stuck in native code.
 */
export function exitWithParent(parent: number): void {
  process.on("disconnect", () => process.exit());
  new Worker(WATCH_PARENT, { eval: true, workerData: parent }).unref();
}
