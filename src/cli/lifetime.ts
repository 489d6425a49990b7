/** Shuts the process down cleanly, on completion or on a signal. */

import { constants } from "node:os";
import { completesBy } from "../async/deadline.ts";
import { Runtime, type RuntimeOptions } from "../operations/core/runtime.ts";
import { logError } from "../process/log.ts";

/** Child processes exit by themselves after this one, so nothing is lost by not waiting longer. */
const CLOSE_TIMEOUT_MS = 1500;
const EXIT_TIMEOUT_MS = 200;
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Runs `work`, closes the runtime and lets the process end. The caller must start nothing afterwards. */
export async function withRuntime(options: RuntimeOptions, work: (runtime: Runtime) => Promise<void>): Promise<void> {
  const runtime = new Runtime(options);
  process.on("unhandledRejection", (error) => logError("background work failed", error));
  const signalled = new Promise<void>((resolve) => {
    for (const signal of SIGNALS) {
      process.once(signal, () => {
        process.exitCode = 128 + constants.signals[signal];
        resolve();
      });
    }
  });
  const isInterrupted = await Promise.race([work(runtime).then(() => false), signalled.then(() => true)]);
  await completesBy(runtime.close(), Date.now() + CLOSE_TIMEOUT_MS);
  if (isInterrupted) process.exit();
  // On Windows, `process.exit` can abort Node 23 to 24.19 while V8 still works in the background, as after a `fetch`.
  setTimeout(() => process.exit(), EXIT_TIMEOUT_MS).unref();
}
